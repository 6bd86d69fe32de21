#!/usr/bin/env python3
"""Prints special.tsv: calculator lines, and their true values as mpmath computes them."""

from collections.abc import Callable, Iterable
from itertools import product

import mpmath as mp

mp.mp.dps = 60


def table(word: str, function: Callable[..., mp.mpf], cases: Iterable[tuple[float, ...]]) -> None:
    for operands in cases:
        value = mp.re(function(*map(mp.mpf, operands)))
        if 1e-300 < abs(value) < 1.7e308:
            print(*operands, f"{word}\t{float(value)!r}")


def lower_gamma(x: mp.mpf, a: mp.mpf) -> mp.mpf:
    with mp.workdps(400):
        return 1 - upper_gamma(x, a)


def upper_gamma(x: mp.mpf, a: mp.mpf) -> mp.mpf:
    return mp.gammainc(a, x, mp.inf, regularized=True)


def g1(y: mp.mpf) -> mp.mpf:
    with mp.workdps(20):
        scaled = lambda t: mp.besselk(mp.mpf(5) / 3, y + t) * mp.exp(y)
        return y * mp.exp(-y) * mp.quad(scaled, [0, *(10.0**k for k in range(-8, 3))])


def inverse_fq(f: mp.mpf) -> mp.mpf:
    guess = f / 2 + mp.cbrt(f)
    return mp.hypot(1, mp.findroot(lambda p: 2 * (p - mp.atan(p)) / f - 1, (guess, guess * 1.01)))


table("erf", mp.erf, product([-3, 1e-200, 1e-5, 0.5, 2, 6]))
table("erfc", mp.erfc, product([-3, 1e-5, 0.9, 6, 15, 26]))
table("lngam", mp.loggamma, product([-100.5, -0.5, 1e-20, 1.000001, 1.5, 1.999999, 10, 1e15]))
for word, function in [("Jn", mp.besselj), ("Yn", mp.bessely)]:
    cases = product([1e-5, 2.5, 30, 1000, 1e8], [-3, 0, 1, 20, 150])
    table(word, lambda x, n: function(n, x), cases)
for word, function in [("BesIn", mp.besseli), ("BesKn", mp.besselk)]:
    cases = product([1e-100, 1e-5, 0.7, 2, 15, 100, 680], [0, 0.3, 1, 2.5, 20, 49.5, 150, 700])
    table(word, lambda x, n: function(n, x), cases)
for word, function in [("cei1", mp.ellipk), ("cei2", mp.ellipe)]:
    table(word, lambda k: function(k * k), product([-0.5, 0, 1e-9, 0.8, 0.999999, 1 - 1e-15]))
for word, function in [("gamP", lower_gamma), ("gamQ", upper_gamma)]:
    table(word, function, product([1e-8, 0.5, 4, 12, 80, 260, 650], [1e-6, 0.5, 10, 50, 250]))
    table(word, function, [(500, 1000), (1500, 1000), (9000, 1e4), (1.01e4, 1e4), (7000, 5000)])
    table(word, function, [(1614.7, 2988.6), (5270.3, 2899.6), (995_000, 1e6), (1_005_000, 1e6)])
table("poiSL", lambda n, mean: lower_gamma(mean, n), product([1, 5, 260], [1e-9, 2.5, 250]))
shapes = [(0.5, 0.5), (2, 3), (0.01, 20), (50, 0.5), (100, 120)]
shapes += [(1000, 1000), (5000, 0.5), (3, 4000), (1e5, 2)]
cases = ((x, a, b) for x in [1e-10, 0.001, 0.3, 0.49, 0.9, 0.9999] for a, b in shapes)
table("betai", lambda x, a, b: mp.betainc(a, b, 0, x, regularized=True), cases)
negative = [-0.3678794411714, -0.36787944, -0.3678, -0.36, -0.2, -1e-5, -1e-200]
table("LambertW0", mp.lambertw, product([*negative, 1e-200, 1e-9, 0.01, 2, 1e5, 1e300]))
table("LambertWm1", lambda x: mp.lambertw(x, -1), product(negative))
table("G1y", g1, product([1e-8, 0.001, 0.3, 1, 10, 100, 600]))
table("InvFq", inverse_fq, product([1e-20, 1e-9, 0.001, 0.5, 3, 100, 1e12]))
table("qlfun", lambda x: x * mp.hyp2f2(1, 1, 2, 2, x), product([1e-30, 0.01, 2, 30, 200, 690]))
for word in ["sinh", "cosh", "tanh"]:
    table(word, getattr(mp, word), product([-710, -25, 1e-200, -1e-9, 0.3, 5, 19]))
table("asinh", mp.asinh, product([-1e200, -3, 1e-200, -1e-9, 2e9]))
table("acosh", mp.acosh, product([1.000000001, 3, 2e9, 1e200]))
table("atanh", mp.atanh, product([-0.999999999, 1e-200, -1e-9, 0.3]))
