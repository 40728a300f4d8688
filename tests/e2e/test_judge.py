"""A seeded part of the judge in tests/judge."""
import sys

import pytest
from support import ROOT
from test_callables import qzeros  # noqa: F401  It makes the package importable.

sys.path.insert(0, str(ROOT / "tests/judge"))
from judge import KINDS, fault_of_rows, trial  # noqa: E402
from kinds import Case  # noqa: E402

CASES = 12


@pytest.mark.parametrize("kind", KINDS)
def test_no_result_is_wrong_and_few_are_flagged(kind):
    outcomes, _ = trial(kind, CASES, "tests")
    assert set(outcomes) <= {"right", "flagged"}
    assert outcomes.count("flagged") <= (CASES - 1 if kind == "undeclared_cut" else 1)


@pytest.mark.parametrize("z, error, order", [(1.1, 1e-12, 1), (1, 0.5, 1), (1, 1e-12, 2)])
def test_the_judge_refuses_a_false_row_a_loose_error_and_a_wrong_order(z, error, order):
    rows = {"z": [z], "error": [error], "multiplicity": [order], "kind": ["zero"]}
    assert fault_of_rows(Case(abs, [(1, 1)], {}), rows)[0]
