"""Problems of the NLEVP collection (Betcke, Higham, Mehrmann, Schröder and Tisseur;
github.com/ftisseur/nlevp), restated from their definitions. The sizes, discs and counts are those
of the comparison of solvers in G. M. Negri Porzio's thesis."""

import numpy as np
import scipy.sparse as sp
from numpy import cos, cosh, exp, pi, sin, sinh, sqrt, tan


def band(n, side, middle):
    return sp.diags([side, middle, side], [-1, 0, 1], (n, n), dtype=float).toarray()


def corner(n):
    return np.diag(np.arange(n) == n - 1).astype(float)


def nep1(z):
    """Güttel and Tisseur."""
    return [[exp(1j * z * z), 1], [1, 1]]


def nep2(z):
    """Asakura, Sakurai, Tadano, Ikegami and Kimura."""
    e = exp(z) - 7
    return [[2 * e + cos(z), (z * z - 1) * sin(z) + 2 * (e + 14) * cos(z), 2 * e],
            [(z + 3) * e, sin(z) + (z + 3) * e * cos(z), (z + 3) * e],
            [e, e * cos(z), e]]


def time_delay(z):
    """Jarlebring and Michiels. ±3πi are double and defective."""
    now = np.array([324 * pi**2 * (5 * pi + 4) / 5, 9 * pi**2 * (13 + 5 * pi), 26 * pi + 12.8])
    late = np.array([8.1 * pi**2 * (25 * pi**2 + 40 * pi + 32), 45 * pi**2,
                     22.5 * pi**2 + 26 * pi + 12.8])
    return np.array([[0, 1, 0], [0, 0, 1], -(now + late * exp(-z)) / (8 + 5 * pi)]) - z * np.eye(3)


def time_delay2(z):
    """Michiels and Niculescu."""
    return np.array([[z + 5, -1], [-2, z + 6]]) + exp(-z) * np.array([[2, -1], [-4, 1]])


def neuron_dde(z):
    """Shayer and Campbell, with both couplings 1, as the collection's code has them."""
    own = z + 0.5 + exp(-0.01 * z)
    return [[own, -exp(-z)], [-exp(-z), own]]


def buckling_plate(z):
    """From Melina Freitag. It has poles."""
    f = z * (1 - 2 * z / tan(2 * z)) / (tan(z) - z)
    g = z * (2 * z / sin(2 * z) - 1) / (tan(z) - z)
    return [[f + 10, g, 2], [g, f + 4, 2], [2, 2, 8]]


def square_root(z):
    """Elsworth and Güttel."""
    return np.kron([[0, 1], [-1, 0]], band(10, -10, 20)) + (4 - sqrt(z)) * np.eye(20)


def loaded_string(z, n=100):
    """Solov'ev."""
    stiffness, mass = band(n, -1, 2) - corner(n), band(n, 1, 4) - 2 * corner(n)
    return n * stiffness - z * mass / (6 * n) + z / (z - 1) * corner(n)


BEAM = band(100, -1, 2)
BEAM[-1, -2:] = 100, -100


def clamped_beam_1d(z):
    """Van Beeumen, Jarlebring and Michiels."""
    return BEAM + z * np.eye(100) - exp(-z) * corner(100)


J, K = np.mgrid[1:201, 1:201]
HADELER = (201 - np.maximum(J, K)) * J * K, 200 * np.eye(200) + 1 / (J + K)


def hadeler(z):
    return (exp(z) - 1) * HADELER[0] + z * z * HADELER[1] - 100 * np.eye(200)


def bent_beam(z, length=23.5, bending=38.92e3, mass=1.833e-4, torsion=4.93e4):
    """Jain, Singhal and Huseyin."""
    a, b = (mass / bending)**0.25 * sqrt(z), sqrt(mass / torsion) * z
    x, y, m, t = a * length, b * length, bending * a * a, torsion * b
    cp, cm, sp_, sm = cosh(x) + cos(x), cosh(x) - cos(x), sinh(x) + sin(x), sinh(x) - sin(x)
    return [[cm, sm, -cp, -sp_, 0, 0], [0, 0, a * sm, a * cp, sin(y), 0], [sm, cp, sp_, cm, 0, 0],
            [0, 0, m * cm, m * sm, -t * cos(y), 0], [m * cp, m * sp_, 0, 0, 0, t * sin(y)],
            [a * sp_, a * cm, 0, 0, 0, -cos(y)]]


NODES, WEIGHTS = np.polynomial.legendre.leggauss(24)


def distributed_delay1(z):
    """Jarlebring, Michiels and Meerbergen."""
    memory = WEIGHTS @ (exp(z * (NODES - 1) / 2) * (exp(NODES**2 / 4) - exp(0.25))) / 2
    return (np.array([[2.5, 2.8, -0.5], [1.8, 0.3, 0.3], [-2.3, -1.4, 3.5]]) - z * np.eye(3)
            + exp(-z) * np.array([[1.7, 0.7, -0.3], [-2.4, -2.1, -0.2], [2, 0.7, 0.4]])
            + memory * np.array([[1.4, -1.3, 0.4], [1.4, 0.7, 1], [0.6, 1.6, 1.7]]))


def schrodinger_abc(z, n=10):
    """From the first tutorial of NEP-PACK (Jarlebring, Bennedich, Mele, Ringh and Upadhyaya)."""
    h, k = 1 / (n - 1), sqrt(z + 10)
    matrix = band(n, 1, -2) / h**2 - np.diag(1 + sin(12.5 * pi * h * np.arange(n)) + z)
    matrix[-1, -3:] = 7 * np.sinc(7j * k / pi) * np.array([0.5, -2, 1.5]) / h + [0, 0, cosh(7 * k)]
    return matrix


X, Y = (pi / 10 * np.mgrid[1:10, 1:10]).reshape(2, -1)
LAPLACIAN = sp.kronsum(band(9, 1, -2), band(9, 1, -2)).toarray() * (10 / pi)**2


def pdde_symmetric(z):
    """From Fei Xue."""
    return LAPLACIAN + np.diag((sin(X) * sin(Y))**2 - z + exp(-2 * z) * (sin(X + Y) + 1.31))


# The centre and the radius of the disc, and the count with multiplicities.
PROBLEMS = {
    nep1: (0, 3, 6), time_delay: (0, 15, 8), time_delay2: (0, 15, 11), neuron_dde: (0, 15, 11),
    buckling_plate: (11, 9, 12), square_root: (10 + 50j, 50, 3), loaded_string: (362, 358, 9),
    clamped_beam_1d: (0, 10, 101), hadeler: (-30, 11.5, 14), nep2: (0, 2, 4),
    bent_beam: (60, 30, 2), distributed_delay1: (0, 2, 2), schrodinger_abc: (-10, 5, 6),
    pdde_symmetric: (0, 2, 59)}
