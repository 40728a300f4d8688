#!/usr/bin/python3
"""Seeded pulses whose spectra are known in closed form, against `soliton_spectrum`.

    pulses.py [COUNT [FIRST_SEED]]

A result is wrong if it claims to be complete, and an eigenvalue is missing or false, or a number
lies outside its stated error. The exit status is 1 if any is.
"""

import collections
import math
import sys
import warnings
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

import qzeros


class Pulse(NamedTuple):
    t: np.ndarray
    q: np.ndarray
    eigenvalues: np.ndarray
    norming: np.ndarray = None
    slopes: np.ndarray = None


def sech(t, amplitude, frequency=0, shift=0, phase=0):
    """Satsuma and Yajima: a = Γ(x)²/(Γ(x + A)·Γ(x - A)), where x = 1/2 - iζ."""
    n = np.arange(math.ceil(amplitude - 0.5))
    zeta = -frequency / 2 + 1j * (amplitude - 0.5 - n)
    sizes = [math.lgamma(k + 1) + 2 * math.lgamma(amplitude - k) - math.lgamma(2 * amplitude - k)
             for k in n]
    return Pulse(t, amplitude / np.cosh(t - shift) * np.exp(1j * (frequency * t + phase)), zeta,
                 -(-1.0)**n * np.exp(-1j * ((2 * zeta + frequency) * shift + phase)),
                 -1j * (-1.0)**n * np.exp(sizes))


def solitons(zeta, norming, step):
    """By Darboux's transformation, in long doubles."""
    reach = 25 / zeta.imag.min() + 30
    t = step * np.arange(-int(reach / step), int(reach / step), dtype=np.longdouble)
    z = zeta.astype(np.clongdouble)
    waves = [np.array([np.exp(-1j * x * t), -b * np.exp(1j * x * t)]) for x, b in zip(z, norming)]
    q = 0
    for j, x in enumerate(z):
        v = waves[j] / np.sqrt((abs(waves[j])**2).sum(axis=0))
        q = q + 4 * x.imag * v[0] * v[1].conj()
        waves = [(y - x.conj()) * w - 2j * x.imag * v * (v.conj() * w).sum(axis=0)
                 for y, w in zip(z, waves)]
    kept = np.flatnonzero(abs(q) > 1e-12)
    kept = slice(kept[0], kept[-1])
    slopes = [np.prod(np.delete(x - zeta, j)) / np.prod(x - zeta.conj())
              for j, x in enumerate(zeta)]
    return Pulse(t[kept].astype(float), q[kept].astype(complex), zeta, norming, np.array(slopes))


def window(random, least=400):
    first, last = -random.uniform(24, 34), random.uniform(24, 34)
    return np.linspace(first, last, random.integers(least, 1400))


def moving(random):
    return sech(window(random), random.uniform(0.1, 9), *random.uniform(-4, 4, 3))


def near_axis(random):
    amplitude = random.integers(4) + 0.5 + random.choice([-1, 1, 1]) * 10**random.uniform(-8, -1)
    return sech(window(random, 800), amplitude, *random.uniform(-2, 2, 3))


def chirped(random):
    """A·sech(t)^(1 + iQ), after Tovbis, Venakides and Zhou."""
    t, amplitude, chirp = window(random, 800), random.uniform(1, 7), random.uniform(0, 8)
    top = math.sqrt(max(0, amplitude**2 - chirp**2 / 4)) - 0.5
    return Pulse(t, amplitude * np.cosh(t)**(-1 - 1j * chirp), 1j * np.arange(top, 0, -1))


def random_solitons(random, count):
    return (random.uniform(-2, 2, count) + 1j * random.uniform(0.25, 1.5, count),
            np.exp(random.uniform(-3, 3, count) + 2j * np.pi * random.random(count)))


def several(random):
    return solitons(*random_solitons(random, random.integers(1, 9)), random.uniform(0.02, 0.05))


def close_pair(random):
    zeta, norming = random_solitons(random, random.integers(2, 5))
    zeta[1] = zeta[0] + 10**random.uniform(-8, -1) * np.exp(2j * np.pi * random.random())
    if random.random() < 0.5:  # Nearly the pulse of a double eigenvalue.
        norming[1] = norming[0] * (1 + (zeta[1] - zeta[0]) * random.normal())
    return solitons(zeta, norming, random.uniform(0.03, 0.06))


def faint_and_fast(random):
    """A low soliton, far from the others in frequency."""
    zeta, norming = random_solitons(random, random.integers(2, 4))
    zeta[0] = random.uniform(-8, 8) + 1j * random.uniform(0.06, 0.2)
    return solitons(zeta, norming, 0.06)


def rectangle(random):
    """Its edges lie anywhere between two samples."""
    height, width = random.uniform(0.5, 3), random.uniform(1, 4)
    t = np.linspace(-3, 3, random.integers(500, 1500)) + random.uniform(0, 0.1)
    angles = [brentq(lambda x: height * width * math.sin(x) + x - math.pi * n, 0, math.pi / 2)
              for n in range(1, int(height * width / math.pi + 0.5) + 1)]
    return Pulse(t, height * (abs(t) < width / 2), 1j * height * np.cos(angles))


def spoiled(random):
    """Cut off, coarse, noisy or rounded."""
    pulse, way = (moving, several)[random.integers(2)](random), random.integers(4)
    t, q = pulse.t, pulse.q
    if way == 0:
        first, last = np.flatnonzero(abs(q) > abs(q).max() * 10**random.uniform(-6, -1))[[0, -1]]
        t, q = t[first:last], q[first:last]
    elif way == 1:
        stride = random.integers(3, 12)
        t, q = t[::stride], q[::stride]
    elif way == 2:
        q = q + 10**random.uniform(-9, -2) * random.normal(size=2 * len(t)).view(complex)
    else:
        q = np.round(q, random.integers(3, 9))
        # Rounded times that are still in equal steps would be the exact ones of another pulse.
        t = np.round(t, 5) if np.ptp(np.diff(np.round(t, 5))) > 1e-6 else t
    return pulse._replace(t=t, q=q)


KINDS = [moving, near_axis, chirped, several, close_pair, faint_and_fast, rectangle, spoiled,
         close_pair, spoiled]


def shares_of_errors(pulse, found):
    """The largest true error over the stated one: of the eigenvalues, the norming constants and
    the residues. Infinite if the lists differ."""
    if found.multiplicities.sum() != len(pulse.eigenvalues):
        return np.full(3, np.inf)
    shares, left = np.zeros(3), list(range(len(pulse.eigenvalues)))
    for j in np.repeat(np.arange(len(found.errors)), found.multiplicities):
        k = min(left, key=lambda k: abs(pulse.eigenvalues[k] - found.eigenvalues[j]))
        left.remove(k)
        its = [abs(pulse.eigenvalues[k] - found.eigenvalues[j]) / found.errors[j], 0, 0]
        if pulse.norming is not None:
            its[1] = abs(pulse.norming[k] - found.norming_constants[j]) / found.norming_errors[j]
            its[2] = (abs(pulse.norming[k] / pulse.slopes[k] - found.residues[j])
                      / found.residue_errors[j])
        shares = np.fmax(shares, its)
    return shares


def judge(seed):
    """Its kind, its verdict, and its shares."""
    kind = KINDS[seed % len(KINDS)]
    pulse = kind(np.random.default_rng(seed))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        found = qzeros.soliton_spectrum(pulse.t, pulse.q, threads=1)
    if found.result.regions["verdict"][0] != "agree":
        print(seed, kind.__name__, *found.result.census["note"])
        return kind.__name__, "incomplete", np.zeros(3)
    shares = shares_of_errors(pulse, found)
    if shares.max() > 1:
        print(seed, kind.__name__, "is WRONG:", shares)
    return kind.__name__, "wrong" if shares.max() > 1 else "right", shares


def main(count=300, first=0):
    verdicts = collections.defaultdict(collections.Counter)
    worst = collections.defaultdict(float)
    for kind, verdict, shares in map(judge, range(first, first + count)):
        verdicts[kind][verdict] += 1
        worst[kind] = np.maximum(worst[kind], shares)
    for kind, counts in verdicts.items():
        print(f"{kind:15} {dict(counts)}; true over stated errors:", worst[kind].round(3))
    return int(any(counts["wrong"] for counts in verdicts.values()))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
