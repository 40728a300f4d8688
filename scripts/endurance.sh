#!/bin/bash
# The tests of damage, kills, signals and many ranks, at full length. It takes about half an hour.
#
#   scripts/endurance.sh      after scripts/test.sh
set -euo pipefail
cd "$(dirname "$0")/.."

QZEROS_FLIPS=2000 QZEROS_PROOF_KILLS=1000 QZEROS_SIGNAL_RUNS=100 QZEROS_MANY_RANKS=64 \
  /usr/bin/python3 -B -m pytest -q -rP -p no:cacheprovider \
  tests/e2e/test_checksums.py::test_flipped_bits \
  tests/e2e/test_ranks.py::test_many_oversubscribed_ranks_give_the_same_bits \
  tests/e2e/test_ranks.py::test_warnings_all_through_the_start_of_mpi \
  tests/e2e/test_resume.py::test_killed_proofs_resume_to_the_same_bits
