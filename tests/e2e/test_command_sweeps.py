"""An outside program gets the value of a sweep as a third number."""
import cmath
from pathlib import Path

import mpmath
from support import call, find, position, qzeros, rows, table

DELAY = "--re=-1:1", "--im=-3:3", "--sweep", "k=1:5:3"


def solver(numbers):
    """Its f is z + exp(-k*z), and it reads so many numbers for each value."""
    Path("delay.c").write_text("""#include <complex.h>
#include <stdio.h>
int main(void) {
  double x[3] = {0, 0, 1};
  for (;;) {
    for (int i = 0; i < NUMBERS; ++i) if (scanf("%lf", x + i) != 1) return 0;
    double complex z = x[0] + I * x[1], f = z + cexp(-x[2] * z);
    printf("%.17g %.17g\\n", creal(f), cimag(f));
  }
}
""")
    call(["cc", f"-DNUMBERS={numbers}", "delay.c", "-o", "delay", "-lm"])
    return "--command", "./delay", "--command-timeout", 60


def roots(k):
    every = (complex(mpmath.lambertw(-k, n)) / k for n in range(-9, 9))
    return [z for z in every if abs(z.real) < 1 and abs(z.imag) < 3]


def are_the_roots(found):
    return len(found) == sum(len(roots(k)) for k in (1, 3, 5)) and all(
        min(abs(position(row) - z) for z in roots(float(row["value"]))) < 1e-10 for row in found)


def test_each_value_is_searched_and_starts_are_followed():
    assert are_the_roots(find(*solver(3), *DELAY))
    path = find(*solver(3), "--start-points=-0.3+1.3i", *DELAY[2:])
    assert len(path) == 3
    for k, row in zip((1, 3, 5), path):
        assert abs(position(row) - complex(mpmath.lambertw(-k)) / k) < 1e-10


def test_its_branches_cross_where_the_closed_form_does():
    qzeros("run", *solver(3), *DELAY, "--branches", "--cross", "re=0", "-o", "out.h5")
    assert are_the_roots(rows("out.h5"))
    events = table(qzeros("show", "out.h5", "--events", "--format", "csv").stdout)
    crossings = [float(row["value"]) for row in events if row["kind"] == "cross"]
    assert len(crossings) == 2 and all(abs(k - cmath.pi / 2) < 1e-9 for k in crossings)


def test_a_program_that_reads_two_numbers_is_refused():
    assert "three numbers" in qzeros("run", *solver(2), *DELAY, "-o", "out.h5", status=1).stderr
