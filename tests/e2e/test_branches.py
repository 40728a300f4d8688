"""--branches and double zeros, against closed forms and planted curves."""
import json
import sys

import mpmath
import numpy as np
import pytest
from scipy.special import mathieu_a, wofz
from support import BUILD, DATA, ROOT, call, contents, same, table
from support import qzeros as program
from test_callables import qzeros

sys.path.insert(0, str(ROOT / "tests/judge"))
from curves import judge  # noqa: E402

SQUARE = ("--function", "z^2-k", "--re=-2:2", "--im=-2:2", "--branches")
DELAY = ("--function", "z+exp(-k*z)", "--re=-1:1", "--im=-3:3", "--branches", "--cross", "re=0")
pytestmark = pytest.mark.filterwarnings("error::qzeros.IncompleteWarning")


def events(result, kind):
    return {name: column[result.events["kind"] == kind] for name, column in result.events.items()}


def agree(found, values, tolerance=1e-9):
    """Within their own errors too, apart from the rounding of the reference."""
    return len(found["value"]) == len(values) and np.all(
        np.abs(found["value"] - values) <= np.minimum(tolerance, found["error"] + 1e-13))


def landau(z, k):
    return 1 + k * k + 1j * np.sqrt(np.pi) * z * wofz(z)


@pytest.mark.parametrize("f", ["z^2-k", lambda z, k: z * z - k], ids=["formula", "callable"])
@pytest.mark.parametrize("sweep", ["k=-1:1:5", "k=0:1:3", "k=1,0.5,0"])
def test_two_branches_meet_and_go_on(f, sweep):
    result = qzeros.find_zeros(f, (-2, 2), (-2, 2), sweep=sweep, branches=True)
    assert list(result.events["kind"]) == ["meet"] and agree(result.events, [0])
    assert abs(result.events["z"][0]) < 1e-9
    zeros = result.zeros
    for k in result.regions["value"]:
        assert sorted(zeros["branch"][zeros["value"] == k]) == ([1, 2] if k else [1])
    assert list(zeros["multiplicity"][zeros["value"] == 0]) == [2]


@pytest.mark.parametrize("f", ["z+exp(-k*z)", lambda z, k: z + np.exp(-k * z)],
                         ids=["formula", "callable"])
def test_the_roots_of_a_delay_equation_enter_and_cross(f):
    result = qzeros.find_zeros(f, (-1, 1), (-3, 3), sweep="k=1:8:3", branches=True, cross="re=0")
    entries = np.repeat([2.57038772906835, 4.68632194995939, 6.7887969165547], 2)
    assert agree(events(result, "enter"), entries)
    crossings = events(result, "cross")
    assert agree(crossings, np.repeat([np.pi / 2, 5 * np.pi / 2], 2))
    assert np.abs(crossings["z"] ** 2 + 1).max() < 1e-9
    assert "8 in all; 2 at the first value, 6 entered, 0 left, and 8 at" in result.summary()[-1]


def test_landau_damping_takes_few_values():
    sweep = {"k": np.linspace(0.2, 2, 200)}
    result = qzeros.find_zeros(landau, (0, 4), (-3, 0.5), sweep=sweep, branches=True)
    zeros = result.zeros
    assert set(zeros["branch"]) == {1, 2, 3, 4} and result.evaluations <= 15_000
    first = zeros["z"][zeros["value"] == 0.2]
    followed = qzeros.find_zeros(landau, sweep=sweep, start_points=first)
    assert len(followed) == 200 * len(first) and followed.evaluations <= 8 * len(followed)
    for rows in (zeros, followed.zeros):
        for z, k, error in list(zip(rows["z"], rows["value"], rows["error"]))[::37]:
            with mpmath.workdps(30):
                exact = mpmath.findroot(lambda w: 1 + mpmath.mpf(k) ** 2 + 1j * mpmath.sqrt(
                    mpmath.pi) * w * mpmath.exp(-w * w) * mpmath.erfc(-1j * w), z)
            assert abs(exact - z) <= error + 1e-14 and error < 1e-9


def test_mathieu_by_its_continued_fraction():
    def f(a, q):
        tail = 0
        for n in range(60, 0, -1):
            tail = q * q / (a - 4 * n * n - tail)
        return a - 2 * tail

    zeros = qzeros.find_zeros(f, sweep={"q": [1, 50]}, start_points=[-0.45]).zeros
    assert abs(zeros["z"][-1] - mathieu_a(0, 50)) <= zeros["error"][-1] + 1e-12 < 1e-9


def test_a_visit_between_two_values_is_a_branch():
    result = qzeros.find_zeros("z-1e4*(k-0.3)", disc=(0, 1), sweep="k=0,1", branches=True)
    assert len(result) == 0 and list(result.events["kind"]) == ["enter", "leave"]
    assert agree(result.events, [0.2999, 0.3001]) and set(result.curves["branch"]) == {1}


@pytest.mark.parametrize("formula, region, values", [
    ("z-k", {"annulus": (0, 1, 2)}, [-2, -1, 1, 2]),
    ("z-k-0.6i", {"disc": (0, 1), "angles": (0, np.pi / 2)}, [0, 0.8]),
    ("z-k", {"re": (-1, 1), "im": (0, 1)}, [-1, 1]),  # Along the edge.
    ("sin(z-k)^2", {"re": (-1, 1), "im": (-1, 1)}, [1 - np.pi, -1, 1, np.pi - 1])])
def test_regions_of_each_shape(formula, region, values):
    assert agree(qzeros.find_zeros(formula, sweep="k=-3:3:7", branches=True, **region).events,
                 values)


@pytest.mark.parametrize("n", [3, 4])
def test_several_roots_collide(n):
    result = qzeros.find_zeros(f"z^{n}-k", (-2, 2), (-2, 2), sweep="k=-1,1", branches=True)
    assert agree(events(result, "meet"), [0] * (n - 1))


def test_a_visit_of_a_pole_that_hides_its_zero_is_a_doubt():
    options = {"re": (-1, 1), "im": (-1, 1), "sweep": "k=0,1", "branches": True}
    with pytest.warns(qzeros.IncompleteWarning, match="a pole and a zero"):
        qzeros.find_zeros("1+1e-4/(z-100*(k-0.3))", **options)
    removable = qzeros.find_zeros("sin(z-100*(k-0.3))/(z-100*(k-0.3))", **options)
    assert set(removable.curves["kind"]) == {"zero"}


def test_a_noisy_function_has_honest_errors():
    def f(z, k):
        return (z - k) * (z + 1j * k - 0.3) + 1e-9 * np.sin(1e13 * z.real + 3e12 * z.imag)

    result = qzeros.find_zeros(f, (-1, 1), (-2, 2), sweep="k=0.5:1.5:8", branches=True)
    zeros, left = result.zeros, events(result, "leave")
    miss = np.minimum(abs(zeros["z"] - zeros["value"]), abs(zeros["z"] + 1j * zeros["value"] - 0.3))
    assert np.all(miss <= zeros["error"]) and agree(left, [1], 1e-7)


def test_a_jump_is_a_doubt():
    with pytest.warns(qzeros.IncompleteWarning, match="IN DOUBT"):
        result = qzeros.find_zeros(lambda z, k: z - (0.5 if k > 0.4 else -0.5), (-1, 1), (-1, 1),
                                   sweep="k=0:1:3", branches=True)
    assert len(set(result.curves["branch"])) == 2
    done = program("run", "--function", "sqrt(z)-k", "--re=-1:2", "--im=-1:1", "--sweep",
                   "k=-1,1", "--branches", status=3)
    assert "IN DOUBT" in done.stdout


def test_two_zeros_of_zeta_exchange_their_names_and_keep_their_branches():
    result = qzeros.run(a=3e6, d="0.2:0.3:21", im=(887.5, 889.2), branches=True)
    zeros = result.zeros
    assert set(zeros["branch"]) == {1, 2}
    for branch in (1, 2):
        own = zeros["branch"] == branch
        assert np.abs(np.diff(zeros["z"][own])).max() < 0.1
        assert set(zeros["family"][own]) == {"zeta", "eta"}
    plain = qzeros.run(a=3e6, d="0.2:0.3:21", im=(887.5, 889.2))
    assert np.array_equal(plain.roots, result.roots)
    drawn = qzeros.pictures.paths(plain).axes[0].collections
    assert not any(hasattr(marks, "get_segments") for marks in drawn)


def test_a_zero_of_zeta_crosses_the_critical_line():
    result = qzeros.run(a=[1e11, 1e10], im=(1977.2, 1977.4), branches=True, cross="re=0")
    (a,) = events(result, "cross")["value"]
    assert abs(a - 1.26210388e10) < 50 and set(result.zeros["index"]) == {1497}


@pytest.mark.parametrize("a, kind", [([70, 55], "leave"), ([55, 65, 70], "enter")])
def test_the_first_zero_of_zeta_leaves_the_strip(a, kind):
    with pytest.warns(UserWarning, match="cuts the window"):
        result = qzeros.run(a=a, re=(-1, 6), im=(1, 14.8), branches=True)
    zeros, found = result.zeros, events(result, kind)
    (branch,) = set(zeros["branch"][(zeros["family"] == "zeta") & (zeros["index"] == 1)])
    (value,), (z,) = (found[name][found["branch"] == branch] for name in ("value", "z"))
    # The region ends 0.01 below the poles, whose height the zero reaches at about a = 60.1.
    assert 60.1 < value < 60.7 and abs(z.imag + 0.01 - np.sqrt(np.pi * value)) < 1e-9
    assert abs(qzeros.sharp_zeta(z, value) / qzeros.sharp_zeta(z - 0.01j, value)) < 1e-6


def test_any_layout_and_a_resumed_run_give_the_same_bits():
    job = ("run", *DELAY, "--sweep", "k=1:8:4")
    program(*job, "-o", "one.h5", "--threads", 1)
    expected = contents("one.h5")
    program(*job, "-o", "ranks.h5", ranks=3)
    same("ranks.h5", expected)
    program("run", "--from", "one.h5", "-o", "again.h5")
    assert contents("again.h5")["events/value"] == expected["events/value"]
    program("verify", "one.h5")
    listed = table(program("show", "one.h5", "--events", "--format", "csv").stdout)
    shown = json.loads(program("show", "one.h5", "--format", "json").stdout)
    assert [x["kind"] for x in listed] == [x["kind"] for x in shown["events"]] != []
    assert "The count balances" in program("show", "one.h5", "--events").stdout
    call([BUILD / "qzeros-plot", "paths", "one.h5", "-o", "paths.png"])

    calls, limit = [], np.inf

    def f(z, k):
        calls.append(z)
        if len(calls) > limit:
            raise KeyError("stop")
        return z * z - k

    options = {"re": (-2, 2), "im": (-2, 2), "sweep": "k=-1:1:5", "branches": True}
    qzeros.find_zeros(f, output="whole.h5", **options)
    total = len(calls)
    limit = 2 * total - 100
    with pytest.raises(KeyError):
        qzeros.find_zeros(f, output="resumed.h5", **options)
    assert "unfinished" in program("show", "resumed.h5").stdout
    calls, limit = [], np.inf
    qzeros.find_zeros(f, output="resumed.h5", resume=True, **options)
    assert len(calls) < total / 2
    same("resumed.h5", contents("whole.h5"))


@pytest.mark.parametrize("words, complaint", [
    ((*SQUARE, "--param", "k=1"), "needs a sweep"),
    ((*SQUARE, "--sweep", "k=1,3,2"), "only rise or only fall"),
    (("--a", 750, 800, "--branches", "--prove"), "--prove"),
    ((*SQUARE, "--sweep", "k=1,2", "--shard", "1/2"), "shard"),
    ((*SQUARE, "--sweep", "k=1,2", "--start-points", 1), "start-points"),
    ((*SQUARE, "--sweep", "k=1,2", "--cross", "x=0"), "re=0"),
    ((*SQUARE, "--sweep", "k=1,2", "--im=0:1,2:3"), "one range"),
    (("--a", 100, 200, "--d", 1, 2, "--branches"), "one parameter"),
    (("--a", 100, 200, "--cross", "re=0"), "needs --branches")])
def test_what_is_not_supported_is_refused(words, complaint):
    assert complaint in program("run", *words, status=2).stderr


def test_an_older_file_has_no_branches():
    old = qzeros.load(DATA / "v5.h5")
    assert len(old.events["kind"]) == 0 and not old.zeros["branch"].any()
    assert "without --branches" in program("show", DATA / "v5.h5", "--events", status=2).stderr


@pytest.mark.parametrize("seed", range(16))
def test_planted_curves(seed):
    assert judge(seed, 3, 300 if seed == 9 else 0) == ("right", [])


def test_the_double_zero_of_a_lined_duct():
    z, p = 2.10619611524533 + 1.12536430580093j, -1.650611293539765 + 2.059981457179885j
    start = {"p": -1.5 + 2j}
    proved = qzeros.find_double_zero("z*sin(z)-p*cos(z)", 2 + 1j, start, certify=True)
    valued = qzeros.find_double_zero(lambda z, p: z * np.sin(z) - p * np.cos(z), 2 + 1j, start)
    assert proved.certified and not valued.certified
    for found in (proved, valued):
        assert abs(found.z - z) <= found.error + 1e-14 < 1e-9
        assert abs(found.parameters["p"] - p) <= found.parameter_errors["p"] + 1e-15 < 1e-9
    parts = qzeros.find_double_zero("z*sin(z)-(x+i*y)*cos(z)", 2 + 1j, {"x": -1.5, "y": 2})
    assert abs(complex(*parts.parameters.values()) - p) < 1e-9
    assert "Certified" in program("double", "--function", "z*sin(z)-p*cos(z)", "--z=2+1i",
                                  "--vary", "p=-1.5+2i", "--certify").stdout
    program("double", "--function", "exp(p*z)", "--z=1", "--vary", "p=1", status=3)


def test_zeta_560_meets_eta_98():
    found = json.loads(program("double", "--a", 4e6, "--d", 0.24, "--z=0.5+888.4i", "--format",
                               "json").stdout)
    assert abs(found["parameters"]["a"]["re"] - 4213271.089) < 0.01
    assert abs(found["parameters"]["d"]["re"] - 0.24460482992) < 1e-9
    assert abs(complex(found["z"]["re"], found["z"]["im"]) - 0.493952 - 888.384249j) < 1e-6
