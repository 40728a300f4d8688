#include "solve/flat_row.hpp"

#include <array>

#include "qzeros/function/errors.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

const char* status_name(Status status) {
  static constexpr std::array kNames{"found", "left strip", "outside", "unresolved"};
  return kNames.at(static_cast<std::size_t>(status));
}

const char* path_name(PathKind path) {
  static constexpr std::array kNames{"", "numerical", "proved"};
  return kNames.at(static_cast<std::size_t>(path));
}

template <class Enum>
Enum named(const std::string& name, const char* (*name_of_value)(Enum), Enum last) {
  for (int i = 0; i <= static_cast<int>(last); ++i) {
    if (name == name_of_value(static_cast<Enum>(i))) return static_cast<Enum>(i);
  }
  throw InputError("a result file is damaged: a row has the unknown word '" + name + "'");
}

}  // namespace

Grade grade_named(const std::string& name) {
  return name.empty() ? Grade::kBad : named(name, grade_name, Grade::kCluster);
}

ZeroRow flatten(const Row& row) {
  const Record& r = row.record;
  const Refinement& precise = row.refinement;
  ZeroRow flat;
  flat.family = family_name(r.family);
  flat.index = r.index;
  flat.y = r.y;
  flat.za = r.za;
  flat.z = r.z;
  flat.error = r.error;
  flat.kind = r.order < 0 ? "pole" : "zero";
  flat.multiplicity = std::abs(r.order);
  flat.grade = r.variant == 0 && r.grade == Grade::kBad ? "" : grade_name(r.grade);
  flat.status = status_name(r.status);
  flat.certified = precise.certified;
  flat.on_edge = row.on_edge;
  flat.variant = r.variant;
  flat.de = r.error_tenth;
  flat.vv = r.value_ratio;
  flat.b = r.series_length;
  flat.note = r.note;
  flat.derivative = r.derivative.value;
  flat.derivative_error = r.derivative.error;
  flat.norming_constant = r.norming.value;
  flat.norming_error = r.norming.error;
  const Complex residue = r.norming.value / r.derivative.value;
  const double slope_error = r.derivative.error / std::abs(r.derivative.value);
  if (std::isnormal(std::abs(residue)) && slope_error < 1) {
    flat.residue = residue;
    flat.residue_error = std::abs(residue) *
                         (r.norming.error / std::abs(r.norming.value) + slope_error) /
                         (1 - slope_error);
  }
  flat.re_digits = precise.re;
  flat.im_digits = precise.im;
  flat.disc_re = precise.disc_re;
  flat.disc_im = precise.disc_im;
  flat.disc_radius = precise.disc_radius;
  if (r.family == Family::kStart && r.status != Status::kUnresolved) flat.path = path_name(r.path);
  return flat;
}

Refinement refinement_of(const ZeroRow& row) {
  return {.z = row.z,
          .error = row.error,
          .re = row.re_digits,
          .im = row.im_digits,
          .certified = row.certified,
          .disc_re = row.disc_re,
          .disc_im = row.disc_im,
          .disc_radius = row.disc_radius,
          .failure = ""};
}

Row unflatten(const ZeroRow& row) {
  Record r;
  r.family = named(row.family, family_name, Family::kStart);
  r.status = named(row.status, status_name, Status::kUnresolved);
  r.grade = grade_named(row.grade);
  r.path = named(row.path, path_name, PathKind::kProved);
  r.order = order_of(row);
  r.derivative = {row.derivative, row.derivative_error};
  r.norming = {row.norming_constant, row.norming_error};
  std::tie(r.index, r.variant, r.y, r.za, r.z, r.error, r.note) =
      std::tie(row.index, row.variant, row.y, row.za, row.z, row.error, row.note);
  std::tie(r.error_tenth, r.value_ratio, r.series_length) = std::tie(row.de, row.vv, row.b);
  return {r, refinement_of(row), row.on_edge};
}

Target function_of(const RegionRow& region) {
  std::vector<std::string> assignments;
  for (const std::string_view one : split(region.parameters, ';')) {
    if (!one.empty()) assignments.emplace_back(one);
  }
  return {region.a_text, region.d_text, region.function, parse_parameters(assignments)};
}

std::int32_t order_of(const ZeroRow& row) {
  return row.kind == "pole" ? -row.multiplicity : row.multiplicity;
}

}  // namespace qzeros
