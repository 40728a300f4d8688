#include "store/flat_row.hpp"

#include <array>

#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

const char* status_name(Status status) {
  static constexpr std::array kNames{"found", "left strip", "outside", "unresolved"};
  return kNames.at(static_cast<std::size_t>(status));
}

template <class Enum>
Enum named(const std::string& name, const char* (*name_of_value)(Enum), Enum last) {
  for (int i = 0; i <= static_cast<int>(last); ++i) {
    if (name == name_of_value(static_cast<Enum>(i))) return static_cast<Enum>(i);
  }
  throw InputError("a result file is damaged: a row has the unknown word '" + name + "'");
}

Grade grade_named(const std::string& name) {
  return name.empty() ? Grade::kBad : named(name, grade_name, Grade::kCluster);
}

}  // namespace

ZeroRow flatten(const Row& row) {
  const Record& r = row.record;
  const Refinement& precise = row.refinement;
  return {0,
          kNaN,
          kNaN,
          family_name(r.family),
          r.index,
          r.y,
          r.za,
          r.z,
          r.error,
          r.order < 0 ? "pole" : "zero",
          std::abs(r.order),
          r.variant == 0 && r.grade == Grade::kBad ? "" : grade_name(r.grade),
          status_name(r.status),
          precise.certified,
          row.on_edge,
          r.variant,
          r.error_tenth,
          r.value_ratio,
          r.series_length,
          r.note,
          precise.re,
          precise.im,
          precise.disc_re,
          precise.disc_im,
          precise.disc_radius};
}

Row unflatten(const ZeroRow& row) {
  Record r;
  r.family = named(row.family, family_name, Family::kStart);
  r.status = named(row.status, status_name, Status::kUnresolved);
  r.grade = grade_named(row.grade);
  r.order = order_of(row);
  std::tie(r.index, r.variant, r.y, r.za, r.z, r.error, r.note) =
      std::tie(row.index, row.variant, row.y, row.za, row.z, row.error, row.note);
  std::tie(r.error_tenth, r.value_ratio, r.series_length) = std::tie(row.de, row.vv, row.b);
  return {r,
          {row.z, row.error, row.re_digits, row.im_digits, row.certified, row.disc_re, row.disc_im,
           row.disc_radius, ""},
          row.on_edge};
}

Trace read_trace(const ResultFile& file, const ZeroRow& row) {
  Trace trace;
  for (const IntegrationRow& step : file.integrations(row)) {
    RectangleIntegral integral{{}, 1 - step.character, step.fo, step.z};
    for (const AngleRow& angle : file.angles(step))
      integral.angles.push_back({angle.point, angle.part, angle.angle});
    trace.integrations.push_back({step.variant, step.attempt, step.c, step.zna, step.zn, step.rd,
                                  std::move(integral), step.vv, step.de, grade_named(step.grade)});
  }
  for (const NewtonRow& step : file.newton_steps(row))
    trace.newton.push_back({step.z, step.log_abs, step.step});
  return trace;
}

std::int32_t order_of(const ZeroRow& row) {
  return row.kind == "pole" ? -row.multiplicity : row.multiplicity;
}

}  // namespace qzeros
