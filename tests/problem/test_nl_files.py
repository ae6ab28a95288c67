""".nl files as AMPL and JuMP write them, as editors save them, and damaged."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from problem_files import from_yaml, refusal

from hsbench import InputError, load_problem
from hsbench.problem import limits
from hsbench.problem.catalog.registry import Definition, build_problem, load_statement
from hsbench.problem.readers.nl.reader import read_statement

# Maximize x1*x2 - 3*x2 with 1 <= e + x2 <= 4 and x1 - x2 == 0.5, where e = x1^2 + 2*x1.
# The segments are in AMPL's order.
MODEL = """\
g3 1 1 0\t# problem model
 2 2 1 1 1\t# vars, constraints, objectives, ranges, eqns
 1 1
 0 0
 1 2 1
 0 0 0 1
 0 0 0 0 0
 4 2
 0 0
 0 0 0 1 0
b
0 -1 Infinity
1 5
x1
1 .25
r
0 1 4
4 5e-1
V2 1 1\t#e
0 2
o5
v0
s2
C0
v2
C1
n0
O0 1
o2
v0
v1
k1
2
J0 2
0 0
1 1
J1 2
0 1
1 -1
G0 2
0 0
1 -3
"""


def from_nl(text):
    return build_problem(Definition("mine", "mine.nl", text))


def with_objective(terms):
    """Two free variables, and an objective whose lines are the words of `terms`."""
    header = "g\n2 0 1\n0 1\n0 0\n0 2\n0 0\n0 0\n0 0\n0 0\n0 0 0 0 0\n"
    return header + "O0 0\n" + "\n".join(terms.split()) + "\nb\n3\n3\n"


def saved(folder, text=MODEL, **beside):
    for suffix, content in {"nl": text, **beside}.items():
        content = content.encode() if isinstance(content, str) else content
        (folder / f"model.{suffix}").write_bytes(content)
    return folder / "model.nl"


def test_a_model_is_read_and_shown(tmp_path):
    path = saved(tmp_path)
    problem, x = load_problem(path), np.array([2.0, 5.0])
    assert (problem.name, problem.maximize, problem.objective(x)) == ("model", True, 5)
    assert problem.constraints(x).tolist() == [13, -3]
    assert problem.start.tolist() == [0, 0.25]
    assert (problem.lower.tolist(), problem.upper.tolist()) == ([-1, -math.inf], [math.inf, 5])
    assert problem.linear.tolist() == [False, True]
    written = load_statement(path).mathematics
    assert written.objective == "x1*x2 - 3*x2"
    assert written.constraints == ("1 <= e + x2 <= 4", "x1 - x2 == 0.5")
    assert written.definitions == {"e": "x1^2 + 2*x1"}


OPERATORS = {
    "o1 v0 v1": lambda x, y: x - y,
    "o4 v0 v1": math.fmod,
    "o6 v0 v1": lambda x, y: max(x - y, 0),
    "o11 3 v0 v1 n1": lambda x, y: min(x, y, 1),
    "o12 3 v0 v1 l-1": lambda x, y: max(x, y, -1),
    "o12 1 v1": lambda x, y: y,
    "o48 v0 v1": math.atan2,
    "o79 v0": lambda x, y: 1 / (1 + math.exp(-x)),
    "o80 v0 v1": lambda x, y: math.copysign(abs(x) ** y, x),
    "o54 3 o76 v0 n3 o77 v1 o78 n2 v0": lambda x, y: x**3 + y**2 + 2**x,
    "o35 o28 v0 v1 n1 n2": lambda x, y: 1 if x >= y else 2,
    "o35 o29 v0 v1 n1 n2": lambda x, y: 1 if x > y else 2,
    "o35 o34 o30 v0 v1 n1 n2": lambda x, y: 1 if x == y else 2,
    "o35 o20 o22 v0 n0 o22 v1 n0 v0 n9": lambda x, y: x if x < 0 or y < 0 else 9,
    "o35 o70 3 n1 o29 v0 n0 o29 v1 n0 v0 n9": lambda x, y: x if x > 0 and y > 0 else 9,
    "o35 o71 3 n0 o29 v0 n0 o29 v1 n0 v0 n9": lambda x, y: x if x > 0 or y > 0 else 9,
    "o35 o73 o29 v0 n0 o29 v1 n0 v0 n9": lambda x, y: x if (x > 0) == (y > 0) else 9,
    "o35 o72 o29 v0 n0 o29 v1 n0 n1 v0 n9": lambda x, y: x if x <= 0 or y > 0 else 9,
    "o59 2 o29 v0 n0 o29 v1 n0": lambda x, y: (x > 0) + (y > 0),
    # <<-1, 2; 3, 1, -2>> x
    "o64 3 n3 n-1 n1 n2 n-2 v0": lambda x, y: np.interp(x, [-9, -1, 2, 9], [-25, -1, 2, -12]),
    "o2 o39 n4 o0 v0 n1.5D0": lambda x, y: 2 * (x + 1.5),
}


@pytest.mark.parametrize("terms", OPERATORS)
def test_operators_that_pyomo_does_not_write(terms):
    problem = from_nl(with_objective(terms))
    for point in [(3.5, 2), (-2.5, 2), (1.5, -4), (-3, -2), (0.5, 0.5)]:
        assert problem.objective(np.array(point, float)) == pytest.approx(OPERATORS[terms](*point))


TREES = st.recursive(
    st.sampled_from(["v0", "v1", "o2 n-1 v0", "o2 n-2 v1", "o0 v0 n-3", "o5 v1 n-2"]),
    lambda inner: st.one_of(
        st.tuples(st.sampled_from(["o0", "o1", "o2", "o3"]), inner, inner).map(" ".join),
        st.tuples(st.sampled_from(["o16", "o49", "o77"]), inner).map(" ".join),
    ),
    max_leaves=6,
)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(TREES)
def test_the_formula_shown_is_the_function_computed(terms):
    text, x = with_objective(terms), np.array([0.7, 1.3])
    shown = read_statement("mine.nl", text, {}).mathematics.objective
    expected = from_nl(text).objective(x)
    if math.isfinite(expected):
        assert from_yaml(f"start: [1, 1]\nminimize: {shown}").objective(x) == pytest.approx(
            expected
        )


@pytest.mark.parametrize(
    "terms",
    ["o0 " * 3000 + "v0 " * 3001, "o0 v0 " * 3000 + "v0", "o54 3001 " + "v0 " * 3001],
    ids=["left", "right", "long"],
)
def test_depth_and_length_cost_no_stack(terms):
    assert from_nl(with_objective(terms)).gradient(np.ones(2)).tolist() == [3001, 0]


@pytest.mark.parametrize(
    "content",
    [
        MODEL.replace("\n", "\r\n").encode("utf-8-sig"),
        MODEL.encode("utf-16"),
        MODEL.replace("problem", "problème").encode("cp1252"),
        MODEL.replace("\n", "  # note\n\n# a line of its own\n").rstrip(),
        MODEL.replace("b\n0 -1 Infinity\n1 5\n", "") + "b\n2 -1\n0 -Inf 5\n",
        MODEL + "S4 1 scale\n1 1e3\nS1 1 status\n0 3\nd1\n0 -2\n",
    ],
    ids=["windows", "utf-16", "cp1252", "comments", "order", "suffixes"],
)
def test_the_same_model_saved_otherwise(content, tmp_path):
    assert load_problem(saved(tmp_path, content)).fingerprint == from_nl(MODEL).fingerprint


def test_the_first_objective_is_taken_and_none_is_zero():
    two = from_nl(MODEL.replace(" 2 2 1 1 1", " 2 2 2 1 1") + "O1 0\nv0\n")
    assert two.fingerprint == from_nl(MODEL).fingerprint
    assert "2 objectives, and this is the first" in two.note
    none = from_nl(with_objective("n1").replace("2 0 1", "2 0 0").replace("O0 0\nn1\n", ""))
    assert none.objective(np.ones(2)) == 0


def test_a_row_with_no_limit_is_left_out_with_its_name(tmp_path):
    problem = load_problem(saved(tmp_path, MODEL.replace("0 1 4", "3"), row="free\ngap\ngoal\n"))
    assert (problem.constraint_names, problem.constraint_lower.tolist()) == (("gap",), [0.5])
    assert problem.constraints(np.array([2.0, 5.0])).tolist() == [-3]
    assert "left out: 1" in problem.note


def test_names_come_from_either_file(tmp_path):
    problem = load_problem(saved(tmp_path, col="\ufeffwidth\r\nq['a b']\r\ne\r\n"))
    assert (problem.variable_names, problem.constraint_names) == (("width", "q['a b']"), ())


@pytest.mark.parametrize(
    ("beside", "cause"),
    [
        ({"col": "a\n"}, "model.col: 1 names, but model.nl has 2 variables"),
        ({"row": "a\nb\nc\nd\n"}, "model.row: 4 names, but model.nl has 2 constraints"),
        ({"col": "a\na\n"}, "model.col, line 2: the name 'a' is repeated"),
        ({"row": "a\n\nc\n"}, "model.row, line 2: expected a name"),
    ],
)
def test_names_that_do_not_fit_are_refused(beside, cause, tmp_path):
    assert cause in refusal(load_problem, saved(tmp_path, **beside))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("g3 1 1 0", "var x;", "line 1: not an .nl file"),
        (" 2 2 1 1 1", " 0 2 1 1 1", "line 2: 0 variables"),
        (" 2 2 1 1 1", " 2 99999999999 1", "line 2: more than the limit of 500,000"),
        (" 2 2 1 1 1", " 2 2 1 1 1 3", "line 2: logical constraints"),
        (" 4 2\n", " 4\n", "line 8: expected the header's counts of nonzeros"),
        (" 4 2\n", " 3 2\n", "the J segments have 4 entries, but the header says 3"),
        ("1 5\n", "0 5 1\n", "line 13: no value lies within the limits of a variable"),
        ("1 5\n", "2 inf\n", "line 13: no value lies within"),
        ("1 5\n", "", "line 13: expected the limits of a variable, not 'x1'"),
        ("1 .25", "1 0,25", "line 15: expected its start, not '0,25'"),
        ("1 .25", "1 nan", "line 15: expected its start"),
        ("1 .25", "1 1e999", "line 15: its start must be finite"),
        ("1 .25", "2 .25", "line 15: 2 is out of range for a variable's index"),
        ("4 5e-1", "5 1 2", "line 18: complementarity"),
        ("V2", "V1", "line 19: V1 is not among"),
        ("o5\nv0", "o5\nv2", "line 22: v2 is neither a variable nor defined above"),
        ("o5", "o99", "line 21: unknown operator o99"),
        ("o5", "o57", "line 21: the operator round (o57) is not supported"),
        ("o5", "f0 2", "line 21: external functions"),
        ("o5", "o54\n0", "line 22: o54 needs an operand"),
        ("s2\n", "", "line 23: expected an operator (o), a number (n) or a variable (v), not 'C0'"),
        ("s2\n", "s2\nn3\n", "line 24: expected the start of a segment"),
        ("C1", "C0", "line 26: the segment C0 is repeated from line 24"),
        ("C1", "C2", "line 26: 2 is out of range for a constraint's index"),
        ("O0 1", "O0 2", "line 28: 2 is out of range for the sense"),
        ("k1\n2", "k1\n3", "line 33: the J segments have 2 entries up to this column, not 3"),
        ("1 -1", "0 -1", "line 39: the index 0 is repeated"),
        ("1 -3\n", "1 -3", "line 42: the last line has no line break"),
        (MODEL, "", "mine.nl: the file ends without a header"),
    ],
    ids=lambda text: text[:20],
)
def test_damage_is_refused_by_its_line(old, new, cause):
    assert MODEL.count(old) == 1
    assert cause in refusal(from_nl, MODEL.replace(old, new))


def test_no_lost_or_doubled_line_goes_unnoticed():
    lines = MODEL.splitlines(keepends=True)
    for place, line in enumerate(lines):
        for instead in ([], [line, line]):
            with pytest.raises(InputError, match=r"mine\.nl, line"):
                from_nl("".join([*lines[:place], *instead, *lines[place + 1 :]]))


def test_logistic_and_signpow_have_derivatives_at_zero_and_far_out():
    problem = from_nl(with_objective("o0 o79 v0 o80 v1 n2.5"))
    assert problem.gradient(np.zeros(2)).tolist() == [0.25, 0]
    assert problem.hessian(np.zeros(2), 1, []).tolist() == [[0, 0], [0, 0]]
    assert problem.gradient(np.array([-800.0, -4])).tolist() == [0, 20]
    assert problem.objective(np.array([-50.0, 0])) == pytest.approx(math.exp(-50), abs=0)


def test_the_limits_on_size(tmp_path, monkeypatch):
    assert load_problem(saved(tmp_path, MODEL + "#" * 2 * limits.FILE_BYTES)).start.size == 2
    monkeypatch.setattr(limits, "EXPANSION", 4)
    assert "more than the limit of 4 terms" in refusal(from_nl, MODEL)
