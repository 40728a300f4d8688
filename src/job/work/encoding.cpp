#include "qzeros/job/encoding.hpp"

#include <xxhash.h>

#include <array>
#include <bit>
#include <cereal/archives/binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/complex.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

#include "job/work/branches.hpp"

namespace qzeros {

static_assert(std::endian::native == std::endian::little, "checkpoints are little-endian");

// clang-format off
template <class A> void serialize(A& a, Box& x) { a(x.re_min, x.re_max, x.im_min, x.im_max); }
template <class A> void serialize(A& a, Obstruction& x) { a(x.obstacle, x.where); }
template <class A> void serialize(A& a, Count& x) { a(x.winding, x.obstruction); }
template <class A> void serialize(A& a, Unresolved& x) { a(x.box, x.obstruction); }
template <class A> void serialize(A& a, Root& x) { a(x.z, x.error, x.order); }
template <class A> void serialize(A& a, NewtonStep& x) { a(x.z, x.log_abs, x.step); }
template <class A> void serialize(A& a, ProcedureOptions& x) { a(x.side_points, x.tries, x.integrations); }
template <class A> void serialize(A& a, SearchState& x) { a(x.anchor, x.half_width, x.best_log_abs); }
template <class A> void serialize(A& a, Trace& x) { a(x.integrations, x.newton); }
template <class A> void serialize(A& a, IndexRange& x) { a(x.first, x.last); }
template <class A> void serialize(A& a, Target& x) { a(x.a, x.d, x.formula, x.parameters); }
template <class A> void serialize(A& a, CountTask& x) { a(x.box); }
template <class A> void serialize(A& a, SearchTask& x) { a(x.box, x.known); }
template <class A> void serialize(A& a, RefineTask& x) { a(x.z, x.error, x.order, x.digits, x.certify); }
template <class A> void serialize(A& a, VerifyTask& x) { a(x.claim, x.order); }
template <class A> void serialize(A& a, ProofTask& x) { a(x.factor, x.from, x.to, x.method); }
template <class A> void serialize(A& a, ClusterPart& x) { a(x.refinement, x.order); }
template <class A> void serialize(A& a, Sector& x) { a(x.centre, x.inner, x.outer, x.from, x.to); }
template <class A> void serialize(A& a, ValuesTask& x) { a(x.points, x.derivatives); }
template <class A> void serialize(A& a, ValueSummary& x) { a(x.evaluations, x.least_pair, x.keys); }
template <class A> void serialize(A& a, Name& x) { a(x.family, x.index, x.y); }
template <class A> void serialize(A& a, ProvedPath& x) { a(x.proved, x.turn.first, x.turn.last, x.turn.circuits, x.stuck); }
template <class A> void serialize(A& a, Interval& x) { a(x.low, x.high); }
template <class A> void serialize(A& a, CrossLine& x) { a(x.of_im, x.at); }
template <class A> void serialize(A& a, BranchTask& x) { a(x.name, x.from, x.to, x.range, x.stops, x.re, x.im, x.sector, x.lines, x.values, x.seeds, x.prove); }
template <class A> void serialize(A& a, CurvePoint& x) { a(x.t, x.z, x.error); }
template <class A> void serialize(A& a, Passage& x) { a(x.t, x.z, x.error, x.reach, x.met, x.on_edge, x.derivative.value, x.derivative.error); }
template <class A> void serialize(A& a, Stay& x) { a(x.order, x.points, x.passages); }
template <class A> void serialize(A& a, BranchEvent& x) { a(x.kind, x.t, x.t_error, x.z, x.z_error, x.stay, x.other, x.gap); }
template <class A> void serialize(A& a, Doubt& x) { a(x.t, x.text); }
template <class A> void serialize(A& a, Traced& x) { a(x.stays, x.events, x.doubts, x.widest_step); }
template <class A> void serialize(A& a, Task& x) { a(x.target, x.work); }
template <class A> void serialize(A& a, Result& x) { a(x.records, x.count, x.unresolved, x.refinement); }
// clang-format on

/// Angles are most of a result, so they go as one block.
template <class A>
void serialize(A& a, RectangleIntegral& x) {
  static_assert(sizeof(Angle) == 2 * sizeof(std::int32_t) + sizeof(double));
  std::uint64_t count = x.angles.size();
  a(x.zeros, x.roughness, x.zero, count);
  x.angles.resize(count);
  if (count > 0) a(cereal::binary_data(x.angles.data(), count * sizeof(Angle)));
}

template <class A>
void serialize(A& a, Integration& x) {
  a(x.variant, x.attempt, x.side_points, x.anchor, x.centre, x.half_width, x.integral,
    x.value_ratio, x.error_tenth, x.grade);
}

template <class A>
void serialize(A& a, Record& x) {
  a(x.family, x.index, x.status, x.grade, x.order, x.variant, x.y, x.za, x.z, x.error,
    x.error_tenth, x.value_ratio, x.series_length, x.path_end, x.path_reach, x.state, x.note,
    x.trace);
}

template <class A>
void serialize(A& a, Refinement& x) {
  a(x.z, x.error, x.re, x.im, x.certified, x.disc_re, x.disc_im, x.disc_radius, x.failure);
}

template <class A>
void serialize(A& a, LocateTask& x) {
  a(x.family, x.indices, x.points, x.method, x.procedure, x.variants, x.half_width, x.caution,
    x.previous);
}

/// As cereal's own, but an empty one is a zero byte.
template <class A, class Value>
void optional_addition(A& a, std::optional<Value>& x) {
  bool present = x.has_value();
  a(present);
  if (present) a(x ? *x : x.emplace());
}

template <class A>
void serialize(A& a, ValueRules& x) {
  a(x.noise, x.max_evaluations, x.batch, x.absolute_noise, x.resolution, x.cuts);
  optional_addition(a, x.poles);
}

namespace {

// What a format added follows the layout of the earlier ones, and is left out where it and all
// later additions have their defaults. So a task that an older format knew keeps its key, and its
// stored result is read as it is.
constexpr std::array kFormatsThatAdded{2, 4, 5, 6};

template <class A>
void additions(A& a, Task& task, int format) {
  auto* locate = std::get_if<LocateTask>(&task.work);
  auto* search = std::get_if<SearchTask>(&task.work);
  if (format == 2) {
    if (locate != nullptr) a(locate->drop_traces, locate->sweep.name, locate->sweep.first);
    if (search != nullptr) a(search->closed);
    if (auto* x = std::get_if<RefineTask>(&task.work)) a(x->method, x->any_order, x->more);
    if (auto* x = std::get_if<VerifyTask>(&task.work)) a(x->method, x->name, x->cluster);
  }
  if (format == 4) {
    if (locate != nullptr) a(locate->sweep.values, locate->sweep.digits);
    if (search != nullptr) {
      ValueRules& values = search->values;
      a(search->digits, values.noise, values.max_evaluations, values.batch);
      optional_addition(a, values.poles);
      optional_addition(a, search->sector);
    }
    if (auto* x = std::get_if<ProofTask>(&task.work)) {
      optional_addition(a, x->sector);
      a(x->side);
    }
    a(task.command_timeout);
  }
  if (format == 5) {
    if (search != nullptr) {
      ValueRules& values = search->values;
      a(search->audited, values.absolute_noise, values.resolution, values.cuts);
    }
    if (locate != nullptr) {
      optional_addition(a, locate->values);
      a(locate->sweep.graded);
    }
    a(task.series_only);
  }
}

template <class A>
void additions(A& a, Result& x, int format) {
  if (format == 2) a(x.more, x.path, x.remark);
  if (format == 4) a(x.parts, x.values, x.derivatives, x.summary);
  if (format == 5) {
    for (Record& record : x.records) a(record.path);
  }
  if (format == 6) {
    for (Record& record : x.records) {
      for (Derivative* number : {&record.derivative, &record.norming}) {
        bool known = number->known();  // So that the default is a zero byte.
        a(known);
        if (known) a(number->value, number->error);
      }
    }
    a(x.traced);
  }
}

template <class A>
void additions(A& /*a*/, Trace& /*x*/, int /*format*/) {}

template <class A>
void additions(A& /*a*/, Traced& /*x*/, int /*format*/) {}

template <class Value>
std::string to_bytes(const Value& value) {
  std::ostringstream stream;
  cereal::BinaryOutputArchive archive(stream);
  archive(value);
  std::array<std::size_t, kFormatsThatAdded.size()> starts{};
  for (std::size_t i = 0; i < starts.size(); ++i) {
    starts[i] = static_cast<std::size_t>(stream.tellp());
    additions(archive, const_cast<Value&>(value), kFormatsThatAdded[i]);
  }
  std::string bytes = std::move(stream).str();
  // Every default is all zero bytes.
  for (const std::size_t start : starts) {
    if (start < bytes.size() && bytes.find_first_not_of('\0', start) == std::string::npos)
      bytes.resize(start);
  }
  return bytes;
}

/// Reads bytes in place.
struct ViewBuffer : std::streambuf {
  explicit ViewBuffer(std::string_view bytes) {
    char* begin = const_cast<char*>(bytes.data());
    setg(begin, begin, begin + bytes.size());
  }
};

template <class Value>
Value from_bytes(std::string_view bytes) {
  ViewBuffer buffer(bytes);
  std::istream stream(&buffer);
  cereal::BinaryInputArchive archive(stream);
  Value value;
  archive(value);
  for (const int format : kFormatsThatAdded) {
    if (buffer.in_avail() > 0) additions(archive, value, format);
  }
  return value;
}

}  // namespace

std::string encode(const Task& task) { return to_bytes(task); }
std::string encode(const Result& result) { return to_bytes(result); }
std::string encode(const Trace& trace) { return to_bytes(trace); }
std::string encode(const Traced& traced) { return to_bytes(traced); }
Traced decode_traced(std::string_view bytes) { return from_bytes<Traced>(bytes); }
Task decode_task(std::string_view bytes) { return from_bytes<Task>(bytes); }
Result decode_result(std::string_view bytes) { return from_bytes<Result>(bytes); }
Trace decode_trace(std::string_view bytes) {
  return bytes.empty() ? Trace{} : from_bytes<Trace>(bytes);
}

Key key_of(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.low64, hash.high64};
}

}  // namespace qzeros
