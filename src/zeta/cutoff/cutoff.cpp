#include "zeta/cutoff/cutoff.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <memory>
#include <mutex>
#include <numeric>

#include "qzeros/function/arb.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

/// Arb numbers the characters as Conrey does.
class Character {
 public:
  Character(long modulus, long number) {
    dirichlet_group_init(group_, modulus);
    dirichlet_char_init(character_, group_);
    dirichlet_char_log(character_, group_, number);
  }
  Character(const Character&) = delete;
  Character& operator=(const Character&) = delete;
  ~Character() {
    dirichlet_char_clear(character_);
    dirichlet_group_clear(group_);
  }

  long conductor() const { return static_cast<long>(dirichlet_conductor_char(group_, character_)); }
  long order() const { return static_cast<long>(group_->expo); }
  long turn(long n) const { return static_cast<long>(dirichlet_chi(group_, character_, n)); }

 private:
  dirichlet_group_t group_;
  dirichlet_char_t character_;
};

/// e^(2πi·turn/order), exact on the axes.
std::complex<long double> root_of_unity(long turn, long order) {
  static constexpr std::array<std::complex<long double>, 4> kOnAxes{
      {{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  if (4 * turn % order == 0) return kOnAxes.at(4 * turn / order % 4);
  return std::polar(1.0L, 2 * std::numbers::pi_v<long double> * static_cast<long double>(turn) /
                              static_cast<long double>(order));
}

}  // namespace

std::string fault_of_character(long modulus, long number) {
  if (modulus < 3 || modulus > kLargestModulus)
    return fmt::format(
        "the modulus must be from 3 to {}; Riemann's function itself is the cut-off minus",
        kLargestModulus);
  if (number < 1 || number >= modulus || std::gcd(modulus, number) != 1)
    return "the number of a character must be below its modulus, and prime to it";
  const long conductor = Character(modulus, number).conductor();
  return conductor == modulus
             ? ""
             : fmt::format("this character is not primitive: its conductor is {}", conductor);
}

Cutoff parse_cutoff(std::string_view text) {
  if (text == "plus") return {};
  if (text == "minus") return kMinusCutoff;
  constexpr std::string_view kStart = "dirichlet:";
  Cutoff cutoff;
  std::string fault =
      "must be plus, minus, or dirichlet:N.n with Conrey's label of a character, as in "
      "dirichlet:4.3";
  if (text.starts_with(kStart)) {
    const char* end = text.data() + text.size();
    const auto first = std::from_chars(text.data() + kStart.size(), end, cutoff.modulus);
    if (first.ec == std::errc() && first.ptr != end && *first.ptr == '.') {
      const auto second = std::from_chars(first.ptr + 1, end, cutoff.number);
      if (second.ec == std::errc() && second.ptr == end)
        fault = fault_of_character(cutoff.modulus, cutoff.number);
    }
  }
  if (!fault.empty()) throw InputError(fmt::format("--cutoff '{:.100}': {}", text, fault));
  return cutoff;
}

std::string cutoff_name(Cutoff cutoff) {
  if (cutoff.is_character()) return fmt::format("dirichlet:{}.{}", cutoff.modulus, cutoff.number);
  return cutoff.is_plus() ? "plus" : "minus";
}

Cutoff conjugate_of(Cutoff cutoff) {
  if (!cutoff.is_character()) return cutoff;
  int inverse = 1;
  while (inverse * cutoff.number % cutoff.modulus != 1) ++inverse;
  return {cutoff.modulus, inverse};
}

CutoffTable::CutoffTable(Cutoff cutoff)
    : turns(cutoff.modulus),
      period(cutoff.modulus),
      short_period(period),
      divides(!cutoff.is_character()),
      pole_at_origin(period == 1) {
  for (long m = 1; m <= period; ++m) {
    if (std::gcd(m, period) == 1) units_.push_back(m);
  }
  if (cutoff.is_character()) {
    const Character character(period, cutoff.number);
    order = character.order();
    for (const long m : units_) turns[m] = character.turn(m);
  } else {
    order = period;
    for (long n = 0; n < period; ++n) turns[n] = (n + 1) % period;
  }
  std::complex<long double> residue;
  for (long n = 0; n < 3 * period; ++n) {
    const auto& turn = turns[n % period];
    coefficients_.emplace_back(turn ? root_of_unity(*turn, order) : 0);
    if (turn && n < period)
      residue += root_of_unity(*turn, order) * std::conj(root_of_unity(n, period));
  }
  first_residue = Complex(residue / static_cast<long double>(period));
  parity = coefficient(-1).real();
  for (const long m : units_) pole_turns_.push_back(-std::arg(coefficient(m)));
  // For a modulus that 4 divides, and for the paper's.
  if (period % 2 == 0 && coefficient(1 + period / 2) == -1.0)
    std::tie(short_period, wrap) = std::pair(period / 2, -1);
}

const CutoffTable& table_of(Cutoff cutoff) {
  struct Slot {
    std::once_flag made;
    std::unique_ptr<CutoffTable> table;
  };
  static const CutoffTable plus({});
  if (cutoff.is_plus()) return plus;
  static std::array<std::array<Slot, kLargestModulus>, kLargestModulus + 1> slots;
  Slot& slot = slots.at(cutoff.modulus).at(cutoff.number);
  std::call_once(slot.made, [&] {
    if (const std::string fault =
            cutoff == kMinusCutoff ? "" : fault_of_character(cutoff.modulus, cutoff.number);
        !fault.empty())
      throw InputError(fault);
    slot.table = std::make_unique<CutoffTable>(cutoff);
  });
  return *slot.table;
}

}  // namespace qzeros
