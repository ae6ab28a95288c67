"""`hsbench.expbarrier` as SciPy's users call it."""

import inspect
import subprocess
import sys
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import (
    BFGS,
    SR1,
    Bounds,
    LinearConstraint,
    NonlinearConstraint,
    OptimizeResult,
    OptimizeWarning,
    rosen,
    rosen_der,
    rosen_hess,
    rosen_hess_prod,
)
from scipy.sparse.linalg import LinearOperator

import hsbench
from hsbench.engine import safeguarded
from hsbench.engine.options import Safeguards
from hsbench.problem import limits
from hsbench.problem.model import violations

pytestmark = pytest.mark.filterwarnings("error")

INF = np.inf
HS071 = hsbench.load_problem("hs071")


def minimize(fun, x0, **keywords):
    return scipy.optimize.minimize(fun, x0, method=hsbench.expbarrier, **keywords)


def assert_solved(result, x, tolerance=1e-6):
    assert result.success and result.status == 0, result.message
    assert_allclose(result.x, x, rtol=0, atol=tolerance)


def distance(x, center=2.0):
    return np.sum((x - center) ** 2)


def in_scipy_form(problem, level):
    """A problem of the collection, with a NonlinearConstraint for each row."""

    def row(k):
        unit = np.eye(problem.constraint_lower.size)[k]
        return NonlinearConstraint(
            lambda x: problem.constraints(x)[k],
            problem.constraint_lower[k],
            problem.constraint_upper[k],
            jac="2-point" if level == "finite" else lambda x: problem.jacobian(x)[k],
            hess=(lambda x, v: problem.hessian(x, 0.0, v * unit)) if level == "exact" else None,
        )

    none = np.zeros(problem.constraint_lower.size)
    return {
        "fun": problem.objective,
        "x0": problem.start,
        "jac": None if level == "finite" else problem.gradient,
        "hess": (lambda x: problem.hessian(x, 1.0, none)) if level == "exact" else None,
        "bounds": Bounds(problem.lower, problem.upper),
        "constraints": [row(k) for k in range(none.size)],
    }


@pytest.fixture
def engine_calls(monkeypatch):
    """The arguments of each call of the engine."""
    calls, real = [], safeguarded.minimize
    minimize(distance, [0])  # so that the warm-up is not among them
    monkeypatch.setattr(safeguarded, "minimize", lambda *all: calls.append(all) or real(*all))
    return calls


# The problems of SciPy's optimization tutorial and of the page on `minimize`.

ROSENBROCK_START = [1.3, 0.7, 0.8, 1.9, 1.2]
TUTORIAL_BOUNDS = Bounds([0, -0.5], [1, 2])
TUTORIAL_SOLUTION = [0.41494432, 0.17011137]

OBJECTIVE_FORMS = {
    "values": {},
    "jac=False": {"jac": False},
    **{scheme: {"jac": scheme} for scheme in ("2-point", "3-point", "cs")},
    "jac": {"jac": rosen_der},
    "jac=True": {"fun": lambda x: (rosen(x), rosen_der(x)), "jac": True},
    "hess=2-point": {"jac": rosen_der, "hess": "2-point"},
    "BFGS": {"jac": rosen_der, "hess": BFGS()},
    "SR1": {"jac": "2-point", "hess": SR1()},
    "hess alone": {"hess": rosen_hess},
}
EXACT_FORMS = {
    "dense": {"hess": rosen_hess},
    "sparse array": {"hess": lambda x: sparse.csr_array(rosen_hess(x))},
    "sparse matrix": {"hess": lambda x: sparse.coo_matrix(rosen_hess(x))},
    "operator": {"hess": lambda x: LinearOperator((x.size,) * 2, lambda p: rosen_hess_prod(x, p))},
    "hessp": {"hessp": rosen_hess_prod},
    "hess over hessp": {"hess": rosen_hess, "hessp": lambda x, p: 1 / 0},
}


@pytest.mark.parametrize("form", OBJECTIVE_FORMS)
def test_rosenbrock_without_exact_hessians(form):
    result = minimize(**{"fun": rosen, "x0": ROSENBROCK_START, **OBJECTIVE_FORMS[form]})
    assert_solved(result, 1.0, 1e-5)
    assert result.nhev == 0 and result.multipliers.shape == (0,)


@pytest.mark.parametrize("form", EXACT_FORMS)
def test_every_form_of_hessian_is_the_same_matrix(form, engine_calls):
    result = minimize(rosen, ROSENBROCK_START, jac=rosen_der, **EXACT_FORMS[form])
    assert_solved(result, 1.0)
    assert result.nhev > 0
    x = np.array(ROSENBROCK_START)
    assert_allclose(engine_calls[0][0].hessian(x, 3.0, np.zeros(0)), 3 * rosen_hess(x))


def parabolas(x):
    return [x[0] ** 2 + x[1], x[0] ** 2 - x[1]]


def parabolas_jacobian(x):
    return [[2 * x[0], 1], [2 * x[0], -1]]


def parabolas_hessian(x, v):
    return np.diag([2 * v.sum(), 0])


PARABOLA_FORMS = {
    "dense": (parabolas_jacobian, parabolas_hessian),
    "sparse": (
        lambda x: sparse.csr_array(parabolas_jacobian(x)),
        lambda x, v: sparse.csc_matrix(parabolas_hessian(x, v)),
    ),
    "operator": (
        parabolas_jacobian,
        lambda x, v: LinearOperator((2, 2), parabolas_hessian(x, v).dot),
    ),
    "BFGS": (parabolas_jacobian, BFGS()),
    "hess=2-point": (parabolas_jacobian, "2-point"),
    "jac=2-point": ("2-point", BFGS()),
    "jac=cs": ("cs", None),
}


@pytest.mark.parametrize("form", PARABOLA_FORMS)
def test_the_tutorial_problem_as_for_trust_constr(form):
    jac, hess = PARABOLA_FORMS[form]
    constraints = [
        LinearConstraint([[1, 2], [2, 1]], [-INF, 1], [1, 1]),
        NonlinearConstraint(parabolas, -INF, 1, jac=jac, hess=hess),
    ]
    keywords = {"jac": rosen_der, "hess": rosen_hess, "bounds": TUTORIAL_BOUNDS}
    result = minimize(rosen, [0.5, 0], constraints=constraints, **keywords)
    assert_solved(result, TUTORIAL_SOLUTION)
    assert (result.nhev > 0) == (form in ("dense", "sparse", "operator"))


def test_the_tutorial_problem_as_for_slsqp_has_its_multipliers_negated():
    constraints = [
        {"type": "eq", "fun": lambda x: np.array([2 * x[0] + x[1] - 1]), "jac": lambda x: [2, 1]},
        {
            "type": "ineq",
            "fun": lambda x: 1 - np.array([x[0] + 2 * x[1], *parabolas(x)]),
            "jac": lambda x: -np.array([[1, 2], *parabolas_jacobian(x)]),
        },
    ]
    keywords = {"jac": rosen_der, "bounds": TUTORIAL_BOUNDS, "constraints": constraints}
    result = minimize(rosen, [0.5, 0], **keywords)
    rival = scipy.optimize.minimize(rosen, [0.5, 0], method="SLSQP", tol=1e-12, **keywords)
    assert_solved(result, TUTORIAL_SOLUTION)
    assert_allclose(result.multipliers, -rival.multipliers, atol=1e-5)


def test_the_example_on_the_page_of_minimize():
    rows = [(1, -2, 2), (-1, -2, 6), (-1, 2, 2)]
    constraints = tuple(
        {"type": "ineq", "fun": lambda x, a, b, c: a * x[0] + b * x[1] + c, "args": row}
        for row in rows
    )
    keywords = {"bounds": ((0, None), (0, None)), "constraints": constraints}
    result = minimize(distance, (2, 0), args=np.array([1, 2.5]), **keywords)
    assert_solved(result, [1.4, 1.7])
    assert_allclose(result.multipliers, [-0.8, 0, 0], atol=1e-6)


def test_it_serves_as_the_local_method_of_basinhopping():
    keywords = {"method": hsbench.expbarrier, "bounds": [(-3, 3)]}
    result = scipy.optimize.basinhopping(
        lambda x: (x**2 - 1) ** 2 + 0.1 * (x + 1) ** 2,
        [1.0],
        niter=10,
        stepsize=2,
        minimizer_kwargs=keywords,
        rng=0,
    )
    assert_allclose(result.x, [-1], atol=1e-6)


# The result.


@pytest.mark.parametrize("level", ["exact", "gradient", "finite"])
def test_hs071_gives_the_documented_multipliers(level, engine_calls):
    result = minimize(**in_scipy_form(HS071, level))
    assert isinstance(result, OptimizeResult) and engine_calls[0][0].derivatives == level
    assert_solved(result, HS071.reference.x)
    assert result.fun == HS071.objective(result.x)
    assert_allclose(result.jac, HS071.gradient(result.x), rtol=1e-8)
    assert_allclose(result.multipliers, [-0.55229, 0.16147], atol=1e-5)
    assert_allclose(result.bound_multipliers, [-1.08787, 0, 0, 0], atol=1e-5)
    assert 0 <= result.maxcv < 1e-6
    types = {name: type(result[name]) for name in ("fun", "maxcv", "success", "status", "nit")}
    assert types == {"fun": float, "maxcv": float, "success": bool, "status": int, "nit": int}


def test_each_constraint_hessian_gets_its_own_multipliers(engine_calls):
    keywords = in_scipy_form(HS071, "exact")
    keywords["constraints"].insert(1, LinearConstraint(np.eye(4)[:3], -9, 9))
    minimize(**keywords)
    model, x = engine_calls[0][0], np.array([1.0, 2, 3, 4])
    assert model.linear.tolist() == [False, True, True, True, False]
    expected = HS071.hessian(x, 2.0, np.array([3.0, 7]))
    assert_allclose(model.hessian(x, 2.0, np.array([3.0, 4, 5, 6, 7])), expected)


@settings(max_examples=30)
@given(st.lists(st.sampled_from(["eq", "ineq", "linear", "ball"]), max_size=3), st.integers(0, 999))
def test_any_mix_of_constraints_meets_the_kkt_conditions_in_the_order_given(kinds, seed):
    generator = np.random.default_rng(seed)
    size, constraints, checks = 7, [], []
    for kind in kinds:
        matrix = generator.normal(size=(generator.integers(1, 3), size))
        if kind == "ball":
            constraints.append(NonlinearConstraint(lambda x: x @ x, -INF, 1))
            checks.append(lambda x: [(2 * x, x @ x, -INF, 1)])
            continue
        limits = {"eq": (0, 0), "ineq": (0, INF), "linear": (-0.1, 0.2)}[kind]
        as_dict = {"type": kind, "fun": matrix.dot}
        constraints.append(LinearConstraint(matrix, *limits) if kind == "linear" else as_dict)
        checks.append(lambda x, rows=matrix, limits=limits: [(a, a @ x, *limits) for a in rows])
    center = generator.normal(size=size)
    keywords = {"args": (center,), "bounds": Bounds(-0.7, 0.7), "constraints": constraints}
    result = minimize(distance, np.ones(size), **keywords)
    assert result.success
    rows = [row for check in checks for row in check(result.x)]
    rows += [(unit, unit @ result.x, -0.7, 0.7) for unit in np.eye(size)]
    residual = 2 * (result.x - center)
    forces = [*result.multipliers, *result.bound_multipliers]
    for force, (normal, value, lower, upper) in zip(forces, rows, strict=True):
        residual += force * normal
        assert lower - 1e-6 <= value <= upper + 1e-6
        assert abs(force) < 1e-5 or abs(value - (upper if force > 0 else lower)) < 1e-5
    assert_allclose(residual, 0, atol=1e-5)


@pytest.mark.parametrize("names", [["fun"], ["fun", "jac", "hess"], ["fun", "jac", "hessp"]])
def test_counts_are_the_calls_that_were_made(names):
    calls = Counter()
    functions = {"fun": rosen, "jac": rosen_der, "hess": rosen_hess, "hessp": rosen_hess_prod}

    def counted(name):
        return lambda *arrays: calls.update([name]) or functions[name](*arrays)

    result = minimize(x0=[-1.2, 1], **{name: counted(name) for name in names})
    assert (result.nfev, result.nhev) == (calls["fun"], calls["hess"] + calls["hessp"])
    assert result.njev == calls["jac"] if "jac" in names else 0 < result.njev < result.nfev / 3


@pytest.mark.parametrize("most", [None, 1, 10, 45])
def test_with_jac_true_every_call_counts_and_maxfev_holds(most):
    points = []

    def both(x):
        points.append(x.tobytes())
        return rosen(x), rosen_der(x)

    result = minimize(both, ROSENBROCK_START, jac=True, options={"maxfev": most})
    assert result.nfev == len(points) <= (most or INF)
    assert all(point != before for point, before in zip(points[1:], points, strict=False))
    assert result.fun == rosen(result.x) and (result.success or result.nfev == most)


@pytest.mark.parametrize("keywords", [{"tol": 0}, {"options": {"ftol": 0}}])
def test_a_tolerance_of_zero_asks_for_all_that_rounding_allows(keywords):
    result = minimize(**in_scipy_form(HS071, "exact"), **keywords)
    assert result.success and result.maxcv < 1e-10


def test_each_way_to_fail_has_its_status():
    apart = [LinearConstraint([[1]], 2, INF), LinearConstraint([[1]], -INF, 1)]
    results = {
        1: minimize(rosen, [-1.2, 1], options={"maxiter": 2}),
        2: minimize(distance, [0], constraints=apart),
        3: minimize(lambda x: x[0], [0]),
        4: minimize(distance, [0], jac=lambda x: 2 * (2 - x), hess=lambda x: 2),
        5: minimize(lambda x: np.nan, [0]),
    }
    assert {code: result.status for code, result in results.items()} == {k: k for k in results}
    assert not any(result.success for result in results.values())
    assert len({result.message for result in results.values()}) == len(results)
    assert results[1].nit == 2
    assert results[2].maxcv == max(2 - results[2].x[0], results[2].x[0] - 1)


# The forms of the arguments.


@pytest.mark.parametrize(
    ("bounds", "expected"),
    [
        (None, [2, 2]),
        ([], [2, 2]),
        (Bounds(), [2, 2]),
        (Bounds(0, 1), [1, 1]),
        (Bounds([3, -INF], 4, keep_feasible=True), [3, 2]),
        (Bounds([None, 3], [1, None]), [1, 3]),
        ([(None, 1), (3, None)], [1, 3]),
        ([(0, 1)], [1, 1]),
        ([(5, 5), (-INF, INF)], [5, 2]),
        ([(5, 5), (6, 6)], [5, 6]),
        (np.array([[0, 1], [3, 4]]), [1, 3]),
        ([(np.array([0]), np.array([1.0])), (3, None)], [1, 3]),
        (zip([0, 3], [1, 4], strict=True), [1, 3]),
    ],
)
def test_bounds(bounds, expected):
    assert_solved(minimize(distance, [0, 0], bounds=bounds), expected)


AT_MOST_TWO = {"type": "ineq", "fun": lambda x: 2 - x.sum()}


@pytest.mark.parametrize(
    "constraints",
    [
        AT_MOST_TWO,
        [AT_MOST_TWO, {"type": "ineq", "fun": lambda x: []}],
        iter([AT_MOST_TWO]),
        {"type": "EQ", "fun": lambda x: x.sum() - 2, "jac": None},
        {"type": "Ineq", "fun": lambda x: 1 - x, "jac": lambda x: -np.eye(2)},
        {"type": "ineq", "fun": lambda x: 1 - x[:, None]},
        {"type": "eq", "fun": lambda x, a: x.sum() - a, "jac": lambda x, a: [[1, 1]], "args": [2]},
        {"type": "eq", "fun": lambda x, a: x.sum() - a, "args": 2},
        LinearConstraint([1, 1], ub=2),
        LinearConstraint(sparse.csr_array([[1, 1]]), 2, 2),
        LinearConstraint(sparse.eye(2), -1, 1),
        LinearConstraint([[1, 1], [1, 0]], [0, -INF], [2, INF]),
        NonlinearConstraint(lambda x: x @ x, 1, 2),
        NonlinearConstraint(lambda x: x**3, -INF, [1, 1]),
        (AT_MOST_TWO, LinearConstraint([1, -1], 0, 0), NonlinearConstraint(np.prod, -5, 5)),
    ],
)
def test_constraints(constraints):
    assert_solved(minimize(distance, [0.5, 0], constraints=constraints), [1, 1])


@pytest.mark.parametrize("constraints", [None, (), []])
def test_no_constraints(constraints):
    assert_solved(minimize(distance, [0, 0], constraints=constraints), [2, 2])


@pytest.mark.parametrize("x0", [0, [0], (0.5,), np.float32([0.5]), np.uint8([0]), [Fraction(1, 2)]])
def test_one_variable_with_results_of_size_one(x0):
    derivatives = {"jac": lambda x: 2 * (x[0] - 2), "hess": lambda x: 2}
    cube = NonlinearConstraint(lambda x: x**3, -9, 1, lambda x: 3 * x**2, lambda x, v: 6 * x * v)
    result = minimize(lambda x: (x - 2) ** 2, x0, constraints=cube, **derivatives)
    assert_solved(result, [1])
    assert result.x.shape == result.jac.shape == (1,) and result.x.dtype == float


@pytest.mark.parametrize(
    "second", [{"hess": lambda x, a: 2 * np.eye(2)}, {"hessp": lambda x, p, a: 2 * p}]
)
def test_args_go_to_the_objective_and_not_to_the_constraints(second):
    flat = np.zeros((2, 2))
    below_one = NonlinearConstraint(lambda x: x[0], -INF, 1, lambda x: [1, 0], lambda x, v: flat)
    keywords = {"jac": lambda x, a: 2 * (x - a), "constraints": below_one, **second}
    result = minimize(distance, [0, 0], args=(3,), **keywords)
    assert_solved(result, [1, 3])
    assert result.nhev > 0


def unruly(function):
    """Writes each result into one buffer, and then spoils its arguments."""
    buffers = []

    def call(*arrays):
        result = np.array(function(*arrays), dtype=float)
        if not buffers:
            buffers.append(result)
        buffers[0][...] = result
        for array in arrays:
            array[:] = np.nan
        return buffers[0]

    return call if callable(function) else function


@pytest.mark.parametrize("level", ["exact", "gradient", "finite"])
def test_functions_that_reuse_a_buffer_and_alter_x_change_nothing(level):
    keywords = in_scipy_form(HS071, level)
    expected = minimize(**keywords)
    keywords.update({name: unruly(keywords[name]) for name in ("fun", "jac", "hess")})
    for each in keywords["constraints"]:
        each.fun, each.jac, each.hess = map(unruly, (each.fun, each.jac, each.hess))
    result = minimize(**keywords, callback=lambda x: x.fill(np.nan))
    np.testing.assert_equal(dict(result), dict(expected))
    assert HS071.start.tolist() == [1, 5, 5, 1]


def test_no_function_is_called_outside_the_bounds():
    points = []
    constraint = {"type": "ineq", "fun": lambda x: points.append(x) or 9 - x @ x}
    keywords = {"bounds": Bounds(0, 1), "constraints": constraint}
    assert_solved(minimize(lambda x: points.append(x) or x[0] - x[1], [-3, 4], **keywords), [0, 1])
    assert np.min(points) >= 0 and np.max(points) <= 1


def test_an_exception_in_a_function_reaches_the_caller():
    with pytest.raises(KeyError, match="mine"):
        minimize(lambda x: distance(x) if x[0] < 1 else {}["mine"], [0])


# Callbacks and options.


def test_each_form_of_callback_sees_every_iteration():
    points, states, pairs = [], [], []
    result = minimize(rosen, [-1.2, 1], callback=points.append)
    minimize(
        rosen, [-1.2, 1], callback=lambda intermediate_result: states.append(intermediate_result)
    )
    minimize(rosen, [-1.2, 1], callback=lambda xk, state: pairs.append((xk, state)))
    assert [state.nit for state in states] == list(range(1, result.nit + 1))
    assert all(state.fun == rosen(state.x) for state in states)
    for others in ([state.x for state in states], [xk for xk, _ in pairs]):
        np.testing.assert_equal(others, points)
    np.testing.assert_equal(points[-1], result.x)


def test_an_optional_state_is_given_with_the_violation_and_the_counts():
    states = []
    result = minimize(
        **in_scipy_form(HS071, "exact"), callback=lambda x, state=None: states.append(state)
    )
    assert [state.niter for state in states] == list(range(1, result.nit + 1))
    assert [state.constr_violation for state in states] == [
        violations(HS071, state.x).max() for state in states
    ]
    assert states[0].constr_violation > 0 and 0 < states[0].nfev < states[-1].nfev <= result.nfev


def stop(x):
    raise StopIteration


@pytest.mark.parametrize(
    "callback",
    [stop, lambda *, intermediate_result: stop(intermediate_result), lambda xk, state: True],
)
def test_a_callback_can_stop_the_solve(callback):
    result = minimize(rosen, [-1.2, 1], callback=callback)
    assert (result.success, result.status, result.nit) == (False, 99, 1)
    assert result.fun == rosen(result.x)


@pytest.mark.parametrize("callback", [max, lambda xk, extra=1: True, lambda *points: True])
def test_the_result_of_a_plain_callback_means_nothing(callback):
    assert_solved(minimize(distance, [0, 0], callback=callback), [2, 2])


def test_options_reach_the_engine(engine_calls):
    minimize(distance, [0], tol=1e-3, options={"maxiter": 1e2})
    minimize(distance, [0], options={"maxiter": None, "tol": 1e-4})
    assert engine_calls[0][1:4] == (1e-3, 100, Safeguards())
    assert engine_calls[1][1] == 1e-4 and engine_calls[1][2] > 100
    assert minimize(distance, [0], options={"maxiter": INF}).success
    for name in Safeguards._fields:
        minimize(distance, [0], options={name: False})
        assert engine_calls[-1][3] == Safeguards(**{name: False})


def test_only_disp_prints(capsys):
    minimize(distance, [0])
    assert capsys.readouterr().out == ""
    result = minimize(distance, [0], options={"disp": True})
    assert result.message in capsys.readouterr().out


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"options": {"max_iter": 1}}, "option 'max_iter'. Did you mean maxiter"),
        ({"options": {"gtol": 1}}, "option 'gtol'. Did you mean tol"),
        ({"constraints": [{**AT_MOST_TWO, "jacobian": len}]}, r"constraints\[0\]\['jacobian'\]"),
        ({"constraints": NonlinearConstraint(sum, 0, 9, finite_diff_rel_step=1)}, "rel_step"),
    ],
)
def test_what_is_ignored_is_warned_of_at_the_users_line(keywords, words):
    with pytest.warns(OptimizeWarning, match=words) as caught:
        assert_solved(minimize(distance, [0], args=1, **keywords), [1])
    assert [warning.filename for warning in caught] == [__file__]


def test_a_keyword_of_a_later_scipy_passes_in_silence(monkeypatch):
    def later_minimize(fun, x0, method, workers=1):
        return method(fun, x0, workers=workers)

    assert "workers" not in inspect.signature(scipy.optimize.minimize).parameters
    monkeypatch.setattr(scipy.optimize, "minimize", later_minimize)
    assert_solved(minimize(distance, [0]), [2])


def test_naming_the_method_does_not_load_numba():
    code = "import sys; from hsbench import expbarrier; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


# Wrong input.

TOO_MANY_ROWS = sparse.csr_array((limits.CONSTRAINTS + 1, 2))


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"x0": []}, "x0 must be a vector of finite numbers"),
        ({"x0": [0, np.nan]}, "x0 must be a vector of finite numbers"),
        ({"x0": [1j, 0]}, "x0 must be real numbers"),
        ({"x0": np.zeros(limits.VARIABLES + 1)}, "200,001 entries, and the limit is 200,000"),
        ({"x0": np.zeros(9000)}, "dense matrix of 9,000 by 9,000.*Give jac"),
        ({"jac": True}, "With jac=True, fun must return its value and its gradient"),
        ({"fun": 3}, "fun must be a function, not 3"),
        ({"fun": lambda x: x}, r"fun must return one number, not shape \(2,\)"),
        ({"fun": lambda x: None}, "result of fun must be real numbers .* not None"),
        ({"fun": lambda x: (1.0, x)}, "result of fun must be real numbers"),
        ({"jac": lambda x: [1, 2, 3]}, r"jac must return shape \(2,\), not shape \(3,\)"),
        ({"hess": "exact"}, "hess must be a function or one of 2-point, 3-point, cs"),
        ({"hess": np.eye(2)}, "hess must be a function"),
        ({"jac": np.sin, "hess": np.cos}, r"hess must return shape \(2, 2\)"),
        ({"jac": np.sin, "hessp": np.dot}, r"hessp must return shape \(2,\)"),
        ({"bounds": (0, 1)}, r"a \(min, max\) pair for each variable"),
        ({"bounds": [(0, 1, 2)] * 2}, r"a \(min, max\) pair for each variable"),
        ({"bounds": [(0, 1)] * 3}, "lower limits of bounds must be one number or 2, not 3"),
        ({"bounds": [(0, 1), (2, 1)]}, "bounds at index 1: lower 2, upper 1"),
        ({"bounds": [(0, np.nan)] * 2}, "bounds at index 0: lower 0, upper nan"),
        ({"bounds": Bounds(INF, INF)}, "No number lies between"),
        ({"bounds": [("a", 1)] * 2}, "lower limits of bounds must be real numbers"),
        ({"constraints": np.sum}, "constraints must be a dict, a LinearConstraint or"),
        ({"constraints": [AT_MOST_TWO, Bounds()]}, r"constraints\[1\] must be a dict"),
        ({"constraints": {"fun": sum}}, "constraints has no 'type'"),
        ({"constraints": [{"type": "eq"}]}, r"constraints\[0\] has no 'fun'"),
        ({"constraints": {"type": ">=", "fun": sum}}, "must be 'eq' or 'ineq', not '>='"),
        ({"constraints": {"type": "eq", "fun": 0}}, "fun of constraints must be a function"),
        ({"constraints": {"type": "ineq", "fun": lambda x: x[0] >= 1}}, "must be real numbers"),
        ({"constraints": {**AT_MOST_TWO, "jac": True}}, "jac of constraints must be a function"),
        ({"constraints": {"type": "eq", "fun": lambda x: x[x <= 0]}}, r"must return shape \(2,\)"),
        ({"constraints": LinearConstraint([1, 2, 3])}, "has 3 columns, but x0 has 2 entries"),
        ({"constraints": LinearConstraint([1, np.nan])}, "A of constraints must be finite"),
        ({"constraints": LinearConstraint([1, 1], 2, 1)}, "No number lies between"),
        ({"constraints": LinearConstraint(TOO_MANY_ROWS)}, "500,001 constraint rows"),
        ({"constraints": NonlinearConstraint(np.sin, 0, [1, 2, 3])}, "one number or 2, not 3"),
        (
            {"constraints": NonlinearConstraint(lambda x: [*x, 0], 0, 1, lambda x: np.eye(2, 3))},
            r"jac of constraints must return shape \(3, 2\), not shape \(2, 3\)",
        ),
        ({"callback": True}, "callback must be a function"),
        ({"tol": -1}, "tol of expbarrier must be a number, 0 or more"),
        ({"options": {"maxiter": "many"}}, "maxiter of expbarrier must be a number"),
        ({"options": {Safeguards._fields[0]: "off"}}, "must be true or false"),
    ],
)
def test_wrong_input_is_a_value_error_that_names_the_cause(keywords, words):
    with pytest.raises(ValueError, match=words):
        minimize(**{"fun": distance, "x0": [0, 0], **keywords})
