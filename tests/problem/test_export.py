"""Problems written as .nl files, and read back."""

from dataclasses import replace

import casadi
import numpy as np
import pytest
from click.testing import CliRunner
from problem_files import from_python, from_yaml, refusal
from sparse_problems import FAMILIES, LEAST_SIZE, write_problem

from hsbench import load_problem
from hsbench.cli import main
from hsbench.problem import symbolic
from hsbench.problem.catalog.registry import Definition, build_problem
from hsbench.problem.catalog.selection import collection_problems
from hsbench.problem.export import prefix
from hsbench.problem.export.writer import problem_files

MIXED = """
start: {flat: 1, row: 2, goal: 3, both: 4, idle: 5}
lower: {row: 0, both: -1, idle: 5}
upper: {goal: 7, both: 9, idle: 5}
maximize: 3 - goal^2 - exp(both) + 2*flat + row
subject_to:
  - line: 2*(flat - 1) + goal/4 >= 0
  - c3: 1 <= row*both + flat + 1 <= 20
  - flat + row == 3
"""


@pytest.fixture
def defining(monkeypatch):
    """Shared parts become defined variables, as where repeating them costs too much."""
    monkeypatch.setattr(prefix, "MOST_TERMS", 0)
    monkeypatch.setattr(prefix, "MOST_GROWTH", 0)


def read_back(problem):
    files = {f"copy{suffix}": text for suffix, text in problem_files(problem).items()}
    text = files.pop("copy.nl")
    names = {name: content.encode() for name, content in files.items()}
    return build_problem(Definition("copy", "copy.nl", text, names))


def assert_close(found, expected):
    expected = np.asarray(expected)
    size = np.abs(expected[np.isfinite(expected)]).max(initial=1)
    np.testing.assert_allclose(found, expected, rtol=1e-11, atol=1e-11 * size)


def assert_same(problem, points):
    copy, size, count = read_back(problem), problem.start.size, problem.constraint_lower.size
    columns = [copy.variable_names.index(problem.variable_name(it)) for it in range(size)]
    rows = [copy.constraint_names.index(problem.constraint_name(it)) for it in range(count)]
    assert (copy.maximize, copy.constraint_lower.size) == (problem.maximize, count)
    for vector in ("start", "lower", "upper"):
        assert np.array_equal(getattr(copy, vector)[columns], getattr(problem, vector))
    multipliers = np.random.default_rng(0).normal(size=count)
    for x in np.array(points, dtype=float):
        y, moved = x[np.argsort(columns)], multipliers[np.argsort(rows)]
        assert_close(copy.objective(y), problem.objective(x))
        assert_close(copy.gradient(y)[columns], problem.gradient(x))
        for side in ("constraint_lower", "constraint_upper"):
            slack = copy.constraints(y) - getattr(copy, side)
            assert_close(slack[rows], problem.constraints(x) - getattr(problem, side))
        assert_close(copy.jacobian(y)[rows][:, columns], problem.jacobian(x))
        hessian = copy.hessian(y, 0.7, moved)[columns][:, columns]
        assert_close(hessian, problem.hessian(x, 0.7, multipliers))


def near_start(problem):
    step = np.random.default_rng(1).uniform(0, 0.05, problem.start.size)
    moved = problem.start + step * (1 + np.abs(problem.start))
    return [problem.start, np.clip(moved, problem.lower, problem.upper)]


def of_formula(formula):
    x, y = symbolic.variables(2)
    built = symbolic.evaluators(symbolic.gather([x, y], formula(x, y), []), maximize=False)
    return replace(from_yaml("{start: [1, 2], minimize: x1 + x2}"), **built._asdict())


@pytest.mark.parametrize("name", collection_problems("all"))
def test_each_problem_of_the_books_reads_back(name):
    problem = load_problem(name)
    known = [] if problem.reference.x is None else [problem.reference.x * (1 + 1e-3)]
    assert_same(problem, near_start(problem) + known)


@pytest.mark.parametrize("family", FAMILIES)
def test_each_sparse_family_reads_back(family, tmp_path):
    problem = load_problem(write_problem(tmp_path, family, LEAST_SIZE))
    assert_same(problem, near_start(problem))


def test_the_file_has_the_order_and_the_counts_that_solvers_rely_on():
    files = problem_files(from_yaml(MIXED))
    assert files[".col"].split() == ["both", "row", "goal", "flat", "idle"]
    assert files[".row"].split() == ["c3", "line", "c3_", "objective"]
    lines = [line.partition("#")[0].strip() for line in files[".nl"].splitlines()]
    assert lines[1:5] == ["5 3 1 1 1", "1 1", "0 0", "2 3 1"]
    assert lines[7:9] == ["7 4", "9 4"]
    assert "C1 n0 C2 n0 O0 1" in " ".join(lines)
    assert "r 0 1 20 2 2 4 3 b 0 -1 9 2 0 1 7 3 4 5 k4" in " ".join(lines)


@pytest.mark.parametrize(
    "formula",
    [
        lambda x, y: casadi.erf(x) * y,
        lambda x, y: casadi.sign(x) * y**2 + casadi.copysign(y, x),
        lambda x, y: casadi.hypot(x, y) + casadi.log1p(x * x) + casadi.expm1(x) / y + 1 / y,
        lambda x, y: casadi.if_else(x > 0, casadi.log(x), y * x) + (x <= y) * y + (x == y),
        lambda x, y: casadi.logic_or(casadi.logic_and(x < 1, y != 2), casadi.logic_not(x)) * y,
        lambda x, y: casadi.fmin(x, y) * casadi.fmax(x, y * y) + casadi.fabs(x) + casadi.fmod(x, y),
        lambda x, y: casadi.floor(x) * casadi.ceil(y) + casadi.atan2(x, y) + casadi.asinh(x * y),
        lambda x, y: casadi.acosh(2 + x * x) + casadi.atanh(casadi.sin(y) / 2) + casadi.tan(x),
    ],
)
def test_every_operation_keeps_its_value_and_derivatives(formula):
    points = [[x, y] for x in (-30, -5.9, -2.5, -1e-9, 0.3, 1.7, 4.2, 6.1) for y in (-0.7, 2)]
    assert_same(of_formula(formula), points)


def test_shared_parts_are_written_once():
    def nested(x, y):
        for _ in range(200):
            x, y = casadi.sin(x * y) + x, y + y / 100 - y / 101
        return x

    assert len(problem_files(of_formula(nested))[".nl"]) < 50_000
    assert_same(of_formula(nested), [[0.3, 0.1]])


@pytest.mark.parametrize("name", ["hs357", "hs364", "hs365"])
def test_defined_variables_read_back(name, defining):
    problem = load_problem(name)
    assert "\nV" in problem_files(problem)[".nl"]
    assert_same(problem, near_start(problem))


def test_a_part_that_only_a_branch_needs_is_not_computed_beforehand(defining):
    def guarded(x, y):
        root = casadi.sqrt(x * y + x**3 + casadi.sin(y) * x + x / y)
        return casadi.if_else(x > 0, root * casadi.exp(root), y)

    assert "\nV" not in problem_files(of_formula(guarded))[".nl"]


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        (lambda x, y: casadi.erfinv(x) + y, "no operator for erfinv"),
        (lambda x, y: casadi.if_else(x > 0, y, np.inf), "the constant inf"),
    ],
)
def test_what_the_format_lacks_is_refused(formula, reason):
    assert reason in refusal(problem_files, of_formula(formula))


def export(*arguments):
    return CliRunner().invoke(main, ["export", *map(str, arguments)])


def test_the_command_writes_a_file_with_its_names_and_overwrites_nothing(tmp_path):
    source, path = tmp_path / "mixed.yaml", tmp_path / "out" / "model.nl"
    source.write_text(MIXED)
    assert export("--problem", source, "--output", path).exit_code == 0
    copy = load_problem(path)
    assert copy.maximize
    assert copy.variable_names == ("both", "row", "goal", "flat", "idle")
    path.unlink()
    result = export("hs071", "--output", path)
    assert (result.exit_code, path.exists()) == (2, False)
    assert "model.col: the file exists" in result.output
    assert export("hs071", "--output", path, "--force").exit_code == 0
    assert "being read" in export(path, "--output", path, "--force").output


def test_several_problems_go_to_a_folder_and_one_refusal_stops_no_other(tmp_path):
    code = "start = [1.0]\ndef objective(x):\n    return x[0] ** 2 if x[0] > 0 else 0.0\n"
    assert from_python(code).symbolic is None
    (tmp_path / "branching.py").write_text(code)
    result = export(tmp_path / "branching.py", "hs001", "hs071", "--output", tmp_path / "all")
    assert result.exit_code == 2
    assert "branching.py cannot be written as an .nl file: it has no symbolic form" in result.output
    assert sorted(it.name for it in tmp_path.glob("all/*.nl")) == ["hs001.nl", "hs071.nl"]
    assert "name a folder" in export("hs001", "hs071", "--output", tmp_path / "two.nl").output
    assert "ends in .nl" in export("hs001", "--output", tmp_path / "one.mod").output
