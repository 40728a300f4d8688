"""Formulas that people have asked for: the formula, its box, and its parameters."""
import random

LEAVER = ("-(8*r^2+4*r+9)+cfrac(-((n-1)^2+(2*r+2)*(n-1)+2*r+1)*(n^2+4*r*n+4*r^2-4),"
          "-(2*n^2+(8*r+2)*n+8*r^2+4*r+9),n,1,300)")
ROWS = {
    "legendrep": "legendrep(0.3,z) --re=-0.92:-0.91 --im=0:0",
    "hyp2f1": "hyp2f1(1/3,2/3,1,z)-1.5 --re=0.87:0.88 --im=0:0",
    "hurwitz": "hurwitz(2,z) --re=-0.2:0.2 --im=0:0",
    "polylog": "polylog(z,1) --re=0:3 --im=-1:1",
    "removable": "exp(sin(z)/z)-2 --re=-3:3 --im=-1:1",
    "graphene": "(Y+A+B)*(Y-A+B)*(Y+A-B)*(Y-A-B) --re=-100:400 --im=-100:400 "
                "--param A=1/sqrt(1+z^2) B=11.9/sqrt(11.9+z^2) "
                "Y=0.198391-0.168281i+(6.22295e-7+1.03909e-6i)*z^2",
    "zeta''": "zeta''(z) --re=0.6:3 --im=20:25",
    "dirichletl": "dirichletl(971,870,z) --re=0:1 --im=0:1",
    "acos": "acos(3*z*(z-1))-exp(z) --re=-4:2 --im=-1:2",
    "Mittag-Leffler": "sum(z^k*rgamma(1.5*k+1.5),k,0,120) --re=-120:0 --im=-5:5",
    "sharpzeta": "sharpzeta(750,2,z) --re=0:3 --im=10:48",
    "sharpzetaminus": "sharpzetaminus(750,2,z) --re=-1:2 --im=10:27",
    "q-zeta": "sum(gamma(z+r)*rgamma(z)*rgamma(r+1)/(q^(1-z-r)-1),r,0,inf) --re=0.1:2 --im=12:16 "
              "--param q=0.9",
    "partial theta": "sum(q^(n*(n+1)/2)*z^n,n,0,inf) --re=-20:20 --im=-20:20 "
                     "--param q=0.4353184958+0.1230440086i",
    "qpochhammer": "qpochhammer(z,0.5)-3 --re=-1:0 --im=-0.5:0.5",
    "jtheta": "jtheta(3,z,0.3)-0.2 --re=0:3 --im=-1:1",
    "det": "det([[z+1,exp(-z),0],[2,z^2+3,sin(z)],[exp(-z/2),1,z-2]]) --re=-3:3 --im=-3:3",
    "black hole": LEAVER + " --re=0.3:1.4 --im=-6.1:0 --param r=-i*z",
}


def tridiagonal(rows: int, diagonal: str = "2-z") -> str:
    entries = {0: diagonal, 1: "-1"}
    return "det([" + ",".join(
        "[" + ",".join(entries.get(abs(i - j), "0") for j in range(rows)) + "]"
        for i in range(rows)) + "])"


def product(x: list[int], y: list[int]) -> list[int]:
    """Of two polynomials, which are lists of coefficients from the constant one up."""
    result = [0] * (len(x) + len(y) - 1)
    for i, first in enumerate(x):
        for j, second in enumerate(y):
            result[i + j] += first * second
    return result


def mandelbrot(steps: int) -> list[int]:
    """p becomes z·p² + 1 in each step, from 1."""
    p = [1]
    for _ in range(steps):
        p = [1, *product(p, p)]
    return p


def expanded(coefficients: list[int]) -> str:
    return "".join(f"{c:+}*z^{n}" for n, c in enumerate(coefficients) if c).lstrip("+")


LONG_COEFFICIENTS = [random.Random(n).randrange(-10**70, 10**70) for n in range(257)]
LARGE_ROWS = {
    "det of 30 rows": tridiagonal(30) + " --re=0:4 --im=-1:1",
    "det of 60 rows": tridiagonal(60) + " --re=0:4 --im=-1:1",
    "det of 30 rows with a delay": tridiagonal(30, "2-z+exp(-z)") + " --re=0:5 --im=-1:1",
    "Mandelbrot 127": expanded(mandelbrot(7)) + " --disc=0,2.1",
    "Mandelbrot 255": expanded(mandelbrot(8)) + " --disc=0,2.1",
    "70 digits": expanded(LONG_COEFFICIENTS) + " --disc=0,2.1",
    "fibre": "besselj(150,z)/(z*besselj(149,z))+besselk(150,w)/(w*besselk(149,w)) "
             "--param w=sqrt(196.35^2-z^2) --re=0.1:196.3 --im=0:0",
    "sharpzeta'": "sharpzeta'(750,2,z) --re=-1:4 --im=1:46",
    "sharpzetaminus from a start": "sharpzetaminus(1e6,2,z) --start-points 14.1347i",
    "a zero on a sector's edge": "z^4-1 --disc=0,1 --angles=0:pi/2 --prove",
}

# Each built-in function, with # in the place of z.
BUILT_INS = [f"{name}(#)" for name in """exp log log2 log10 sqrt sin cos tan cot sec csc sinh cosh
    tanh coth sech csch asin acos atan asinh acosh atanh gamma rgamma loggamma digamma zeta erf erfc
    erfi airyai airybi faddeeva erfcx dawson lambertw ellipk ellipe""".split()] + [
    f"{name}(2.3,#)" for name in """besselj besseli bessely besselk hankel1 hankel2 sphbesselj
    sphbessely sphhankel1 sphhankel2 polylog expint gammaupper gammalower hyp0f1 legendrep
    legendreq""".split()] + """hurwitz(#,0.3) dirichletl(5,2,#) polygamma(2,#) hyp1f1(0.3,1.7,#)
    hyp2f1(0.3,1.1,1.7,#) hyperu(0.3,1.7,#) legendrep(2.3,0.4,#) qpochhammer(#,0.5)
    qpochhammer(#,0.5,9) qgamma(#,0.5) jtheta(3,#,0.3) sharpzeta(750,2,#)
    sharpzetaminus(750,2,#)""".split()


def with_five_zeros(call: str) -> str:
    """A job whose formula vanishes where z^5 = 1/2."""
    return (f"{call.replace('#', '0.5+1.5i+z^5/10')}-{call.replace('#', '0.55+1.5i')} "
            "--re=-1.1:1.1 --im=-1.1:1.1")
