// These bytes are never stored, so their layout is free to change.
#include <cereal/archives/binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

#include "solve/solve.hpp"

namespace qzeros {

template <class Archive>
void serialize(Archive& archive, Key& x) {
  archive(x.low, x.high);
}

template <class Archive>
void serialize(Archive& archive, RankRow& x) {
  archive(x.host, x.threads, x.tasks, x.busy_seconds);
}

template <class Archive>
void serialize(Archive& archive, RunFacts& x) {
  archive(x.ranks, x.started, x.slurm_job_id, x.libraries, x.wall_seconds, x.restored_tasks);
}

std::string encode(const Solved& solved) {
  std::ostringstream stream;
  cereal::BinaryOutputArchive{stream}(solved.job.resolved, solved.results.all(), solved.facts);
  return std::move(stream).str();
}

Solved decode_solved(const std::string& bytes) {
  std::istringstream stream(bytes);
  Settings job;
  std::map<Key, std::string> results;
  Solved solved;
  cereal::BinaryInputArchive{stream}(job, results, solved.facts);
  solved.job = resolve_job(job);
  for (const auto& [key, result] : results) solved.results.add(key, result);
  return solved;
}

}  // namespace qzeros
