// Doubles as text.
#pragma once

#include <complex>
#include <string>

namespace qzeros {

/// The shortest text that reads back as the same double; empty for NaN.
std::string exact(double x);
/// An upper bound with two digits.
std::string rounded_up(double error);
/// A place, for a message.
std::string spell(std::complex<double> z);

}  // namespace qzeros
