"""Seeded functions whose roots are known in closed form. Each kind makes a case from a Random."""
import cmath
import math
from dataclasses import dataclass
from math import pi
from random import Random
from typing import Callable

import numpy as np
from scipy import special

KINDS = {}


@dataclass
class Case:
    f: Callable
    roots: list  # Places and orders, which are negative for poles. Some may lie outside.
    options: dict
    scale: float = 1
    accuracy: float = 1e-8  # No row's error may pass scale * accuracy^(1/order).
    rounding: float = 2e-15  # Of the places above, relative.

    def depth(self, z):
        options = self.options
        if "re" in options:
            (left, right), (low, high) = options["re"], options["im"]
            return min(z.real - left, right - z.real, z.imag - low, high - z.imag)
        centre, *radii = options.get("disc") or options["annulus"]
        distance = abs(z - centre)
        depth = min(radii[-1] - distance, distance - radii[0] if len(radii) == 2 else math.inf)
        if "angles" in options:
            first, last = options["angles"]
            turn = (cmath.phase(z - centre) - first) % (2 * pi)
            depth = min(depth, distance * min(turn, last - first - turn))
        return depth - 1e-14 * (abs(centre) + radii[-1])


def kind(make):
    KINDS[make.__name__] = make
    return make


def point(draw, half=1.0):
    return complex(draw.uniform(-half, half), draw.uniform(-half, half))


def decades(draw, low, high):
    return 10 ** draw.uniform(low, high)


def square(half=1.0):
    return {"re": (-half, half), "im": (-half, half)}


def product(roots, rate=0j):
    return lambda z: math.prod((z - root) ** order for root, order in roots) * cmath.exp(rate * z)


def apart(draw, count, orders=(1,), gap=0.25, half=0.9):
    roots = []
    for _ in range(count):
        z = point(draw, half)
        if all(abs(z - other) > gap for other, _ in roots):
            roots.append((z, draw.choice(orders)))
    return roots


def scatter(z):
    """A fixed random number of size up to 1 for each point."""
    draw = Random(hash(z))
    return cmath.rect(draw.random(), draw.uniform(0, 2 * pi))


@kind
def on_the_edge(draw):
    """On sides and corners, or a hair to either side of them."""
    places = {complex(draw.choice([-1, 1]), draw.choice([-1, 1, draw.uniform(-1, 1)]))
              * draw.choice([1, 1j]) for _ in range(draw.randint(1, 5))}
    roots = [(z * (1 + draw.choice([0, 0, 1, -1]) * decades(draw, -12, -2)),
              draw.choice([1, 1, 2, 4, -1, -2])) for z in sorted(places, key=cmath.phase)]
    return Case(product(roots, point(draw, 6)), roots, square())


@kind
def sector(draw):
    """Of any angle, with roots at its tip and on its rays."""
    centre, first = point(draw, 3), draw.uniform(-4, 4)
    last = first + draw.choice([0.02, 0.5, pi / 2, pi, 4, 6.2])
    roots = [(centre + cmath.rect(draw.uniform(0.05, 1.2), draw.uniform(first - 0.1, last + 0.1)),
              draw.choice([1, 1, 2, -1])) for _ in range(6)]
    roots += [(centre, 1), (centre + cmath.rect(0.7, last - 1e-12), 1)][:draw.randint(0, 2)]
    region = draw.choice([{"disc": (centre, 1)}, {"annulus": (centre, 0.3, 1)}])
    return Case(product(roots, point(draw, 3)), roots, {**region, "angles": (first, last)})


@kind
def annulus(draw):
    """Thin or wide, round an essential singularity."""
    inner, count = draw.choice([0.02, 0.3, 0.9, 0.995]), draw.randint(1, 8)
    roots = [(cmath.rect(draw.uniform(inner, 1), draw.uniform(0, 7)), 1) for _ in range(count)]
    plain, strength = product(roots), inner * point(draw, 4)
    return Case(lambda z: plain(z) * cmath.exp(strength / z) * z ** -3, roots,
                {"annulus": (0, inner, 1)})


@kind
def line(draw):
    """A box of no height, along a wave."""
    k, phase, length = decades(draw, -1, 1), draw.uniform(0, pi), draw.choice([3, 30, 100])
    roots = [(complex((n * pi - phase) / k), 1) for n in range(-2, int(length * k / pi) + 3)]
    return Case(lambda z: cmath.sin(k * z + phase), roots, {"re": (0, length), "im": (0, 0)},
                length)


@kind
def thin_box(draw):
    """Flat but for a narrow step somewhere along it."""
    half = draw.choice([10, 60, 250])
    c, level = draw.uniform(-half, half), draw.uniform(-0.9, 0.9)
    roots = [(c + math.atanh(level) + 1j * pi * n, 1) for n in (-1, 0, 1)]
    roots += [(c + 0.5j * pi * n, -1) for n in (-1, 1)]
    return Case(lambda z: cmath.tanh(z - c) - level, roots,
                {"re": (-half, half), "im": (-0.5, draw.choice([0.5, 2]))}, half)


@kind
def relative_noise(draw):
    level, roots = decades(draw, -11, -4), apart(draw, 5, (1, 1, -1))
    plain = product(roots, point(draw, 3))
    return Case(lambda z: plain(z) * (1 + level * scatter(z)), roots,
                {**square(), "noise": draw.choice([None, level])}, accuracy=1e4 * level)


@kind
def absolute_noise(draw):
    level, k, c = decades(draw, -11, -5), draw.uniform(1, 6), point(draw, 0.5)
    roots = [(c + n * pi / k, 1) for n in range(-4, 5)]
    return Case(lambda z: cmath.sin(k * (z - c)) + level * scatter(z), roots,
                {**square(), "absolute_noise": draw.choice([None, level])}, accuracy=1e4 * level)


@kind
def smooth_bias(draw):
    """A solver's error, which only its user can know."""
    level, roots, wave = decades(draw, -9, -4), apart(draw, 3, gap=0.5), draw.uniform(0, 1)
    plain = product(roots)
    return Case(lambda z: plain(z) + level / 3 * cmath.cos(wave * z + 1), roots,
                {**square(), "absolute_noise": level}, accuracy=1e3 * level)


@kind
def rounded_output(draw):
    """A program that prints few digits."""
    digits, roots = draw.randint(6, 13), apart(draw, 4)
    plain = product(roots, point(draw, 2))

    def f(z):
        value = plain(z)
        return complex(*(float(f"{x:.{digits}e}") for x in (value.real, value.imag)))

    return Case(f, roots, square(), accuracy=10.0 ** (4 - digits))


@kind
def logarithm(draw):
    """Far beyond the doubles, and on any branch."""
    roots, rate = apart(draw, 8, (1, 1, 2, -1), 0.05), point(draw, decades(draw, 0, 3))
    bend, offset = point(draw, 5), draw.uniform(-3e3, 3e3)

    def f(z):
        return (offset + rate * z + bend * z * z + 2j * pi * int(5 * z.real)
                + sum(order * cmath.log(z - root) for root, order in roots))

    return Case(f, roots, {**square(), "log": True}, accuracy=1e-6)


@kind
def square_root_cut(draw):
    """A cut in any direction that ends inside. The other sheet has roots too."""
    end, turn = point(draw, 0.7), cmath.rect(1, draw.choice([0, pi / 2, draw.uniform(0, 7)]))
    values = [cmath.rect(decades(draw, -2, 0), draw.uniform(-pi, pi)) for _ in range(4)]
    roots = [(end + turn * w * w, 1) for w in values if w.real > 0]
    region = draw.choice([square(), {"disc": (0, 1.2)}])
    return Case(lambda z: math.prod(cmath.sqrt((z - end) / turn) - w for w in values), roots,
                {**region, "cuts": [(end, end - 9 * turn)]})


@kind
def finite_cut(draw):
    """A logarithm with both ends inside, and zeros close to its cut on both sides."""
    p, q = point(draw, 0.3) - 0.5, point(draw, 0.3) + 0.5
    values = [complex(draw.uniform(-3, 3), side * (pi - decades(draw, -9, 0))) for side in (1, -1)]
    roots = [((p - q * cmath.exp(w)) / (1 - cmath.exp(w)), 1) for w in values]
    return Case(lambda z: math.prod(cmath.log((z - p) / (z - q)) - w for w in values), roots,
                {**square(), "cuts": [(p, q)]})


@kind
def undeclared_cut(draw):
    """However weak it is, its function may not lose a zero in silence."""
    end, weight = point(draw, 0.9), decades(draw, -9, 0)
    roots = apart(draw, 3)
    plain = product(roots)
    return Case(lambda z: plain(z) * (2 + weight * cmath.sqrt(z - end)), roots, square(),
                accuracy=0.5)


@kind
def blaschke(draw):
    """Its modulus is 1 all round the disc, and each zero has a pole just outside."""
    zeros = [cmath.rect(1 - decades(draw, -6, -0.1), draw.uniform(0, 7))
             for _ in range(draw.randint(1, 12))]
    roots = [(z, 1) for z in zeros] + [(1 / z.conjugate(), -1) for z in zeros]
    return Case(product(roots), roots, {"disc": (0, 1)})


@kind
def weak_resonance(draw):
    """A smooth background with pairs of a zero and a pole."""
    roots = []
    for z, _ in apart(draw, 4):
        roots += [(z, -1), (z + cmath.rect(decades(draw, -8, -2), draw.uniform(0, 7)), 1)]
    return Case(product(roots, point(draw, 4)), roots, square())


@kind
def named_poles(draw):
    poles = apart(draw, 5, (-1, -1, -2))
    roots = poles + [(z + cmath.rect(decades(draw, -12, -1), draw.uniform(0, 7)), 1)
                     for z, _ in poles]
    named = [z for z, order in poles for _ in range(-order)]
    return Case(product(roots, point(draw, 2)), roots, {**square(), "poles": named})


@kind
def rosette(draw):
    """Zeros round a multiple pole, or poles round a multiple zero, on a growing background."""
    n, c, radius = draw.randint(3, 16), point(draw, 0.7), draw.uniform(0.1, 0.3)
    sign, rate = draw.choice([1, -1]), point(draw, 3)
    roots = [(c, -sign * n)] + [(c + cmath.rect(radius, 2 * pi * j / n), sign) for j in range(n)]
    return Case(lambda z: (1 - (radius / (z - c)) ** n) ** sign * cmath.exp(rate * z), roots,
                square())


@kind
def far_and_small(draw):
    """Any scale, and far from 0."""
    scale = decades(draw, -30, 30)
    centre = scale * point(draw, decades(draw, 0, 5))
    roots = [(centre + scale * z, order) for z, order in apart(draw, 5, (1, 1, 2, -1), 0.01, 1.1)]
    size = decades(draw, -200, 200)
    return Case(lambda z: size * math.prod(((z - r) / scale) ** order for r, order in roots), roots,
                {"disc": (centre, scale)}, scale + 1e-3 * abs(centre))


@kind
def bessel(draw):
    """Tiny near 0, where it has a zero of a high order."""
    n, right = draw.randint(0, 12), draw.uniform(10, 60)
    roots = [(complex(sign * x), 1) for x in special.jn_zeros(n, 22) for sign in (1, -1)]
    return Case(lambda z: special.jv(n, z), roots + [(0j, n)] * (n > 0),
                {"re": (draw.choice([-3, 0, 0.5]), right), "im": (draw.choice([-1, 0]), 2)}, right,
                rounding=2e-14)


@kind
def lambert(draw):
    """A chain of roots that leaves a large half disc."""
    delay, gain = draw.uniform(0.3, 5), decades(draw, -0.5, 1)
    roots = [(complex(special.lambertw(-gain * delay, n, 1e-15)) / delay, 1)
             for n in range(-12, 12)]
    return Case(lambda z: z + gain * cmath.exp(-delay * z), roots,
                {"disc": (0, decades(draw, 1, 2.5)), "angles": (-pi / 2, pi / 2), "poles": []}, 100)


@kind
def expanded_polynomial(draw):
    """Exact coefficients, whose terms cancel."""
    roots = [(complex(n), 1) for n in draw.sample(range(1, 14), draw.randint(4, 11))]
    coefficients = np.poly([z.real for z, _ in roots])
    return Case(lambda z: np.polyval(coefficients, z), roots,
                {"re": (0, 14), "im": (-draw.choice([0, 0.3, 5]), 1)}, accuracy=1e-3)


@kind
def from_a_start(draw):
    roots = apart(draw, 4, (1, 1, 1, 2))
    level = draw.choice([0, decades(draw, -13, -7)])
    plain, lift = product(roots, point(draw, 3)), draw.choice([0, 0, 1e5])
    return Case(lambda z: (lift + plain(z)) - lift + level * scatter(z), roots,
                {"start_points": [roots[0][0] + point(draw, decades(draw, -6, -1))]},
                accuracy=1e6 * max(level, 1e-16 * lift, 1e-14))


@kind
def with_derivative(draw):
    k, c, level = draw.uniform(1, 9), point(draw), decades(draw, -14, -1)
    half = 2 * math.asin(math.sqrt(level / 2))
    roots = [(c + (2 * pi * n + side * half) / k, 1) for n in range(-4, 5) for side in (1, -1)]
    return Case(lambda z: 2 * cmath.sin(k * (z - c) / 2) ** 2 - level, roots,
                {**square(), "df": lambda z: k * cmath.sin(k * (z - c))}, accuracy=1e-6)
