"""Events that are very sharp or very flat, and double zeros beside poles."""
import contextlib

import numpy as np
import pytest
from test_branches import events
from test_callables import qzeros

pytestmark = pytest.mark.filterwarnings("error::qzeros.IncompleteWarning")


def followed(f, sweep, **options):
    return qzeros.find_zeros(f, (-1, 1), (-1, 1), sweep={"k": sweep}, branches=True, **options)


def are_at(found, values):
    at = found["value"]
    return len(at) == len(values) and all(abs(at - values) <= found["error"])


@pytest.mark.parametrize("f, k, gap", [
    ("z^2-(k-1000)^2-1e-12", 1000, 2e-6), ("z^2-(k-10)^2-1e-16", 10, 2e-8),
    ("z^2-(k-0.1)^2-1e-19", 0.1, 2 * 1e-19**0.5), ("z^2-(k-0.1)^2-1e-20", 0.1, 2e-10),
    ("z*(z-0.001-sqrt((k-0.1)^2+1e-10))", 0.1, 0.00101),
    (lambda z, k: z * (z - abs(k - 0.1) - 0.001), 0.1, 0.001)])
def test_a_sharp_approach_is_listed(f, k, gap):
    near = events(followed(f, [k - 0.5, k + 0.6]), "near")
    assert are_at(near, [k]) and near["gap"] == pytest.approx([gap], rel=1e-3)


@pytest.mark.parametrize("f, kind", [("z-k^3", "cross"), ("z-k^5", "cross"), ("z-1-k^3", "leave")])
def test_the_error_of_a_flat_crossing_covers_it(f, kind):
    found = events(followed(f, [-0.5, 0.6], cross="re=0"), kind)
    assert are_at(found, [0]) and found["error"][0] < 0.02


@pytest.mark.parametrize("centre", [0.123, -0.31, 0.2071, 0.04])
def test_three_close_crossings_are_three(centre):
    result = followed("z-(k-c)^3+1e-7*(k-c)", [-0.5, 0.5], param={"c": centre}, cross="re=0")
    assert are_at(events(result, "cross"), centre + np.array([-1, 0, 1]) * 1e-7**0.5)


def test_the_row_of_minus_enters_the_default_region():
    result = qzeros.run(a=[300, 750], cutoff="minus", branches=True)
    rows = [np.sum(result.zeros["a"] == a) for a in (300, 750)]
    entered = events(result, "enter")
    assert rows[0] + len(entered["z"]) == rows[1] and min(abs(entered["z"].real + 3)) < 1e-9


@pytest.mark.parametrize("weight, pole", [(1e-8, 1e-3), (1e-6, 3e-3), (1e-9, 1e-3j)])
def test_a_double_zero_beside_a_weak_pole(weight, pole):
    true = np.roots(np.polysub(np.polymul([2, 0], np.poly([pole, pole])), [weight]))

    def is_right_from(z, p):
        found = qzeros.find_double_zero("z^2-p+w/(z-c)", z, {"p": p}, {"w": weight, "c": pole})
        return min(abs(true - found.z)) <= found.error + 1e-15 < 1e-9

    assert is_right_from(1.1 * true[0], 1.1 * (true[0]**2 + weight / (true[0] - pole)))
    with contextlib.suppress(qzeros.RunError):  # From afar it may find none.
        assert is_right_from(0.3, 0.001)


def test_a_zero_that_is_double_for_every_parameter_is_refused():
    with pytest.raises(qzeros.RunError):
        qzeros.find_double_zero("(z-p)^2", 0.1, {"p": 0.05})


@pytest.mark.parametrize("noise", [1e-4, 2e-3, 5e-3])
@pytest.mark.parametrize("speed", [0.3, 0.6])
def test_a_noisy_root_crosses_within_its_error_or_is_in_doubt(speed, noise):
    try:
        result = followed(lambda z, k: z - speed * k + 1e-3, [0, 0.5, 1], absolute_noise=noise,
                          cross="re=0.1")
    except qzeros.IncompleteWarning as doubt:
        assert noise > 1e-3 and "no sure place" in str(doubt)
    else:
        assert are_at(events(result, "cross"), [0.101 / speed])


def test_an_exit_that_is_too_flat_to_place_is_in_doubt():
    with pytest.warns(qzeros.IncompleteWarning, match="no sure place"):
        followed("z-1-(k-0.3)^21", [0, 1])


def test_a_root_on_the_edge_leaves_sharply_at_the_corner():
    result = qzeros.find_zeros("z-k", (-1, 1), (0, 1), sweep="k=0,1.7", branches=True)
    assert abs(events(result, "leave")["value"] - [1]) < 1e-9
