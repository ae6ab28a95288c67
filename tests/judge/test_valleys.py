"""Points from which f falls only along a curve."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from solving import named, stated, verdict_of

from hsbench.judge.verdict import judge

NARROW = "(x2 - x1^2)^2 + 1e-6*(1 - x1)^2"


def test_a_point_just_off_the_floor_far_from_the_minimum_is_not_solved():
    found = judge(named("hs210"), [-4.320920716177717, 18.66998436644464], 1e-6)
    assert found.verdict == "inaccurate"


@given(st.floats(-5, -2), st.floats(-4e-4, 4e-4), st.sampled_from([1, 1e6, 1e12]))
def test_no_point_along_the_valley_passes(x1, off, factor):
    problem = stated(f"{factor}*({NARROW})", [-1.2, 1])
    assert not verdict_of(problem, [x1, x1**2 + off]).solved


def test_a_valley_on_a_curved_constraint():
    problem = stated("x3 + 1e-6*(1 - x1)^2", [-1.2, 1, 1], "x3 >= (x2 - x1^2)^2")
    assert not verdict_of(problem, [-4, 16 - 3e-4, 9e-8]).solved
    assert verdict_of(problem, [1, 1, 0]) == "local"


def test_peanos_surface_has_no_minimum_at_the_origin():
    assert not verdict_of(stated("(x2 - x1^2)*(x2 - 2*x1^2)", [1, 1]), [0, 0]).solved


@pytest.mark.parametrize(("tilt", "verdict"), [(0, "local"), (-1e-5, "local"), (1e-5, "saddle")])
def test_a_floor_that_is_level_at_first(tilt, verdict):
    problem = stated(f"(x2 - x1^2)^2 - {tilt}*x1^4", [1, 1])
    assert verdict_of(problem, [0, 0]) == verdict


def test_a_lower_minimum_beyond_a_ridge_does_not_count():
    problem = stated("1e4*(x2 - x1^2)^2 + x1^2*(x1 - 0.1)*(x1 - 0.5)", [1, 1])
    assert verdict_of(problem, [0, 0]) == "local"


def test_an_objective_that_is_zero_everywhere_has_no_valley():
    assert verdict_of(stated("0", [1, 1], "x1 + x2 == 2"), [1, 1]) == "local"
