"""`verify_problem` catches each kind of fault, and raises no false alarm."""

from dataclasses import replace

import numpy as np
import pytest
from problem_files import FORMATS, from_python, from_yaml

from hsbench import load_problem
from hsbench.problem.verification import verify_problem

SQUARE = "start: [3]\nlower: 0\nminimize: (x1 - 1)^2\nsubject_to:\n  - x1^2 <= 16\n"


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("start: [-1]\nminimize: log(x1)", "the objective is not finite at the start"),
        ("start: [0]\nminimize: sqrt(x1)", "the gradient is not finite at the start"),
        ("start: [0]\nminimize: x1^1.5", "the Hessian is not finite at the start"),
        (SQUARE + "  - 1/(x1 - 3) >= 0", "constraint 2 is not finite at the start"),
        (SQUARE + "solution: {x: [-1]}", "violates a bound of x1 by 1"),
        (SQUARE + "solution: {x: [5]}", "violates constraint 1 by 9"),
        (SQUARE + "  - sqrt(x1 - 2) >= 0\nsolution: {x: [1]}", "violates constraint 2 by nan"),
        (SQUARE + "solution: {objective: 0.00001, x: [1]}", "gives the objective 0, not 1e-05"),
        ("start: [1]\nminimize: log(x1)\nsolution: {x: [0]}", "not finite at the stored solution"),
        (SQUARE + "solution: {objective: 1, local_minima: [0]}", "the local minimum 0 is better"),
        (SQUARE + "solution: {objective: 5}", "the start, which is feasible, is better"),
    ],
)
def test_a_fault_in_a_file_is_found(text, fault):
    assert fault in verify_problem(from_yaml(text))[0]


@pytest.mark.parametrize("name", ["hs071", "hs084", "hs111"])
@pytest.mark.parametrize("evaluator", ["gradient", "jacobian", "hessian"])
def test_a_derivative_that_is_off_by_a_thousandth_is_found(name, evaluator):
    problem = load_problem(name)
    right = getattr(problem, evaluator)
    wrong = replace(problem, **{evaluator: lambda *arguments: 1.001 * right(*arguments)})
    assert evaluator in verify_problem(wrong)[0].lower()


@pytest.mark.parametrize(
    ("right", "wrong", "fault"),
    [
        ("-2 * (x - TARGET)", "2 * (x - TARGET)", "the gradient is wrong: df/dx1"),
        ("0, -1]]", "0, 1]]", "d(constraint 2)/dx3 is 1"),
        ("-2 * weight", "-2", "the Hessian of the objective"),
        ("multipliers[1]", "multipliers[0]", "the Hessian of the constraints"),
    ],
)
def test_a_mistake_in_a_modules_own_derivatives_is_found(right, wrong, fault):
    text = (FORMATS / "problem-1.py").read_text(encoding="utf-8")
    assert verify_problem(from_python(text)) == []
    assert fault in verify_problem(from_python(text.replace(right, wrong)))[0]


@pytest.mark.parametrize("scale", [1e-12, 1, 1e12])
def test_the_scale_of_the_objective_hides_no_fault(scale):
    problem = from_yaml(f"start: [0, 0]\nminimize: {scale}*(1 + x1^2 + x2^2)")
    assert verify_problem(problem) == []
    # Right at the start, and nowhere else.
    assert "gradient" in verify_problem(replace(problem, gradient=lambda x: scale * x))[0]


def test_a_derivative_that_is_nan_away_from_the_start_is_found():
    problem = from_yaml("start: [0]\nminimize: x1^2")
    wrong = replace(problem, gradient=lambda x: np.where(x == 0, 0, np.nan))
    assert "gradient is wrong" in verify_problem(wrong)[0]


def test_an_exception_away_from_the_start_is_a_fault():
    problem = from_python("start = [0]\ndef objective(x):\n return {0: 1.0}[float(x[0])]")
    assert "line 3: objective raised KeyError" in verify_problem(problem)[0]


@pytest.mark.parametrize(
    "text",
    [
        "start: [0, 0]\nminimize: abs(x1) + max(x1, 3*x2)",
        "start: [0]\nminimize: x1^3 + sin(1000*x1)",
        "start: [1]\nminimize: 1e12 + x1^2",
        "start: [1]\nminimize: (x1 + 1e5)^2 - 1e10 - 2e5*x1",
        "start: [1e-7]\nminimize: x1*log(x1)",
        "start: [1e9, 2]\nlower: [0, 2]\nupper: [inf, 2]\nminimize: sqrt(x1)*x2",
        "start: [0]\nmaximize: 3 - (x1 - 1)^2\nsolution: {objective: 3, x: [1], local_minima: [2]}",
    ],
)
def test_kinks_rounding_and_odd_scales_are_no_faults(text):
    assert verify_problem(from_yaml(text)) == []


@pytest.mark.parametrize("path", sorted(FORMATS.parent.glob("traps/*")), ids=lambda it: it.stem)
def test_hard_but_sound_problems_pass(path):
    assert verify_problem(load_problem(path)) == []


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("a >= 3", "need must be at least 3, but within the bounds of a it is at most 2"),
        ("a - 2*b == 7", "at least 7, but within the bounds of a, b it is at most 0"),
        ("b + 1 <= 0.5", "at most 0.5, but within the bounds of b it is at least 2"),
        ("a - 2*b == 0", None),
        ("a + b >= 1e9", None),
        ("0.1*a + 0.2*a >= 0.6000000000000002", None),
    ],
)
def test_a_row_that_contradicts_the_bounds_is_found(row, fault):
    text = "start: {a: 1, b: 5}\nlower: {b: 1}\nupper: {a: 2}\nminimize: b\nsubject_to:\n  need: "
    faults = verify_problem(from_yaml(text + row))
    assert [fault in found for found in faults] == [True] if fault else not faults


LARGE = """
start: 2 + sin(i) for i in 1..3000
minimize: sum((x[i] - x[i+1]^2)^2 + abs(x[i] - 2) for i in 1..2999)
subject_to: x[i]*x[i+1] <= 9 for i in 1..2999
"""


def test_one_wrong_entry_among_thousands_is_named():
    problem = from_yaml(LARGE)
    assert verify_problem(problem) == []
    factors = np.where(np.arange(3000) == 1233, 1.01, 1)
    wrong = replace(problem, gradient=lambda x: factors * problem.gradient(x))
    assert "the gradient is wrong: df/dx1234 is" in verify_problem(wrong)[0]


def test_thousands_of_faults_are_counted_and_not_listed():
    faults = verify_problem(from_yaml(LARGE.replace("x[i]*x[i+1]", "log(-x[i])")))
    assert len(faults) == 11
    assert faults[-1] == "2,989 more are not finite at the start"
