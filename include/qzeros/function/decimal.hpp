// Exact decimal numbers, so that 0.1 means one tenth at any precision.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace qzeros {

/// One spelling for each value: "1e6", "1000000" and "+1000000.0" all give "1000000". Empty for
/// text that is not a plain decimal number, or is outside 1e-300 to 1e300 in size.
std::optional<std::string> canonical_decimal(std::string_view text);

/// The double nearest to a decimal, whatever the locale. NaN for other text.
double to_double(std::string_view decimal);

struct DecimalPoint {
  std::string re = "0";
  std::string im = "0";
};

}  // namespace qzeros
