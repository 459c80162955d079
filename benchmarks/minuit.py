"""Fits v2, v3 and v4 with Minuit, for `benchmarks/run minuit`. Needs python3-iminuit and python3-numba.

usage: minuit.py FILE MULTIPLICITY, where FILE holds the angles as big-endian floats.
Prints the CPU time for an event in microseconds, and then each event's flow vectors.

Minuit gets its best chance: the concave parameters, harmonics that are worked out once, a compiled cost and gradient,
the Q-vector estimate as its start, the right step sizes, its fastest strategy, one Minuit object for all events, and no
HESSE: its errors are those that MIGRAD leaves.
"""

import sys
import time

import numba
import numpy as np
from iminuit import Minuit

SIZE = 6
FLOOR = 1e-12
ROUNDS = 5


@numba.njit(fastmath=True)
def prepare(phi, x):
    """Fills x with 2 cos n phi and 2 sin n phi, and returns the Q-vector estimate."""
    for i, angle in enumerate(phi):
        turn = complex(np.cos(angle), np.sin(angle))
        wave = 2 * turn
        for k in range(0, SIZE, 2):
            wave *= turn
            x[k, i] = wave.real
            x[k + 1, i] = wave.imag
    return np.array([row.mean() / 2 for row in x])


@numba.njit(fastmath=True)
def density(x, theta):
    f = np.ones(x.shape[1])
    for k in range(SIZE):
        for i in range(len(f)):
            f[i] += theta[k] * x[k, i]
    return np.maximum(f, FLOOR)


@numba.njit(fastmath=True)
def cost(x, theta):
    return -np.log(density(x, theta)).sum()


@numba.njit(fastmath=True)
def gradient(x, theta):
    inverse = 1 / density(x, theta)
    slope = np.zeros(SIZE)
    for k in range(SIZE):
        total = 0.0
        for i in range(len(inverse)):
            total -= x[k, i] * inverse[i]
        slope[k] = total
    return slope


def fit_all(events):
    x = np.empty((SIZE, events.shape[1]))
    minuit = Minuit(lambda theta: cost(x, theta), np.zeros(SIZE), grad=lambda theta: gradient(x, theta))
    minuit.errordef = Minuit.LIKELIHOOD
    minuit.strategy = 0
    step = (2 * events.shape[1]) ** -0.5
    maxima = []
    for phi in events:
        minuit.reset()
        minuit.values = prepare(phi, x)
        minuit.errors = step
        maxima.append(list(minuit.migrad().values))
    return maxima


def main(path, multiplicity):
    events = np.fromfile(path, ">f4").astype(np.float64).reshape(-1, int(multiplicity))
    seconds = []
    for _ in range(ROUNDS):
        start = time.process_time()
        maxima = fit_all(events)
        seconds.append(time.process_time() - start)
    # The fastest round, since the first one compiles.
    print(1e6 * min(seconds) / len(events))
    for theta in maxima:
        print(*theta)


if __name__ == "__main__":
    main(*sys.argv[1:])
