#!/usr/bin/python3
"""Planted curves, for --branches. Each case is a product of factors whose roots are known at every
value of p, so the judge takes nothing from the program.

    PYTHONPATH=python tests/judge/curves.py --cases 1000

A case is wrong if its result claims to be sound and is not, and unresolved if it claims nothing."""
import argparse
import collections
import sys
import warnings

import numpy as np
from numpy.polynomial import Polynomial

import qzeros

KINDS = ("visit", "graze", "avoided", "crossing", "collision", "pole", "pole crossing", "coupled")
P = Polynomial([0, 1])
LINE = 0.125  # Of Re z, for --cross.


class Case:
    """A factor is (order, c, e). It is z - c if e is None, and else (z - c)² - e, where c and e
    are polynomials in x = p - p0."""

    def __init__(self, seed):
        rng = self.rng = np.random.default_rng(seed)
        self.kind, self.is_formula = KINDS[seed // 2 % len(KINDS)], seed % 2 == 0
        self.p0 = rng.uniform(0.1, 0.9)
        self.meets = self.kind in ("crossing", "collision", "pole crossing")
        self.gap = None
        self.factors = getattr(self, self.kind.replace(" ", "_"))()
        for _ in range(rng.integers(0, 3)):
            self.factors.append((1, self.point(1.2) + self.point(1.5) * P + self.point(1) * P**2,
                                 None))
        self.slope = self.point(1.5)
        self.expanded = rng.random() < 0.5  # Then rounding blurs two roots that are close.

    def point(self, size):
        return size * complex(*self.rng.uniform(-1, 1, 2))

    def unit(self):
        return np.exp(2j * np.pi * self.rng.random())

    def power(self, low, high):
        return 10 ** self.rng.uniform(low, high)

    def visit(self):
        speed = self.power(1, 5) * self.unit()
        if self.rng.random() < 0.5:
            return [(1, self.point(0.9) + speed * P, None)]
        return [(1, self.point(0.9) + speed * 100 * P**2 + speed * self.point(0.01) * P, None)]

    def graze(self):
        side, out = self.rng.choice([1, -1, 1j, -1j]), self.rng.choice([1, -1])
        across = 1 + out * (self.power(-8, -2) - self.power(-0.5, 1.5) * P**2)
        return [(1, side * (across + 1j * (self.rng.uniform(-0.8, 0.8)
                                           + self.rng.uniform(-2, 2) * P)), None)]

    def pair(self, square):
        return [(1, self.point(0.7) + self.point(1) * P, square)]

    def avoided(self):
        half = self.power(-5, -1.5)
        self.gap = 2 * half
        return self.pair(self.unit() * (self.rng.uniform(0.5, 2) * P**2 + half**2))

    def crossing(self):
        centre = self.point(0.7)
        return [(1, centre + self.point(2) * P + self.point(1) * P**2, None) for _ in range(2)]

    def collision(self):
        return self.pair(self.unit() * self.power(-1, 0.5) * P)

    def pole(self):
        return [(order, self.point(1) + self.point(3) * P, None)
                for order in (-1, self.rng.choice([1, 2, -1, -2]))]

    def pole_crossing(self):
        (_, zero, _), (_, pole, _) = self.crossing()
        return [(1, zero, None), (-1, pole, None)]

    def coupled(self):
        """z - a + ε/(z - b): a mode that is weakly coupled to another."""
        (factor,) = self.avoided()
        _, centre, square = factor
        return [factor, (-1, centre + np.sqrt(square.coef[2]) * P, None)]

    def formula(self):
        def text(polynomial):
            return "(" + "+".join(f"({c.real!r}+({c.imag!r})*i)*(p-{self.p0!r})^{k}"
                                  if k else f"({c.real!r}+({c.imag!r})*i)"
                                  for k, c in enumerate(map(complex, polynomial.coef))) + ")"

        return f"exp({text(Polynomial([self.slope]))}*z)" + "".join(
            f"*(z-{text(c)})^({order})" if e is None else f"*((z-{text(c)})^2-{text(e)})"
            for order, c, e in self.factors)

    def callable(self):
        parts = [(int(order), [complex(x) for x in c.coef[::-1]],
                  e if e is None else [complex(x) for x in e.coef[::-1]])
                 for order, c, e in self.factors]

        def at(coefficients, x):
            total = 0
            for coefficient in coefficients:
                total = total * x + coefficient
            return total

        def f(z, p):
            value = np.exp(self.slope * z)
            for order, c, e in parts:
                centre = at(c, p - self.p0)
                if e is None:
                    value = value * (z - centre) ** order
                elif self.expanded:
                    value = value * (z * z - 2 * centre * z + (centre**2 - at(e, p - self.p0)))
                else:
                    value = value * ((z - centre) ** 2 - at(e, p - self.p0))
            return value
        return f

    def roots(self, p):
        """One row for each root, which is continuous in p, and the orders."""
        x, rows, orders = np.asarray(p, dtype=float) - self.p0, [], []
        for order, c, e in self.factors:
            if e is None:
                rows.append(c(x) + 0j)
            else:  # e is a fixed unit times a real polynomial.
                unit = e.coef[-1] / abs(e.coef[-1])
                root = np.sqrt(unit) * np.sqrt((e(x) / unit).real + 0j)
                rows += [c(x) + root, c(x) - root]
            orders += [order] * (len(rows) - len(orders))
        return np.array(rows), orders

    def changes(self, level):
        """Where a level of each root changes its sign, as (p, whether it rises, root)."""
        near = np.geomspace(1e-9, 1, 6000)
        grid = np.unique(np.concatenate([np.linspace(0, 1, 20001), self.p0 - near, self.p0 + near]))
        grid = grid[(grid >= 0) & (grid <= 1)]
        positive = level(self.roots(grid)[0]) > 0
        found = []
        for root, place in zip(*np.nonzero(np.diff(positive))):
            low, high = grid[place:place + 2]
            for _ in range(45):
                middle = (low + high) / 2
                same = (level(self.roots(middle)[0][root]) > 0) == positive[root, place]
                low, high = (middle, high) if same else (low, middle)
            found.append((low, not positive[root, place], root))
        return found

    def solve(self, count):
        f, more = (self.formula(), {}) if self.is_formula else (self.callable(),
                                                                {"vectorized": True})
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            result = qzeros.find_zeros(f, (-1, 1), (-1, 1), sweep=f"p=0:1:{count}", branches=True,
                                       cross=f"re={LINE}", threads=1, **more)
        return result, not any(one.category is qzeros.IncompleteWarning for one in said)


def depth(z):
    return 1 - np.maximum(np.abs(z.real), np.abs(z.imag))


def event_faults(case, events):
    planted = [("enter" if rises else "leave", p, root) for p, rises, root in case.changes(depth)]
    planted += [("cross", p, root) for p, _, root in case.changes(lambda z: z.real - LINE)
                if depth(case.roots(p)[0][root]) > 0]
    planted += [("meet", case.p0, 0)] * case.meets
    left = [i for i, kind in enumerate(events["kind"]) if kind != "near"]
    for kind, p, root in planted:
        z = case.roots(p)[0][root]
        # The judge's own rounding moves a grazing event by up to 1e-12.
        fits = [i for i in left if events["kind"][i] == kind
                and abs(events["value"][i] - p) <= events["error"][i] + 2e-12
                and abs(events["z"][i] - z) <= events["z_error"][i] + 1e-10
                and events["error"][i] < 1e-7]
        if fits:
            left.remove(fits[0])
        else:
            yield f"no {kind} at p = {p!r}"
    for i in left:
        yield f"a false {events['kind'][i]} at p = {events['value'][i]!r} ± {events['error'][i]}"
    if case.gap and not np.any((events["kind"] == "near")
                               & (np.abs(events["value"] - case.p0) <= events["error"] + 1e-15)
                               & (np.abs(events["gap"] / case.gap - 1) < 1e-3)):
        yield "the close approach is not listed"


def faults(case, result):
    yield from event_faults(case, result.events)
    zeros, curves = result.zeros, result.curves
    for p in result.regions["value"]:
        roots, orders = case.roots(p)
        rows = np.flatnonzero(zeros["value"] == p)
        if len(rows) != np.sum(depth(roots) >= 0):
            yield f"{len(rows)} rows at p = {p}"
        for row in rows:
            root = np.argmin(np.abs(roots - zeros["z"][row]))
            order = zeros["multiplicity"][row] * (-1 if zeros["kind"][row] == "pole" else 1)
            if abs(roots[root] - zeros["z"][row]) > zeros["error"][row] + 1e-14 \
                    or order != orders[root] or zeros["branch"][row] == 0:
                yield f"a wrong row at p = {p}"
    # All rows and points of a branch must lie on one root. A collision leaves the choice free.
    branches = np.unique(curves["branch"])
    for branch in branches:
        p, z, error = (np.concatenate([table[name][table["branch"] == branch]
                                       for table in (zeros, curves)])
                       for name in ("value", "z", "error"))
        on = np.abs(case.roots(p)[0] - z) <= error + 1e-10
        if case.meets:
            on[:, np.abs(p - case.p0) < 1e-9] = True
        for part in (p < case.p0, p >= case.p0) if case.kind == "collision" else (p == p,):
            if not on[:, part].all(axis=1).any():
                yield f"branch {branch} is not one curve"
    if len(branches) != np.sum(depth(case.roots(0)[0]) >= 0) + np.sum(
            result.events["kind"] == "enter"):
        yield "a wrong number of branches"


def judge(seed, count=3, other_count=0):
    """Gives "right", "unresolved" or "wrong", and why."""
    case = Case(seed)
    result, sound = case.solve(count)
    if not sound:
        return "unresolved", [line for line in result.summary() if line.startswith("  ")][:2]
    found = list(faults(case, result))
    if other_count:
        other, sound = case.solve(other_count)
        if not sound:
            return "unresolved", [f"with {other_count} values"]
        found += faults(case, other)
        found += [f"/{table}/{name} depends on the values" for table in ("events", "curves")
                  for name, column in getattr(result, table).items()
                  if list(map(str, column)) != list(map(str, getattr(other, table)[name]))]
    return ("wrong" if found else "right"), found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=100)
    parser.add_argument("--first", type=int, default=0, help="seed")
    parser.add_argument("--compare", type=int, default=25, metavar="N",
                        help="run every N-th case with 300 values too")
    arguments = parser.parse_args()
    tally = collections.Counter()
    for seed in range(arguments.first, arguments.first + arguments.cases):
        verdict, why = judge(seed, 3, 300 * (seed % arguments.compare == 0))
        tally[verdict] += 1
        if verdict != "right":
            case = Case(seed)
            print(seed, case.kind, "formula" if case.is_formula else "callable", verdict, why[:3],
                  flush=True)
    print(", ".join(f"{tally[verdict]} {verdict}" for verdict in ("right", "unresolved", "wrong")))
    return tally["wrong"] > 0 or tally["right"] < 0.97 * arguments.cases


if __name__ == "__main__":
    sys.exit(main())
