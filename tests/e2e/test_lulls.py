"""Infinite sums and products whose terms fall, and rise again."""
import math

import mpmath
import pytest
from support import find, position, qzeros


@pytest.mark.parametrize("formula, box, exact", [
    ("sum(z^n*gamma(-500.5)/gamma(n-500.5),n,0,inf)", ("138:139.5", "-0.1:0.1"),
     {138.872074972089: 1}),
    ("prod(1-z*exp(-(n-50)^2),n,0,inf)", ("0:3", "-1:1"), {1: 1, math.e: 2}),
    ("sum(z^n*rgamma(n+1),n,-40,inf)-2", ("0:1", "-1:1"), {math.log(2): 1}),
    ("z-3+sum(2^(-40*n)+exp(-1000*(n-333)^2),n,1,inf)", ("1:4", "-1:1"), {2 - 2**-40: 1}),
    ("z-3+sum(2^(-40*n)+exp(-(n^2-6400)^2),n,1,inf)", ("1:4", "-1:1"), {2 - 2**-40: 1}),
    ("sum(2^(-60*n)+exp(-9*(n-z)^2),n,1,inf)-0.5", ("70.1:70.4", "-0.1:0.1"),
     {float(mpmath.findroot(lambda x: sum(mpmath.exp(-9 * (n - x)**2) for n in range(65, 76)) - 0.5,
                            70.28)): 1}),
    ("z-sum(exp(-n/10+100*cos(n/16)-100),n,0,inf)", ("2:3", "-1:1"),
     {math.fsum(math.exp(-n / 10 + 100 * math.cos(n / 16) - 100) for n in range(999)): 1}),
    ("z-sum(0.9^n*cos(n/60)^100,n,0,inf)", ("5:6", "-1:1"),
     {math.fsum(0.9**n * math.cos(n / 60)**100 for n in range(999)): 1}),
    ("z-3+sum(2^(-40*n)+exp(-1500)*1500^n*rgamma(n+1),n,1,inf)", ("1:4", "-1:1"), {2 - 2**-40: 1}),
    ("z-3+sum(2^(-40*n)+exp(-200)*200^n*rgamma(n+1),n,1,inf)", ("1:4", "-1:1"), {2 - 2**-40: 1})])
def test_a_lull_does_not_end_a_sum(formula, box, exact):
    found = find("--function", formula, f"--re={box[0]}", f"--im={box[1]}")
    assert [int(row["multiplicity"]) for row in found] == list(exact.values())
    assert [position(row) for row in found] == pytest.approx(list(exact), rel=1e-13)


def test_a_lull_that_is_too_long_leaves_the_place_unsearched():
    done = qzeros("run", "--function", "z-3+sum(2^(-40*n)+exp(-(n-1e6)^2),n,1,inf)", "--re=1:4",
                  "--im=-1:1", "-o", "out.h5", status=3)
    assert "not searched" in done.stdout
