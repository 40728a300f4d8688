// Formulas with planted zeros and poles. QZEROS_PLANTED_CASES sets their number.
#include <fmt/format.h>

#include <cstdlib>

#include "run_alone.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

using LongPoint = std::complex<long double>;

struct Seeded {
  LongPoint w;
  int order;
};

/// A function of w = z/scale, for the box |Re w|, |Im w| ≤ 2.
class Planter {
 public:
  explicit Planter(std::uint64_t seed) : random_(seed) {
    power = random_.below(2) == 0 ? 0 : static_cast<int>(random_.below(51)) - 30;
    const int parts = 1 + static_cast<int>(random_.below(2));
    for (int i = 0; i < parts; ++i) text += (i == 0 ? "(" : "*(") + part() + ")";
    // Adding and taking away a term hides the factors from the search.
    if (roots.size() < 12 && random_.below(3) == 0) text = "(" + text + "+w)-w";
    replace_all(text, "w", fmt::format("(z/1e{})", power));
  }

  std::string text;
  int power = 0;
  std::vector<Seeded> roots;

 private:
  /// A short decimal, so that the formula holds exactly this point.
  std::pair<std::string, LongPoint> point(double reach = 1.8) {
    const long re = std::lround(random_.between(-reach, reach) * 1e4);
    const long im = random_.below(4) == 0 ? 0 : std::lround(random_.between(-reach, reach) * 1e4);
    return {fmt::format("({}e-4+{}e-4*i)", re, im), LongPoint(re, im) / 1e4L};
  }

  int small_whole(int most) { return 1 + static_cast<int>(random_.below(most)); }

  std::string part() {
    constexpr long double kLongPi = std::numbers::pi_v<long double>;
    const auto [name, c] = point();
    const int digits = 2 + small_whole(13);
    const long double gap = std::pow(10.0L, -digits);
    const std::string u = "(w-" + name + ")";
    switch (random_.below(10)) {
      case 0:  // A zero beside a pole.
        roots.insert(roots.end(), {{c, -1}, {c - gap, 1}});
        return fmt::format("1+1e-{}/{}", digits, u);
      case 1:  // Two zeros.
        roots.insert(roots.end(), {{c - gap, 1}, {c + gap, 1}});
        return fmt::format("{}^2-1e-{}", u, 2 * digits);
      case 2: {
        const int order = small_whole(20) * (random_.below(2) == 0 ? 1 : -1);
        roots.push_back({c, order});
        return fmt::format("{}^({}*1)*exp(w)", u, order);
      }
      case 3: {  // A ring of zeros round a pole.
        const int order = 1 + small_whole(19);
        const int ring = small_whole(6);
        roots.push_back({c, -order});
        for (int j = 0; j < order; ++j)
          roots.push_back({c + std::polar(std::pow(10.0L, -ring), 2 * kLongPi * j / order), 1});
        return fmt::format("1-(1e-{}/{})^{}", ring, u, order);
      }
      case 4:
        for (int n = -3; n <= 3; ++n) {
          const LongPoint pole = c + (n + 0.5L) * kLongPi / 2;
          roots.insert(roots.end(), {{pole, -1}, {pole - std::atan(gap) / 2, 1}});
        }
        return fmt::format("tan(2*{})-1e{}", u, digits);
      case 5:
        for (int n = 0; n < 5; ++n) roots.push_back({c - static_cast<long double>(n), -1});
        return "gamma" + u;
      case 6: {
        const int order = small_whole(3);
        for (const long double zero : {2.404825557695772768622L, -2.404825557695772768622L})
          roots.push_back({c + zero, order});
        return fmt::format("besselj(0,{})^{}", u, order);
      }
      case 7: {  // The root exists only if the principal square root takes that value.
        const auto [value_name, value] = point(1.3);
        if (value.real() > 0) roots.push_back({c + value * value, 1});
        return fmt::format("sqrt{}-{}", u, value_name);
      }
      case 8: {  // A zero on the cut.
        const int tenths = small_whole(12);
        roots.push_back({c - tenths * tenths / 100.0L, 1});
        return fmt::format("sqrt{}-{}*i/10", u, tenths);
      }
      default:  // A cut that the function does not see.
        for (int n = 0; n < 2; ++n)
          roots.push_back({c + std::pow((n + 0.5L) * kLongPi / 2, 2.0L), 1});
        return "cos(2*sqrt" + u + ")";
    }
  }

  Random random_;
};

/// Whether each planted root lies within the error of a row, and each row has just their order.
bool is_exact(const Planter& planted, const std::vector<Record>& rows) {
  const long double scale = std::pow(10.0L, planted.power);
  std::vector<int> orders(rows.size());
  for (const auto& [w, order] : planted.roots) {
    if (std::max(std::abs(w.real()), std::abs(w.imag())) > 2) continue;
    std::optional<std::size_t> nearest;
    const auto miss = [&, z = w * scale](std::size_t i) {
      return std::abs(LongPoint(rows[i].z) - z);
    };
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if ((rows[i].order < 0) == (order < 0) && (!nearest || miss(i) < miss(*nearest))) nearest = i;
    }
    if (!nearest || miss(*nearest) > rows[*nearest].error + 1e-18L * scale) return false;
    orders[*nearest] += order;
  }
  return std::ranges::equal(orders, rows, {}, {}, &Record::order) &&
         std::ranges::all_of(rows, [&](const Record& row) { return row.error < 1e-10L * scale; });
}

}  // namespace

TEST_CASE("planted roots: each run is exact, or says that it is not", "[formula]") {
  const char* wanted = std::getenv("QZEROS_PLANTED_CASES");
  const long cases = wanted == nullptr ? 80 : std::strtol(wanted, nullptr, 10);
  long exact = 0;
  for (long seed = 0; seed < cases; ++seed) {
    const Planter planted(seed);
    CAPTURE(seed, planted.text, planted.power);
    const std::string side = fmt::format("-2e{0}:2e{0}", planted.power);
    const auto [report, rows] =
        run_alone({{"function", {planted.text}}, {"re", {side}}, {"im", {side}}});
    if (report.verdict != Verdict::kAgree) continue;
    CHECK(is_exact(planted, rows));
    exact += is_exact(planted, rows) ? 1 : 0;
  }
  if (wanted != nullptr) fmt::print("{} of {} are exact, with exit status 0\n", exact, cases);
  CHECK(exact >= cases * 99 / 100);
}
