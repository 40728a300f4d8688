#include "qzeros/run/verify.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "job/problem/problem.hpp"
#include "run/progress.hpp"

namespace qzeros {
namespace {

constexpr std::size_t kClaimsAtOnce = 1024;

bool same_number(double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); }

class Verifier final : public TaskSource {
 public:
  Verifier(const ResultFile& file, const std::vector<std::size_t>& rows)
      : file_(file), job_(resolve_job(file.job())), rows_(rows), left_(rows.size()) {}

  /// From the last row down, since the highest zeros cost most.
  std::optional<Assignment> next() override {
    while (left_ > 0) {
      const std::size_t place = rows_[--left_];
      const ZeroRow& row = row_at(place);
      if (static_cast<std::size_t>(row.region) >= job_.target_count()) {
        fail(place, "its region is not one of the job's");
        continue;
      }
      const Target target = job_.target(row.region);
      const Shape shape = make_problem(target)->shape();
      if (!same_number(row.a, shape.a) || !same_number(row.d, shape.d)) {
        fail(place, "its a and d are not those of the job");
        continue;
      }
      const Refinement claim{row.z,         row.error,       row.re_digits,
                             row.im_digits, row.certified,   row.disc_re,
                             row.disc_im,   row.disc_radius, ""};
      return Assignment{
          place,
          encode(Task{target, VerifyTask{claim, row.kind == "pole" ? -row.multiplicity
                                                                   : row.multiplicity}}),
          false};
    }
    return std::nullopt;
  }

  void accept(std::uint64_t place, std::string_view bytes) override {
    ++done_;
    const Refinement result = decode_result(bytes).refinement;
    if (!result.failure.empty()) return fail(place, result.failure);
    if (result.certified) ++outcome_.certificates;
    outcome_.largest_distance = std::max(outcome_.largest_distance, result.error);
    const ZeroRow& row = row_at(place);
    zeros_.emplace_back(row.region, result.z.imag(), result.z.real(), place);
  }

  std::int64_t done() const { return done_; }

  Verification finish() {
    std::ranges::sort(zeros_);
    for (std::size_t i = 1; i < zeros_.size(); ++i) {
      const auto [region, im, re, place] = zeros_[i];
      const std::size_t other = std::get<3>(zeros_[i - 1]);
      if (std::tuple(region, im, re, other) == zeros_[i - 1])
        fail(place, fmt::format("it is the same zero as row {}", other + 1));
    }
    std::ranges::sort(outcome_.failures, {}, &Failure::row);
    return outcome_;
  }

 private:
  const ZeroRow& row_at(std::size_t place) {
    if (place < first_ || place >= first_ + chunk_.size()) {
      first_ = place - std::min(place, kClaimsAtOnce / 2);
      chunk_ = file_.rows(ZeroTable::kZeros, first_,
                          std::min(kClaimsAtOnce, file_.size(ZeroTable::kZeros) - first_));
    }
    return chunk_[place - first_];
  }

  void fail(std::size_t place, const std::string& reason) {
    outcome_.failures.push_back({place, row_at(place), reason});
  }

  const ResultFile& file_;
  Job job_;
  const std::vector<std::size_t>& rows_;
  std::size_t left_;
  std::int64_t done_ = 0;
  std::size_t first_ = 0;
  std::vector<ZeroRow> chunk_;
  /// The region, the true zero rounded to doubles, and the row.
  std::vector<std::tuple<std::int64_t, double, double, std::size_t>> zeros_;
  Verification outcome_;
};

}  // namespace

Verification verify_rows(Master& master, const ResultFile& file,
                         const std::vector<std::size_t>& rows, int threads) {
  Verifier verifier(file, rows);
  ProgressDisplay display;
  master.run(verifier, threads, [&] {
    display.update(verifier.done(), static_cast<double>(verifier.done()), 0,
                   static_cast<double>(rows.size()));
  });
  return verifier.finish();
}

}  // namespace qzeros
