#include "run/library/solution_bytes.hpp"

#include <cereal/archives/binary.hpp>
#include <cereal/types/complex.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

namespace qzeros {

template <class Archive>
void serialize(Archive& archive, Zero& x) {
  archive(x.z, x.error, x.multiplicity, x.pole, x.on_edge, x.cluster, x.derivative,
          x.derivative_error, x.norming_constant, x.norming_error);
}

template <class Archive>
void serialize(Archive& archive, Solution& x) {
  archive(x.zeros, x.problems, x.remark, x.evaluations, x.least_pair);
}

std::string encode(const Solution& solution) {
  std::ostringstream stream;
  cereal::BinaryOutputArchive{stream}(solution);
  return std::move(stream).str();
}

Solution decode_solution(const std::string& bytes) {
  std::istringstream stream(bytes);
  Solution solution;
  cereal::BinaryInputArchive{stream}(solution);
  return solution;
}

}  // namespace qzeros
