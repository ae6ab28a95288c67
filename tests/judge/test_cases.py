"""Points at which derivatives mislead: kinks, poles, plateaus and flat saddles."""

from pathlib import Path

import numpy as np
import pytest
from points import at, mirrored, rescaled, unknown
from solving import named, solution_of, stated, verdict_of

FACTORS = [(1, 1), (1e-12, 1), (1e12, 1), (1, 1e-12), (1, 1e12)]
HS272 = [
    0.43406498410728855,
    0.1448278919819861,
    0.14817022745037658,
    0.0,
    292.49127741155877,
    294.0145420458502,
]


def case(name):
    return named(Path(__file__).parents[1] / "data" / "judge" / f"{name}.yaml")


@pytest.mark.parametrize(
    ("name", "x", "verdict"),
    [
        ("far-bound", [1e19], "local"),
        ("far-bound", [5e18], "inaccurate"),
        ("norm-at-zero", [1, 2], "local"),
        ("turnover", [0.3, 0.3, 0.2, 0.2], "local"),
        ("turnover", [0.4, 0.2, 0.2, 0.2], "inaccurate"),
        ("fixed-by-rounding", [0.1, 0.2, 1, 1], "local"),
        ("fixed-by-rounding", [0.1, 0.2, 5, 5], "inaccurate"),
        ("undefined-slope-at-start", [1, 0], "local"),
        ("flat-saddle", [0, 0], "saddle"),
        ("cone-tip", [0, 0, 0], "saddle"),
        ("hidden-inflection", [0, 0, 0, 0, 1e-5], "saddle"),
        ("inflection", [0, 1], "saddle"),
        ("many-saddles", [0] * 60, "saddle"),
        ("log-pole", [3 + 1e-13], "inaccurate"),
        ("timestamp", [1700000010], "local"),
        ("big-m", [10, 0], "infeasible"),
        ("big-m", [10, 1e-8], "infeasible"),
        ("big-m", [2e-10, 0], "local"),
    ],
)
def test_the_verdict_with_any_factor(name, x, verdict):
    found = [verdict_of(rescaled(case(name), *factors), x) for factors in FACTORS]
    assert [*found, verdict_of(*mirrored(case(name), x))] == [verdict] * 6


@pytest.mark.parametrize(
    ("name", "solver", "solved"),
    [
        ("norm-at-zero", "ipopt", True),
        ("norm-at-zero", "slsqp", True),
        ("turnover", "slsqp", True),
        ("big-m", "ipopt", True),
        ("big-m", "slsqp", True),
        ("hidden-inflection", "ipopt", False),
    ],
)
def test_a_solvers_answer(name, solver, solved):
    verdict = verdict_of(case(name), solution_of(solver, case(name)).x)
    assert verdict.solved == solved and verdict != "undecided"


def test_a_row_with_no_gradient_does_not_hide_the_way_down():
    assert verdict_of(case("undefined-slope-at-start"), [0, 0]) in ("inaccurate", "saddle")


@pytest.mark.parametrize("off", [10, 0.01])
def test_a_move_is_not_negligible_because_the_variable_is_large(off):
    assert verdict_of(case("timestamp"), [1700000010 - off]) == "inaccurate"


def test_a_plateau_that_ends_in_a_way_down():
    assert verdict_of(unknown(named("hs272")), HS272) == "inaccurate"


def kinked(seed, size, shrink):
    """A lasso with a diagonal design, and its minimum for `shrink` = 1: the data, shrunk by 1."""
    data = np.random.default_rng(seed).uniform(-2, 2, size).round(3)
    data[0] = 1.5
    terms = f"sum((x[i] - d[i])^2/2 + abs(x[i]) for i in 1..{size})"
    x = np.sign(data) * np.maximum(abs(data) - 1, 0)
    x[0] *= shrink
    return stated(terms, [1] * size, data={"d": data.tolist()}), x


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("size", [3, 8, 150])
def test_a_minimum_at_kinks_is_no_false_claim(seed, size):
    problem, x = kinked(seed, size, 1)
    x += 1e-11 * np.random.default_rng(seed).normal(size=size)
    assert verdict_of(problem, x) in (["local"] if size < 100 else ["local", "undecided"])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("size", [3, 8, 150])
def test_a_kink_with_a_way_down_is_refused(seed, size):
    assert verdict_of(*kinked(seed, size, 0)) == "inaccurate"


@pytest.mark.parametrize(
    ("point", "solved"),
    [
        (at([1, 1], "100*abs(x1 - x2) + x1"), False),
        (at([0, 0], "max(x1 + x2, x2 - x1, 2*x2)"), False),
        (at([0, 0], "x1^2 + x2^2 - abs(x1)/10"), False),
        (at([1, 0], "-x1 - 2*x2", "abs(x1) + abs(x2) <= 1"), False),
        (at([1, 0], "-2*x1 - x2", "abs(x1) + abs(x2) <= 1"), True),
        (at([0, 0], "sqrt(x1^2 + x2^2) + x1/2"), True),
        (at([0, 0], "sqrt(x1^2 + x2^2) + 1.2*x1"), False),
        (at([0, 0], "max(x1 + x2, x1 - x2, -x1)"), True),
    ],
)
def test_kinks(point, solved):
    verdicts = {verdict_of(*point), verdict_of(*mirrored(*point))}
    assert verdicts <= ({"local"} if solved else {"inaccurate", "saddle"})


@pytest.mark.parametrize(("tolerance", "verdict"), [(1e-8, "local"), (1e-3, "inaccurate")])
def test_multipliers_that_dwarf_the_gradient(tolerance, verdict):
    """The cam of Dolan, Moré and Munson's COPS: radii whose second differences are limited."""
    n = 400
    rows = [
        f"2*x[i - 1]*x[i + 1]*cos(t) <= x[i]*(x[i - 1] + x[i + 1]) for i in 2..{n - 1}",
        "2*x2*cos(t) <= x1*(1 + x2)",
        "2*x1*cos(t) <= 1 + x1",
        f"4*x[{n - 1}]*cos(t) <= x[{n}]*(x[{n - 1}] + 2)",
        f"-1.5*t <= x[i + 1] - x[i] <= 1.5*t for i in 1..{n - 1}",
        f"2 - x[{n}] <= 1.5*t",
    ]
    area, data = f"pi*sum(x[i] for i in 1..{n})/{n}", {"t": 2 * np.pi / 5 / (n + 1)}
    cam = stated(None, [1.5] * n, *rows, maximize=area, lower=1, upper=2, data=data)
    assert verdict_of(cam, solution_of("ipopt", cam, tolerance=tolerance).x) == verdict
