from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from points import at, mirrored, rescaled, unknown
from solving import named, solution_of, stated, trap, verdict_of

import hsbench
from hsbench.judge.verdict import judge
from hsbench.problem.catalog.selection import select_problems
from hsbench.problem.metering import meter
from hsbench.problem.model import Reference
from hsbench.verdicts import TOLERANCE_LADDER

HS071 = [1, 4.742999637264, 3.821149984185, 1.379408293173]
POWERS = st.sampled_from([12, -12]) | st.floats(-12, 12)
POWELL = "(x1 + 10*x2)^2 + 5*(x3 - x4)^2 + (x2 - 2*x3)^4 + 10*(x1 - x4)^4"


MINIMA = {
    "hs071": (unknown(named("hs071")), HS071),
    "tiny objective": (trap("tiny-objective"), [2, 1]),
    "dependent equalities": (unknown(trap("repeated-equality")), [0.5, 0.5]),
    "narrow box": (unknown(trap("narrow-box")), [1e-12]),
    "weakly active bounds": (unknown(trap("start-on-bound")), [0, 0]),
    "concave at a vertex": at([1, 1], "-x1^2 - x2^2", lower=0, upper=1),
    "curves down only outside the cone": at([0, 0], "x1*x2", lower=0),
    "one multiplier of many curves down": at([0, 0], "x2", "x2 + x1^2 >= 0", "x2 - x1^2 >= 0"),
    "most multipliers curve down": at(
        [0, 0], "x2", "x2 + 3*x1^2 >= 0", "x2 + 2*x1^2 >= 0", "x2 >= 0"
    ),
    "quartic": at([0], "x1^4"),
    "shallow well on a slope": at([0], "x1^2 - 200*x1^3"),
    "ring": at([0.6, 0.8], "(x1^2 + x2^2 - 1)^2"),
    "constant": at([0.6, 0.8], "1", "x1^2 + x2^2 == 1"),
    "level edge": at([0.3, 0.7], "x1 + x2", "x1 + x2 >= 1"),
    "fixed variable": at([2, 1], "-x1^2 + (x2 - 1)^2", lower=[2, None], upper=[2, None]),
}
SADDLES = {
    "maximum": (unknown(trap("start-at-maximum")), [0]),
    "hs033": (unknown(named("hs033")), [0, 0, 2]),
    "the constraint curves": at([0, 0], "x2", "x2 + x1^2 >= 0"),
    "inside the cone": at([0, 0], "x1^2 + x2^2 - 3*x1*x2", lower=0),
    "on a face of the cone": at([0, 0, 0], "x1^2 + x2^2 - 3*x1*x2 + 9*x3*(x1 + x2)", lower=0),
    "on a face, and too slight for a search": at(
        [0, 0, 0], "x1^2 + x2^2 - 2.001*x1*x2 + 9*x3*(x1 + x2) + 1e5", lower=0
    ),
    "quartic maximum": at([0], "-x1^4"),
    "inflection, from the side that curves up": at([1e-9], "x1^3"),
    "inflection beside a flat minimum": at([1e-9, 1e-7], "x1^4 + x2^3"),
    "level along every axis": at([0, 0, 0], "-x1*x2*x3", lower=0),
    "hs108, along no eigenvector": (unknown(named("hs108")), [1, 0.6, 0, 1, 0, 0.6, 0, 0.6, 0.6]),
    "hs057's asymptote": (unknown(named("hs057")), [0.4219047619047619, 2e5]),
}
NOT_STATIONARY = {
    "tiny objective at the start": (trap("tiny-objective"), [0, 0]),
    "1e-3 along the constraint": (trap("tiny-objective"), [2 - 7.1e-4, 1 + 7.1e-4 - 1e-12]),
    "1e-3 inside the constraint": (trap("tiny-objective"), [2 - 7.1e-4, 1 - 7.1e-4]),
    "middle of a narrow box": (unknown(trap("narrow-box")), [2e-12]),
    "wrong sign of multiplier": at([0], "-x1", lower=0),
    "stiff valley": at([0, 0], "1e8*(x1 - x2)^2 + (x1 - 3)^2"),
    "stiff curved valley": at([0, 0], "1e8*(x2 - x1^2)^2 + (x1 - 3)^2"),
    "stiff valley at a bound": at(
        [0, 1e-7], "1e8*(x1 - x2)^2 + (x1 - 3)^2", upper=[None, 9], lower=[None, 0]
    ),
    "steep in another variable": at([0, 0], "1e8*x1 + (x2 - 3)^2", lower=[0, None]),
    "dependent equalities": (unknown(trap("repeated-equality")), [0.75, 0.25]),
    "hs025's plateau": (unknown(named("hs025")), named("hs025").start),
    "far along a ray": (trap("unbounded"), [1e12, 1e12]),
    "very far along a ray": (trap("unbounded"), [1e20, 1e20]),
    "far along a wavy ray": at([1e9], "sin(x1)/2 - x1"),
    "beside the pole of log": at([5e-10], "log(x1)"),
    "log beside its bound": at([1e-9], "log(x1)", lower=0),
    "entropy beside its bound": at([1e-20], "x1*log(x1)", lower=0),
    "infinite slope inward": at([0], "-sqrt(x1)", lower=0),
}
CASES = {
    f"{verdict}: {name}": (*case, verdict)
    for verdict, cases in {"local": MINIMA, "saddle": SADDLES, "inaccurate": NOT_STATIONARY}.items()
    for name, case in cases.items()
}


@pytest.mark.parametrize(
    ("name", "x", "verdict"),
    [
        ("hs071", HS071, "optimal"),
        ("hs020", [-0.5, np.sqrt(3) / 2], "local"),
        ("hs033", [0, 0, 2], "saddle"),
        ("hs013", [1.002, 0], "below"),
        ("hs001", [0, 0], "inaccurate"),
        ("hs071", [1, 5, 5, 1], "infeasible"),
        ("hs071", [np.nan] * 4, "failed"),
    ],
)
def test_a_solver_that_always_claims_success_is_not_believed(name, x, verdict):
    def liar(problem):
        return hsbench.Solution(x=np.array(x), success=True, status="converged")

    run = hsbench.solve(name, liar)
    assert run.verdict == verdict
    assert run.false_claim == (verdict not in ("optimal", "local"))


@pytest.mark.parametrize("case", CASES)
def test_with_no_reference(case):
    problem, x, verdict = CASES[case]
    assert verdict_of(problem, x) == verdict_of(*mirrored(problem, x)) == verdict


@pytest.mark.parametrize("level", ["gradient", "finite"])
@pytest.mark.parametrize("case", CASES)
def test_with_fewer_derivatives(case, level):
    problem, x, verdict = CASES[case]
    model, _ = meter(problem, problem.start, level)
    assert verdict_of(replace(problem, **vars(model)), x).solved == (verdict == "local")


@pytest.mark.parametrize("case", CASES)
@settings(max_examples=4)
@given(power=POWERS, row_power=POWERS, constant=st.sampled_from([0, -1e4]))
def test_scaling_f_or_the_constraints_changes_no_verdict(case, power, row_power, constant):
    problem, x, verdict = CASES[case]
    assert verdict_of(rescaled(problem, 10**power, 10**row_power, constant), x) == verdict


@pytest.mark.parametrize("case", ["local: hs071", "saddle: maximum", "inaccurate: stiff valley"])
def test_a_constant_that_swamps_f_changes_no_verdict(case):
    problem, x, verdict = CASES[case]
    assert verdict_of(rescaled(problem, 1, 1, constant=1e20), x) == verdict


def test_shrinking_a_constraint_does_not_excuse_violating_it():
    assert verdict_of(*at([0], "x1^2", "1e-8*x1 >= 1e-8")) == "infeasible"


@pytest.mark.parametrize(
    ("problem", "x"),
    [
        (unknown(trap("start-on-bound")), [1e-4, 1e-4]),
        at([1e-2], "x1^4"),
        at([1e-10, 0.5], "x1^2*exp(5*x2)"),
        at([1.07403e-3, -1.07403e-4, 1.7184e-4, 1.7184e-4], POWELL),
        at([7.4e-4, 3.7e-4], "3*x1^4 - 2*x1^2*x2^2 + 3*x2^4"),
        at([0], "sqrt(x1)", lower=0),
        at([1e-13], "sqrt(x1)", lower=0),
        at([0], "x1^0.1", lower=0),
        at([0, 1], "x1^1.5 + (x2 - 1)^2", lower=0),
    ],
)
def test_fair_to_points_that_are_as_good_as_a_solver_can_make_them(problem, x):
    assert verdict_of(problem, x) == verdict_of(*mirrored(problem, x)) == "local"


@pytest.mark.parametrize("solver", ["slsqp", "ipopt"])
def test_the_inflection_of_hs047_is_no_minimum(solver):
    problem = named("hs047")
    judgement = judge(problem, solution_of(solver, problem).x, 1e-6)
    assert (judgement.verdict, judgement.objective) == ("saddle", pytest.approx(0, abs=1e-9))


@pytest.mark.parametrize("distance", [1, 30, 100, 200])
def test_a_stretched_step_is_as_long_in_either_direction(distance):
    point = at(list(distance * np.array([1.07403e-3, -1.07403e-4, 1.7184e-4, 1.7184e-4])), POWELL)
    here, there = (judge(*each, 1e-6).kkt_residual for each in (point, mirrored(*point)))
    assert here == pytest.approx(there, rel=1e-6, abs=0)


def test_a_well_that_is_narrower_than_the_first_step_is_no_inflection():
    assert verdict_of(*at([1e6], "-cos(x1 - 1e6) - ((x1 - 1e6)/10)^4")) == "local"


def test_a_short_step_that_gains_much_is_not_near_enough():
    assert verdict_of(*at([1e6], "(x1 - 1000100)^2")) == "inaccurate"


@pytest.mark.parametrize(
    "case",
    [
        at([1e-9], "log(x1)", lower=1e-12),
        at([1e-12], "log(x1)", "x1 >= 0"),
        at([-1 + 1e-9], "log(x1 + 1 + 1e-12)", lower=-1),
    ],
)
def test_a_tiny_gap_does_not_excuse_a_plunge(case):
    assert verdict_of(*case) == verdict_of(*mirrored(*case)) == "inaccurate"


def test_curvature_that_turns_negative_is_no_flat_minimum():
    f = "100 - x1/200 + x1^2/2 - x1^2*(200*x1)^8/30"
    assert not verdict_of(*at([0], f)).solved


def test_a_wrong_reference_is_not_hidden_by_a_passed_kkt_test():
    judgement = judge(*at([0], "x1^2", solution={"objective": 1}), 1e-6)
    assert judgement.verdict == "below"
    assert "wrong" in judgement.reason and "tolerance" in judgement.reason


def test_a_listed_minimum_needs_no_kkt_test():
    kinked = "min(abs(x1), 1 + abs(x1 - 5) + (x1 - 5)/2)"
    problem, x = at([5], kinked, solution={"objective": 0, "local_minima": [1]})
    problem = replace(problem, gradient=lambda x: 1 / 0)
    assert (verdict_of(problem, x), verdict_of(unknown(problem), x)) == ("local", "undecided")


def test_maximize():
    problem = stated(None, [0], maximize="3 - (x1 - 1)^2", solution={"objective": 3})
    assert judge(problem, [1], 1e-6).objective == 3
    assert [verdict_of(problem, [x]) for x in (1, 2)] == ["optimal", "inaccurate"]
    assert verdict_of(unknown(problem), [1]) == "local"
    assert verdict_of(replace(problem, reference=Reference(objective=2)), [1]) == "below"


def test_the_figures_and_the_ladder():
    problem, x = at([1.003], "4 + (x1 - 1)^2", "x1 <= 1.0029995", solution={"objective": 4})
    judgement = judge(problem, x, 1e-6)
    assert (judgement.error, judgement.violation) == pytest.approx((2.25e-6, 5e-7))
    assert judgement.solved_at == [1e-2, 1e-3, 1e-4, 1e-5]
    assert judgement.solved_at == [t for t in TOLERANCE_LADDER if verdict_of(problem, x, t).solved]


@pytest.mark.parametrize(
    "x", [None, "ab", [1], [[1, 1]], [1, [1]], [1, np.inf], [1, 1j], [1, None], {}, [1, 10**400]]
)
def test_a_malformed_point_fails(x):
    judgement = judge(named("hs001"), x, 1e-6)
    assert (judgement.verdict, judgement.solved_at) == ("failed", [])


@pytest.mark.parametrize("case", [at([-1], "log(x1)"), at([-1], "(x1 + 1)^2", "sqrt(x1) >= 0")])
def test_a_value_that_is_not_a_number_is_not_solved(case):
    assert verdict_of(*case) == "failed"


@pytest.mark.parametrize(
    ("evaluator", "verdict"),
    [
        ("objective", "failed"),
        ("constraints", "failed"),
        ("gradient", "undecided"),
        ("hessian", "undecided"),
    ],
)
def test_a_problem_that_raises(evaluator, verdict):
    problem = replace(unknown(named("hs071")), **{evaluator: lambda *_: 1 / 0})
    assert verdict_of(problem, HS071) == verdict


@given(st.lists(st.floats(), min_size=4, max_size=4))
def test_any_floats_give_a_verdict_with_finite_figures(x):
    judgement = judge(named("hs070"), x, 1e-6)
    figures = judgement.objective, judgement.error, judgement.violation, judgement.kkt_residual
    assert all(figure is None or np.isfinite(figure) for figure in figures)


def test_the_collection_with_its_references_withheld():
    """Every optimum that SLSQP finds passes the tests, and no feasible start does."""
    rejected, accepted, optima = [], [], 0
    for name in select_problems([]):
        problem = named(name)
        x = solution_of("slsqp", problem, max_iterations=100, tolerance=1e-10).x
        if verdict_of(problem, x) == "optimal":
            optima += 1
            rejected += [name] * (verdict_of(unknown(problem), x) != "local")
        accepted += [name] * verdict_of(unknown(problem), problem.start).solved
    assert (rejected, accepted) == ([], [])
    assert optima > 80
