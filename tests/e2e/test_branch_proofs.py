"""--prove with --branches: what is true is proved, and what the steps miss is not."""
import pytest
from support import qzeros

UNIT = "--re=-1:1", "--im=-1:1"


def verdict(formula, sweep, *options, status=0):
    done = qzeros("run", "--function", formula, "--sweep", sweep, *options, "--branches", "-o",
                  "out.h5", "--force", status=status)
    return done.stdout + done.stderr


@pytest.mark.parametrize("formula, sweep, region, gaps", [
    ("z^2-k", "k=0.2:0.7:3", UNIT, False), ("z^2-k", "k=0.7,-0.3", UNIT, True),
    ("z+exp(-k*z)", "k=1:5:3", ("--re=-1:1", "--im=-3:3"), True),
    ("(z-k)^2/(z+0.1i-k^2)", "k=-2,0.3,2", UNIT, True),
    ("z^2-(k-0.1)^2-1e-12", "k=-0.5,0.6", UNIT, False),
    ("tan(z)-k", "k=-4,4", ("--disc=0.5,1.3",), True),
    ("z-k*(1+0.2i)", "k=0.1,3", ("--annulus=0,1,2", "--angles=-1:1"), True)])
def test_links_and_counts_are_proved(formula, sweep, region, gaps):
    said = verdict(formula, sweep, *region, "--prove")
    assert "Proved: the links" in said and ("from each event" in said) == gaps


@pytest.mark.parametrize("formula, reason", [
    ("z^2-0.25*exp(i*pi*(1+tanh(1e3*(k-0.3123))))", "does not keep to one branch"),
    ("z-5+5*exp(-(1e4*(k-0.3))^2)", "a root may be on the edge"),
    ("z-0.2+1e-30/(k-0.3)", "the proof fails")])
def test_what_the_steps_miss_fails_the_proof(formula, reason):
    assert "The links are not proved" in verdict(formula, "k=0,1", *UNIT)
    said = verdict(formula, "k=0,1", *UNIT, "--prove", status=3)
    assert reason in said and "Proved: the links" not in said
