#!/usr/bin/python3
"""Whatever `qzeros run --prove` writes, `qzeros verify` must pass.

    round_trip.py [CASES OF EACH KIND [SEED [KIND...]]]

Jobs with the sharp q-zeta are verified by its series too. That may be undecided from Im k = 300
up, but must never call anything false. QZEROS names the program.
"""
import csv
import math
import os
import subprocess
import sys
import tempfile
import time
from random import Random

SERIES_HEIGHT = 300
HIGHEST_SERIES = 700  # Above this, a row takes minutes.


def decimal(draw, low, high):
    """Evenly spread in the logarithm."""
    return f"{math.exp(draw.uniform(math.log(low), math.log(high))):.4g}"


def window(draw, a, d, lowest, height, re):
    """Gives the options, and the top."""
    top = math.sqrt(2 * math.pi * float(a) / float(d))
    low = draw.uniform(min(lowest, top / 2), max(top - height - 1, top / 2))
    end = low + height
    return ["--a", a, "--d", d, f"--re={re(low)}", f"--im={low:.3f}:{end:.3f}"], end


def more(draw):
    return draw.choice([[], [], ["--digits", str(draw.choice([5, 20, 40]))]])


def plain(draw):
    return ["--a", decimal(draw, 100, 400), "--d", decimal(draw, 1.8, 6), *more(draw)], 40


def crowded(draw):
    job, top = window(draw, decimal(draw, 30, 100), decimal(draw, 0.08, 0.3), 20, 2,
                      lambda low: "{:.2f}:{:.2f}".format(x := draw.uniform(0, low), x + 4))
    return job + more(draw), top


def middle(draw):
    job, top = window(draw, decimal(draw, 2e3, 3e4), "2", 60, 3, lambda _: "-1:14")
    return job + more(draw), top


def high(draw):
    job, top = window(draw, decimal(draw, 5e4, 1e9), decimal(draw, 1, 4), 300, 3, lambda _: "-1:14")
    return job + more(draw), top


def round_region(draw):
    c = f"({draw.uniform(-2, 2):.3f}+{draw.uniform(0.1, 2):.3f}*i)"
    formula = draw.choice([f"sin(z)-{c}", f"(z-{c})^2*(z^3-2)/(z+0.7)", f"z*exp(z)-{c}",
                           f"besselj(2,z)-{c}/9", f"tan(z)-{c}*z-1", f"rgamma(z)-{c}"])
    centre, radius = f"{draw.uniform(-1, 1):.3f}{draw.uniform(-1, 1):+.3f}i", draw.uniform(2, 6)
    region = draw.choice([f"--disc={centre},{radius:.3f}", f"--annulus={centre},0.61,{radius:.3f}"])
    first = draw.uniform(-3, 3)
    angles = draw.choice([[], [f"--angles={first:.3f}:{first + draw.uniform(0.5, 6):.3f}"]])
    return ["--function", formula, region, *angles, *more(draw)], None


def q_function(draw):
    q, c = f"{draw.uniform(0.1, 0.7):.3f}", f"{draw.uniform(0.1, 2):.3f}"
    formula = draw.choice([f"qpochhammer(z,{q})-{c}", f"jtheta(3,z,{q})-{c}",
                           f"qgamma(z,{q})-{c}", f"qpochhammer(z,{q},7)-{c}*z"])
    return ["--function", formula, "--re=0.13:3.1", "--im=-1.1:1.2", *more(draw)], None


def sharp_formula(draw):
    formula = f"sharpzeta({decimal(draw, 100, 1000)},2,z)-{draw.uniform(0, 0.1):.3f}"
    return ["--function", formula, "--re=-0.5:1.7", "--im=13.1:15.3"], 15.3


KINDS = {kind.__name__: kind for kind in (plain, crowded, middle, high, round_region, q_function,
                                          sharp_formula)}


def fault_of(program, job, top):
    """Empty if there is none. `top` is the highest Im k, or None without a series."""
    def call(*words):
        return subprocess.run([program, *words], capture_output=True, text=True, cwd=folder)

    with tempfile.TemporaryDirectory() as folder:
        run = call("run", *job, "--prove", "--threads=1", "-o", "out.h5")
        if run.returncode not in (0, 3):
            return run.stderr
        checked = call("verify", "out.h5", "--threads=1")
        if checked.returncode != 0:
            return checked.stdout + checked.stderr
        if top is None or top > HIGHEST_SERIES:
            return ""
        rows = list(csv.DictReader(call("show", "out.h5", "--format=csv").stdout.splitlines()))
        checks = [["out.h5"]]
        if job[0] == "--a" and job[4:5] and job[4].startswith("--re"):
            # A count by the series takes minutes there, so it is of a tiny box round one zero.
            checks = [["out.h5", f"--rows=1:{min(len(rows) - 1, 3)}"]] if len(rows) > 1 else []
            if rows and top < SERIES_HEIGHT:
                x, y = float(rows[-1]["re"]), float(rows[-1]["im"])
                call("run", *job[:4], f"--re={x - 0.01}:{x + 0.02}", f"--im={y - 0.02}:{y + 0.01}",
                     "--prove", "-o", "tiny.h5")
                checks.append(["tiny.h5"])
        for words in checks:
            checked = call("verify", *words, "--threads=1", "--method=series")
            if checked.returncode != 0 and (top < SERIES_HEIGHT or "FAILS" in checked.stdout):
                return "by the series: " + checked.stdout + checked.stderr
    return ""


def main():
    count, seed = int((sys.argv[1:] or [3])[0]), (sys.argv[2:] or ["1"])[0]
    program, faults = os.path.abspath(os.environ.get("QZEROS", "build/qzeros")), 0
    for kind in sys.argv[3:] or KINDS:
        began, before = time.monotonic(), faults
        for n in range(count):
            job, top = KINDS[kind](Random(f"{seed}/{kind}/{n}"))
            if fault := fault_of(program, job, top):
                faults += 1
                print(*job, "\n", fault, flush=True)
        print(f"{kind:14} {count} cases, {faults - before} fail; {time.monotonic() - began:.0f} s",
              flush=True)
    return faults > 0


if __name__ == "__main__":
    sys.exit(main())
