"""Each threshold of docs/judge.md, with a point just inside it and one just outside."""

import math
from dataclasses import replace

import pytest
from points import at, mirrored, rescaled
from solving import verdict_of

from hsbench.judge.verdict import judge
from hsbench.problem.metering import meter

ZERO = {"objective": 0}


def blind(problem, x):
    """With no gradient, only the value of f can vouch for the point."""
    return replace(problem, gradient=lambda x: 1 / 0), x


# By name: the point at a given multiple of the threshold, and the verdicts inside and outside.
FEASIBILITY = {
    "lower bound": lambda k: at([-k * 1e-6], "1", lower=0),
    "upper bound": lambda k: at([k * 1e-6], "1", upper=0),
    "bound of 50": lambda k: at([50 + k * 1e-6], "1", upper=50),
    "bound of 500": lambda k: at([500 + k * 5e-6], "1", upper=500),
    "bound of 1e6": lambda k: at([1e6 + k * 1e-5], "1", upper=1e6),
    "narrow box": lambda k: at([1e-3 + k * 1e-9], "1", lower=0, upper=1e-3),
    "box narrow beside x": lambda k: at([1 + k * 1e-9], "1", lower=1 - 1e-6, upper=1),
    "small variable": lambda k: at([2e-9 + k * 2e-14], "1", upper=2e-9),
    "variable that was large": lambda k: at([-k * 5e-6], "1", lower=0, start=[500]),
    "fixed variable": lambda k: at([1 + k * 1e-6], "1", lower=1, upper=1),
    "lower limit": lambda k: at([-k * 1e-6], "1", "x1 >= 0"),
    "upper limit": lambda k: at([k * 1e-6], "1", "x1 <= 0"),
    "equality from above": lambda k: at([k * 1e-6], "1", "x1 == 0"),
    "equality from below": lambda k: at([-k * 1e-6], "1", "x1 == 0"),
    "second row": lambda k: at([k * 1e-7], "1", "x1 <= 1", "10*x1 <= 0"),
    "small row": lambda k: at([k * 1e-6], "1", "1e-12*x1 <= 0"),
    "large row": lambda k: at([k * 1e-8], "1", "1e12*x1 <= 0"),
    "row on a large variable": lambda k: at([1e6 + k * 1e-5], "1", "x1 <= 1e6"),
    "rounding": lambda k: at([1e12 + k * 2e-2], "1", "x1 <= 1e12"),
}
VALUES = {
    "f* = 0": (lambda k: at([k * 1e-6], "abs(x1)", solution=ZERO), "optimal", "inaccurate"),
    "f* = 100": (
        lambda k: at([k * 1e-4], "100 + abs(x1)", solution={"objective": 100}),
        "optimal",
        "inaccurate",
    ),
    "under f*": (lambda k: at([0], "x1^2", solution={"objective": k * 1e-6}), "optimal", "below"),
    "over f*": (lambda k: at([0], "x1^2", solution={"objective": -k * 1e-6}), "optimal", "local"),
    "listed minimum": (
        lambda k: at([k * 1e-6], "1 + abs(x1)", solution=ZERO | {"local_minima": [7, 1]}),
        "local",
        "inaccurate",
    ),
    "small f": (
        lambda k: at([1 + k * 1e-6], "1e-12*abs(x1 - 1)", start=[9], solution=ZERO),
        "optimal",
        "inaccurate",
    ),
    "small f, near start": (
        lambda k: blind(*at([1 + k * 1e-8], "1e-12*abs(x1 - 1)", start=[1.01], solution=ZERO)),
        "optimal",
        "undecided",
    ),
    "steep f beside the known x": (
        lambda k: blind(*at([1 + k * 1e-8], "1e12*abs(x1 - 1)", solution=ZERO | {"x": [1]})),
        "optimal",
        "undecided",
    ),
    "steep f beside the known x, near start": (
        lambda k: blind(
            *at([1 + k * 1e-11], "1e12*abs(x1 - 1)", start=[1.001], solution=ZERO | {"x": [1]})
        ),
        "optimal",
        "undecided",
    ),
    "rounding in f": (
        lambda k: at([1], "1e12*(x1 - 1)^2", solution={"objective": k * 1e-2}),
        "optimal",
        "below",
    ),
}
STATIONARITY = {
    "length of a step": lambda k: at([math.sqrt(k * 1e-7)], "x1^2"),
    "gain of a step": lambda k: at([math.sqrt(k * 1e-8)], "100*x1^2"),
    "gain beside f": lambda k: at([math.sqrt(k * 1e-8)], "1e4*x1^2 + 100"),
    "gain on a steep f": lambda k: at([1 + math.sqrt(k * 1e-12)], "1e12*(x1 - 1)^2"),
    "gain on a steep f, from a lower start": lambda k: at(
        [1 + math.sqrt(k * 1e-12)], "1e12*(x1 - 1)^2*(2*x1 - 1)"
    ),
    "next to no move": lambda k: at([k * 1e-8], "1e12*x1", lower=0),
    "way onto a bound": lambda k: at([k * 1e-6], "x1", lower=0, start=[1]),
    "way onto an upper bound": lambda k: at([-k * 1e-6], "-x1", upper=0, start=[-1]),
    "way onto a bound, small f": lambda k: at([k * 1e-6], "1e-9*x1", "x1 >= 0"),
    "slope of a level edge": lambda k: at(
        [0, 0], f"x1 + (1 + {k * 4e-6})*x2 + 9", "x1 + x2 >= 0", upper=2
    ),
    "flat minimum": lambda k: at([3 * (k * 1e-8) ** 0.25], "x1^4 + 1"),
}
THRESHOLDS = (
    {name: (case, "local", "infeasible") for name, case in FEASIBILITY.items()}
    | VALUES
    | {name: (case, "local", "inaccurate") for name, case in STATIONARITY.items()}
)


@pytest.mark.parametrize("name", THRESHOLDS)
def test_just_inside_and_just_outside(name):
    case, inside, outside = THRESHOLDS[name]
    for point, verdict in ((case(0.9), inside), (case(1.1), outside)):
        assert verdict_of(*point) == verdict_of(*mirrored(*point)) == verdict


@pytest.mark.parametrize("tolerance", [1e-2, 1e-4, 1e-9])
@pytest.mark.parametrize(
    "name", ["upper bound", "small row", "large row", "f* = 0", "listed minimum", "small f"]
)
def test_the_thresholds_follow_the_tolerance(name, tolerance):
    case, inside, outside = THRESHOLDS[name]
    verdicts = [verdict_of(*case(k * tolerance / 1e-6), tolerance) for k in (0.9, 1.1)]
    assert verdicts == [inside, outside]


@pytest.mark.parametrize("name", ["upper bound", "under f*"])
def test_the_tolerance_itself_is_inside(name):
    case, inside, _ = THRESHOLDS[name]
    assert verdict_of(*case(1)) == inside


@pytest.mark.parametrize(("x", "verdict"), [(0.9e15, "local"), (1.1e15, "inaccurate")])
def test_a_variable_that_has_diverged(x, verdict):
    assert verdict_of(*at([x], "1")) == verdict
    assert verdict_of(*at([10 * x], "1", start=[-10])) == verdict


@pytest.mark.parametrize(("half_gap", "solved"), [(3e-5, False), (3e-4, True)])
@pytest.mark.parametrize("factor", [1e-12, 1, 1e12])
def test_a_bound_that_cuts_the_way_down_blocks_it(half_gap, solved, factor):
    height = 1 - half_gap**2
    problem, x = at([half_gap, height], "x1", "x1^2 + x2 == 1", upper=[None, height])
    assert verdict_of(rescaled(problem, factor), x).solved == solved


@pytest.mark.parametrize(("bend", "verdict"), [(0.99, "local"), (1.01, "saddle")])
def test_curvature_of_either_sign(bend, verdict):
    assert verdict_of(*at([0, 0], "x2 + x1^2", f"x2 + {bend}*x1^2 >= 0")) == verdict
    assert verdict_of(*at([0, 0], f"x1^2 + x2^2 - 2*{bend}*x1*x2", lower=0)) == verdict


@pytest.mark.parametrize(("slope", "passes"), [(9e-11, True), (2e-10, False)])
def test_a_slope_that_differences_cannot_show(slope, passes):
    problem, x = at([0], f"1 + {slope}*x1")
    model, _ = meter(problem, problem.start, "finite")
    assert (judge(replace(problem, **vars(model)), x, 1e-6).kkt_residual <= 1e-6) == passes


@pytest.mark.parametrize(("bend", "verdict"), [(900, "inaccurate"), (4000, "local")])
def test_the_way_down_past_a_touching_limit_must_be_long_enough(bend, verdict):
    """f is back at 0 after 1/bend. It falls again beyond a rise, and that does not count."""
    f = f"x1 + {bend}*x1^2 - 1e7*x1^4"
    assert verdict_of(*at([1e-5, 1 - 1e-10], f, "x1^2 + x2 == 1", upper=1), 1e-4) == verdict


@pytest.mark.parametrize(("x", "verdict"), [(1e-8, "saddle"), (0.0, "saddle"), (0.1, "inaccurate")])
def test_the_way_to_an_inflection(x, verdict):
    assert verdict_of(*at([x], "x1^3")) == verdict_of(*at([-x], "-x1^3")) == verdict
