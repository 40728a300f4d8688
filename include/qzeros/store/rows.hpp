// The tables of a result file. Each `columns` names the datasets of one group, for the writer and
// the reader alike; docs/file-format.md describes them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "qzeros/function/analytic.hpp"

namespace qzeros {

/// Of result files and of checkpoints.
inline constexpr int kFormatVersion = 6;

/// /zeros and /set_aside.
struct ZeroRow {
  std::int64_t region = 0;
  double a = kNaN, d = kNaN;
  std::string family;
  std::int64_t index = 0;
  double y = kNaN;
  Complex za, z;
  double error = kNaN;
  std::string kind;
  std::int32_t multiplicity = 1;
  std::string grade, status;
  bool certified = false, on_edge = false;
  std::int32_t variant = 0;
  double de = kNaN, vv = kNaN, b = kNaN;
  std::string note, re_digits, im_digits, disc_re, disc_im, disc_radius;
  std::int64_t integration_offset = 0, integration_count = 0, newton_offset = 0, newton_count = 0;
  double value = kNaN;             ///< Of the swept parameter; from format 2 on.
  std::string path = {};           ///< `proved` or `numerical` for a followed root, else empty.
  Complex derivative{kNaN, kNaN};  ///< Or the residue; from format 5 on, as `path` is.
  double derivative_error = kNaN;
  Complex norming_constant{kNaN, kNaN}, residue{kNaN, kNaN};  ///< Of a soliton: b, and b/a'.
  double norming_error = kNaN, residue_error = kNaN;
  std::int64_t branch = 0;  ///< From 1; 0 if the row is not known to be on a branch.

  template <class Row, class Visit>
  static void columns(Row& r, Visit& v) {
    v("region", r.region)("a", r.a)("d", r.d).label("family", r.family)("index", r.index);
    v("y", r.y)("za", r.za)("z", r.z)("error", r.error).label("kind", r.kind);
    v("multiplicity", r.multiplicity).label("grade", r.grade).label("status", r.status);
    v("certified", r.certified)("on_edge", r.on_edge)("variant", r.variant);
    v("de", r.de)("vv", r.vv)("b", r.b)("note", r.note);
    v("re_digits", r.re_digits)("im_digits", r.im_digits);
    v("disc_re", r.disc_re)("disc_im", r.disc_im)("disc_radius", r.disc_radius);
    v("integration_offset", r.integration_offset)("integration_count", r.integration_count);
    v("newton_offset", r.newton_offset)("newton_count", r.newton_count)("value", r.value);
    v.label("path", r.path)("derivative", r.derivative)("derivative_error", r.derivative_error);
    v("norming_constant", r.norming_constant)("norming_error", r.norming_error);
    v("residue", r.residue)("residue_error", r.residue_error);
    v("branch", r.branch);
  }
};

/// /traces/integrations, in the paper's notation.
struct IntegrationRow {
  std::int32_t variant = 0, attempt = 0, c = 0;
  Complex zna, zn;
  double rd = 0, rad = 0;
  std::int32_t character = 0, fo = 0;
  Complex z;
  double vv = 0, de = 0;
  std::string grade;
  std::int64_t angle_offset = 0, angle_count = 0;

  template <class Row, class Visit>
  static void columns(Row& r, Visit& v) {
    v("variant", r.variant)("attempt", r.attempt)("c", r.c)("zna", r.zna)("zn", r.zn);
    v("rd", r.rd)("rad", r.rad)("char", r.character)("fo", r.fo)("z", r.z)("vv", r.vv)("de", r.de);
    v.label("grade", r.grade)("angle_offset", r.angle_offset)("angle_count", r.angle_count);
  }
};

/// /traces/angles.
struct AngleRow {
  std::int16_t point = 0, part = 0;
  double angle = 0;

  template <class Row, class Visit>
  static void columns(Row& r, Visit& v) {
    v("point", r.point)("part", r.part)("angle", r.angle);
  }
};

/// /traces/newton.
struct NewtonRow {
  Complex z;
  double log_abs = 0, step = 0;

  template <class Row, class Visit>
  static void columns(Row& r, Visit& v) {
    v("z", r.z)("log_abs", r.log_abs)("step", r.step);
  }
};

/// /census.
struct CensusRow {
  std::int64_t region = 0;
  double re_min = 0, re_max = 0, im_min = 0, im_max = 0;
  bool counted = false;
  std::int64_t winding = 0, found = 0;
  std::string note;

  template <class Row, class Visit>
  static void columns(Row& r, Visit& v) {
    v("region", r.region)("re_min", r.re_min)("re_max", r.re_max)("im_min", r.im_min)("im_max",
                                                                                      r.im_max);
    v("counted", r.counted)("winding", r.winding)("found", r.found)("note", r.note);
  }
};

/// /regions: one row for each pair (a, d), or for the formula.
struct RegionRow {
  double a = kNaN, d = kNaN;
  std::string a_text, d_text, function, parameters;
  double re_min = kNaN, re_max = kNaN, im_min = kNaN, im_max = kNaN;
  std::string verdict;
  std::int64_t winding = 0, zeros = 0, poles = 0;
  std::int64_t unresolved = 0, left_strip = 0, outside = 0, certified = 0, unproved = 0;
  // From format 2 on.
  bool count_proved = false;
  double proved_re_min = kNaN, proved_re_max = kNaN, proved_im_min = kNaN, proved_im_max = kNaN;
  std::string proof_note = {}, remark = {};
  std::string sweep = {}, value_text = {};  ///< The swept parameter, and its value.
  double value = kNaN;
  // From format 4 on.
  std::string round_region = {};  ///< In words; empty for a box.
  std::int64_t evaluations = 0;
  double least_pair = kNaN;
  // From format 6 on.
  std::string branch_note = {};    ///< What is in doubt of the branches, at or before this value.
  std::string branch_remark = {};  ///< At the last value: their count, and what was not seen.

  /// Whether nothing is unresolved, unproved, or in disagreement.
  bool sound() const {
    return unresolved == 0 && unproved == 0 && proof_note.empty() && branch_note.empty() &&
           (verdict == "agree" || verdict == "none" || verdict == "partial");
  }

  template <class Row, class Visit>
  static void columns(Row& r, Visit& v) {
    v("a", r.a)("d", r.d)("a_text", r.a_text)("d_text", r.d_text)("function", r.function);
    v("parameters", r.parameters);
    v("re_min", r.re_min)("re_max", r.re_max)("im_min", r.im_min)("im_max", r.im_max);
    v.label("verdict", r.verdict)("winding", r.winding)("zeros", r.zeros)("poles", r.poles);
    v("unresolved", r.unresolved)("left_strip", r.left_strip)("outside", r.outside);
    v("certified", r.certified)("unproved", r.unproved);
    v("count_proved", r.count_proved);
    v("proved_re_min", r.proved_re_min)("proved_re_max", r.proved_re_max);
    v("proved_im_min", r.proved_im_min)("proved_im_max", r.proved_im_max);
    v("proof_note", r.proof_note)("remark", r.remark);
    v("sweep", r.sweep)("value_text", r.value_text)("value", r.value);
    v("round_region", r.round_region)("evaluations", r.evaluations)("least_pair", r.least_pair);
    v("branch_note", r.branch_note)("branch_remark", r.branch_remark);
  }
};

/// /events, from format 6 on.
struct EventRow {
  std::string kind;  ///< enter, leave, meet, near or cross.
  double value = kNaN, error = kNaN;
  Complex z;
  double z_error = kNaN;
  std::int64_t branch = 0, other_branch = 0;
  double gap = kNaN;  ///< Between two branches that are near. Where they meet, it is a bound.

  template <class Row, class Visit>
  static void columns(Row& r, Visit& v) {
    v.label("kind", r.kind)("value", r.value)("error", r.error)("z", r.z)("z_error", r.z_error);
    v("branch", r.branch)("other_branch", r.other_branch)("gap", r.gap);
  }
};

/// /curves, from format 6 on: points along each branch, for drawing it.
struct CurveRow {
  std::int64_t branch = 0;
  std::string kind;  ///< zero or pole.
  double value = kNaN;
  Complex z;
  double error = kNaN;

  template <class Row, class Visit>
  static void columns(Row& r, Visit& v) {
    v("branch", r.branch).label("kind", r.kind)("value", r.value)("z", r.z)("error", r.error);
  }
};

/// /ranks.
struct RankRow {
  std::string host;
  std::int32_t threads = 0;
  std::int64_t tasks = 0;
  double busy_seconds = 0;

  template <class Row, class Visit>
  static void columns(Row& r, Visit& v) {
    v("host", r.host)("threads", r.threads)("tasks", r.tasks)("busy_seconds", r.busy_seconds);
  }
};

/// How a run went; none of it is part of the result.
struct RunFacts {
  std::vector<RankRow> ranks;
  std::string started;  ///< In ISO 8601.
  std::string slurm_job_id;
  std::string libraries;
  double wall_seconds = 0;  ///< Up to the writing of the file.
  double checkpoint_seconds = 0;
  std::int64_t restored_tasks = 0;
};

}  // namespace qzeros
