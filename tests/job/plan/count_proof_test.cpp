#include "job/plan/count_proof.hpp"

#include "job/problem/problem.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

/// The first five zeros at a = 750 and d = 2, which lie below Im k = 26.
std::vector<Complex> lowest_zeros() {
  std::vector<Complex> zeros;
  for (const auto& row : data_rows("zeros_a750_d2.csv"))
    zeros.emplace_back(std::stod(row[4]), std::stod(row[5]));
  zeros.resize(5);
  return zeros;
}

CountProof walked(const Box& box, const Target& target = {"750", "2", "", {}}) {
  const auto problem = make_problem(target);
  CountProof proof(problem->part<ProofRules>(), box, Method::kCheaper);
  for (std::size_t i = 0; i < proof.tasks().size(); ++i)
    proof.accept(i, problem->part<ProofRules>().prove_part(proof.tasks()[i]));
  return proof;
}

std::string failure_with(CountProof proof, const std::vector<Complex>& zeros) {
  for (const Complex z : zeros) proof.add_root(z, 1e-13, 1, true);
  return proof.failure();
}

}  // namespace

TEST_CASE("a count is proved only with every zero in a disc of its own", "[job]") {
  const CountProof proof = walked({-1, 2, 5, 26});
  std::vector<Complex> zeros = lowest_zeros();
  CHECK(failure_with(proof, zeros).empty());

  zeros.pop_back();
  CHECK(failure_with(proof, zeros) == "the rectangle holds 5 zeros, but the discs hold 4");
  zeros.push_back(zeros[1] + 1e-13);
  CHECK(mentions(failure_with(proof, zeros), "may overlap"));
  zeros.back() = {1, 27.3};
  CHECK(mentions(failure_with(proof, zeros), "not inside"));

  CountProof unproved = proof;
  for (const Complex z : lowest_zeros()) unproved.add_root(z, 1e-13, 1, z.imag() < 20);
  CHECK(mentions(unproved.failure(), "2 of the listed roots are not certified"));
}

TEST_CASE("no count is proved with a zero on the edge, or with a pole inside", "[job]") {
  const std::vector<Complex> zeros = lowest_zeros();
  CHECK(mentions(failure_with(walked({-1, 2, 22, zeros[4].imag()}), {zeros[4]}), "the edge"));
  CHECK(mentions(failure_with(walked({-0.4, 0.4, 48.4, 48.7}), {}), "singularities"));
}

TEST_CASE("in the lattice too, a count fails with one zero withheld", "[job]") {
  const Target target{"1e8", "2", "", {}};
  const Box box{-6, 288, 12000, 12010};
  std::vector<Complex> zeros;
  for (const Record& x : run_task({target, SearchTask{box, {}}}).records) zeros.push_back(x.z);
  REQUIRE(zeros.size() >= 12);
  const CountProof proof = walked(box, target);
  CHECK(failure_with(proof, zeros).empty());
  zeros.erase(zeros.begin() + 5);
  CHECK(mentions(failure_with(proof, zeros), "but the discs hold"));
}
