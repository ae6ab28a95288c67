"""Verdicts on functions and variables of any size, and beside limits that only touch."""

from pathlib import Path

import pytest
from points import at, mirrored, rescaled, unknown
from solving import named, verdict_of

from hsbench.judge.verdict import judge

FACTORS = [(1, 1), (1e-12, 1), (1e12, 1), (1, 1e-12), (1, 1e12)]
ZERO = {"objective": 0}
CUSP = "(1 - x1)^3 - x2 >= 0"


def case(name):
    return named(Path(__file__).parents[1] / "data" / "judge" / f"{name}.yaml")


def verdicts(problem, x, tolerance=1e-6):
    return {verdict_of(rescaled(problem, *factors), x, tolerance) for factors in FACTORS}


@pytest.mark.parametrize("t", [0, 1e-9, 1e-7, 1e-5, 6e-5, 1e-3, 1e-2, -1e-5])
def test_tangent_bound(t):
    for factors in FACTORS:
        assert not judge(rescaled(case("tangent-bound"), *factors), [t, 1 - t**2], 1e-6).solved_at


def test_tangent_bound_has_one_minimum():
    assert verdicts(case("tangent-bound"), [-1, 0]) == {"local"}
    assert "only touch" in judge(case("tangent-bound"), [1e-5, 1 - 1e-10], 1e-4).reason


def test_the_way_onto_a_touching_bound_is_measured_along_the_parabola():
    judgement = judge(case("tangent-bound"), [1e-5, 1 - 1e-10], 1e-6)
    assert judgement.kkt_residual == pytest.approx(1e-5, rel=0.01)


def test_small_objective():
    problem = case("small-objective")
    assert verdicts(problem, problem.start) == {"inaccurate"}
    assert verdicts(problem, [1, 2]) == {"optimal"}
    assert verdicts(unknown(problem), [1, 2]) == {"local"}


def test_small_row():
    problem = case("small-row")
    assert verdicts(problem, problem.start, 1e-2) == {"infeasible"}
    assert (verdicts(problem, [5]), verdicts(problem, [6])) == ({"local"}, {"inaccurate"})


def test_many_rows():
    problem = case("many-rows")
    assert verdict_of(problem, problem.start) == "inaccurate"
    judgement = judge(problem, [0.5**0.5] * 2, 1e-4)
    assert judgement.verdict == "local"


def test_the_reason_names_the_worst_violation():
    reasons = [judge(case("small-row"), [x], 1e-6).reason for x in (1, 103)]
    assert reasons == [
        "Constraint c1 is violated by 8e-09, which is 0.88 of its size.",
        "A bound on x1 is violated by 3.",
    ]


T = 1e-7
HS108 = [1, 0.6, 0, 1, 0, 0.6, 0, 0.6, 0.6]
POINTS = {
    "optimal": {
        "cusp": at([1 - 1e-7, 0], "(x1 - 2)^2 + x2^2", CUSP, lower=0, solution={"objective": 1}),
        "cusp at 0": at([1 - 1e-9, 0], "1 - x1", CUSP, lower=0, solution=ZERO | {"x": [1, 0]}),
        "start at the minimum": at([1e-9, 1e-9], "x1^2 + x2^2", solution=ZERO),
        "vertex": at([1e-9, 1e-9], "x1 + x2", lower=0, solution=ZERO),
        "terms that cancel": at([1 + 1e-9], "x1^2 - 2*x1 + 1", solution=ZERO),
    },
    "local": {
        "row with no gradient": at([1e-9, 1], "(x2 - 1)^2", "x1^2 <= 0"),
        "complementarity": at([1e-9, 1e-9], "x1 + x2", "x1*x2 == 0", lower=0),
        "rounding": at([0.1, 0.2], "x1 + x2", "x1 + x2 == 0.3"),
        "rounding of large terms": at([1e12 + 0.1, 1e12], "1", "x1 - x2 == 0.1"),
        "rounding among fixed variables": at([0.1], "1", "3*x1 - 0.3 == 0", lower=0.1, upper=0.1),
        "terms that cancel on the diagonal": at([1e-9, 0], "x1^2", "x1 == x2"),
        "tiny start": at([1e-9, 1], "x1^2 + (x2 - 1)^2", start=[1e-8, 0]),
        "tiny lower bound": at([0, 1], "x1 + (x2 - 1)^2", lower=[1e-9, None]),
        "another minimum": at([1], "(x1^2 - 1)^2 + (2 + 3*x1 - x1^3)/400", solution=ZERO),
        "narrow corner": at([0, 0], "x1", "x2 <= 1e-4*x1", "x2 >= 0"),
    },
    "infeasible": {
        "beside a pole": at([1e-9], "1", "1/x1 <= 2", start=[1]),
        "beside log's pole": at([1e-9], "1", "log(x1) >= 0", start=[1]),
        "infinite slope": at([0], "1", "sqrt(x1) >= 1", lower=0),
        "no slope": at([0], "1", "x1^2 >= 1"),
        "nanoseconds against a bound": at([1e-8], "-x1", upper=2e-9),
        "nanoseconds in a row": at([1e-8], "-x1", "x1 <= 2e-9"),
        "nanoseconds squared": at([5e-9], "-x1", "(1e9*x1)^2 <= 1"),
        "pole on the bound": at([1e-3], "1", "1e-12/(x1 + 1e-20) <= 9.99e-10", lower=0, start=[1]),
        "big M": at([1, 0], "1", "x1 <= 1e6*x2", lower=0),
    },
    "inaccurate": {
        "nanoseconds": at([0], "(1e9*x1 - 1)^2"),
        "far start": at([5], "(x1 - 1)^2", start=[1e4], solution=ZERO),
        "steep in another variable": at([0, 2], "1e4*x1 + (x2 - 3)^2", lower=0, solution=ZERO),
        "f that grows very fast": at([1.1], "cosh(20*(x1 - 1)) - 1", start=[2], solution=ZERO),
    },
    "inaccurate or saddle": {
        "touching row": at([T, 1 - T**2], "x1 + 100", "x1^2 + x2 >= 1", "x2 <= 1"),
        "touching from outside": at([1e-5, 1], "x1", "x1^2 + x2 == 1", upper=1),
        "touching a circle": at([1e-6, 1 - 5e-13], "x1", "x1^2 + x2^2 == 1", upper=1),
        "touching, and steep elsewhere": at(
            [T, 1 - T**2, 0], "x1 + 1e4*x3", "x1^2 + x2 == 1", "x2 <= 1", "x3 >= 0"
        ),
        "touching twice": at(
            [T, 1 - T**2] * 2, "x1 + x3", "x1^2 + x2 == 1", "x3^2 + x4 == 1", "x1 == x3", upper=1
        ),
        "touching a sharp bend": at([1e-8, 1 - 1e-11], "x1", "1e5*x1^2 + x2 == 1", upper=1),
        "touching a flat bend": at([1e-2, 1 - 1e-8], "x1", "x1^4 + x2 == 1", upper=1),
        "beside a crossing": at([1e-9, 1e-9], "-x1 - x2", "x1*x2 <= 0", lower=0),
        "beside a relaxed crossing": at([1e-5, 1e-5], "-x1 - x2", "x1*x2 <= 1e-10", lower=0),
        "beside a crossing off the axes": at([1e-5, 0], "-x1", "x1^2 - x2^2 <= 1e-10"),
        "row whose gradient vanishes": at([T], "x1", "x1^2 >= 0"),
        "product whose gradient vanishes": at([T, T], "x1 + x2", "x1*x2 >= 0"),
    },
    "saddle": {
        "large unit at zero": (rescaled(unknown(named("hs033")), units=1e6), [0, 0, 2e6]),
        "hs108, a row with no gradient": (unknown(named("hs108")), HS108),
    },
}


@pytest.mark.parametrize(
    ("verdict", "name"), [(verdict, name) for verdict in POINTS for name in POINTS[verdict]]
)
def test_a_factor_on_f_or_on_the_rows_changes_no_verdict(verdict, name):
    point = POINTS[verdict][name]
    assert verdicts(*point) | {verdict_of(*mirrored(*point))} <= set(verdict.split(" or "))


@pytest.mark.parametrize("name", POINTS["inaccurate or saddle"])
def test_a_loose_tolerance_lets_no_touching_limit_block_the_way_down(name):
    assert judge(*POINTS["inaccurate or saddle"][name], 1e-6).solved_at == []


def test_a_touching_limit_among_many_narrow_corners():
    f = "x1 + sum(x[2*i + 1] for i in 1..12)"
    corners = ["x[2*i + 2] <= x[2*i + 1]/10 for i in 1..12", "x[2*i + 2] >= 0 for i in 1..12"]
    point = at([1e-5, 1 - 1e-10] + [0] * 24, f, "x1^2 + x2 == 1", *corners, upper=1)
    for each in (point, mirrored(*point)):
        assert "only touch" in judge(*each, 1e-4).reason


def test_a_large_variable_whose_best_value_is_zero():
    problem, x = at([100], "(x1/1e6)^2", start=[1e6], solution=ZERO | {"x": [0]})
    assert verdict_of(problem, x) == "optimal"
    assert verdict_of(*at([1e-2], "1", "x1/1e6 <= 0", start=[1e6])) == "local"


def test_running_far_off_does_not_excuse_a_violation():
    assert verdict_of(*at([1e9, 1e9], "1", "x1 - x2 >= 1")) == "infeasible"


def test_a_small_factor_on_a_maximized_f():
    problem, _ = at([0], None, maximize="1e-12*(3 - (x1 - 1)^2)", solution={"objective": 3e-12})
    assert [verdict_of(problem, [x]) for x in (1, 1.1)] == ["optimal", "inaccurate"]
