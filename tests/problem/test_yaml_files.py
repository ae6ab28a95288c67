"""YAML files as people type them: read like the clean file, or refused with line and cause."""

import codecs

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from problem_files import from_yaml, refusal

from hsbench import load_problem

CLEAN = """\
note: café
start: [1, 0.000001]
lower: [null, -1.5]
minimize: x1^2 - 2*x2
subject_to:
  - x1*x2 >= 1
  - x1 + x2 == 3
"""
PASTED = CLEAN.replace("^2", "²").replace("2*", "2·").replace("*", "×")


@pytest.mark.parametrize(
    "content",
    [
        PASTED.encode("utf-8-sig"),
        PASTED.encode("utf-16"),
        codecs.BOM_UTF16_BE + PASTED.encode("utf-16-be"),
        PASTED.encode("utf-16-le"),
        PASTED.encode("utf-16-be"),
        PASTED.encode("utf-32"),
        PASTED.encode("cp1252"),
        "# Задача\n".encode("cp1251") + PASTED.encode(),
        CLEAN.replace("\n", "\r\n").encode() + b"\x1a",
        CLEAN.replace("\n", "\r").encode(),
        ("# coding: cp850\n" + PASTED).encode("cp850"),
        CLEAN.replace("é", "e\u0301").encode(),
    ],
    ids=range(12),
)
def test_every_encoding_gives_the_clean_problem(tmp_path, content):
    (tmp_path / "saved.YML").write_bytes(content)
    problem = load_problem(tmp_path / "saved.YML")
    assert (problem.name, problem.note) == ("saved", "café")
    assert problem.fingerprint == from_yaml(CLEAN).fingerprint


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        *(
            ("0.000001", it)
            for it in ("1e-6", "1.0E-06", "1D-6", "'1e-6'", "10^-6", "!!float 1e-6")
        ),
        *(("null", it) for it in ("-inf", "-.Inf", "-Infinity", "−∞", "~", "None")),
        ("-1.5", "−1.5D0"),
        ("[1, ", "[+01, "),
        ("[1, 0.000001]", "\n  - 1\n  - 1e-6"),
        ("minimize", "MINIMISE"),
        ("subject_to", "Subject To"),
        ("x1", "X1"),
        (">=", "≥"),
        ("==", "="),
        ("^", "**"),
        (" - 2*x2", "\n  - (2 * x2)  # folded"),
        ("  - ", "\t-\t"),
        (" ", "\xa0"),
        ("start", "\u200bstart"),
        ("note: café", "---\nname: other\nupper:\ndefine:\nsolution:"),
        ("== 3\n", "== 3\n---\n"),
        (CLEAN, f"```yaml\n{CLEAN}```\n"),
    ],
)
def test_another_spelling_gives_the_clean_problem(clean, typed):
    assert clean in CLEAN
    problem = from_yaml(CLEAN.replace(clean, typed))
    assert problem.fingerprint == from_yaml(CLEAN).fingerprint
    assert problem.objective([3, 2]) == 5
    assert_array_equal(problem.lower, [-np.inf, -1.5])


def test_yaml_does_not_guess_at_types():
    problem = from_yaml("name: no\nstart: &x [010,5,5]\nupper: *x\nminimize: x3")
    assert problem.name == "no"
    assert problem.start.tolist() == problem.upper.tolist() == [10, 5, 5]


TWO = "start: [1, 2]\n"
BASE = TWO + "minimize: x1 + x2\n"
LAUGHS = "".join(f" a{k + 1}: &a{k + 1} [{f'*a{k}, ' * 9}]\n" for k in range(20))
CHAIN = "".join(f" a{k + 1}[i]: a{k}[i] + 1\n" for k in range(1000))
REFUSALS = [
    ("", 1, "the file is empty"),
    ("just words", 1, "key: value"),
    ("minimize: x1", 1, "start is missing"),
    (TWO, 1, "minimize or maximize"),
    (BASE + "maximise: x1", 3, "not both"),
    (BASE + "subjectto: []", 3, "did you mean subject_to?"),
    (BASE + "Minimise: x1", 3, "repeated; it is also on line 2"),
    (BASE + "solution:\n  objectiv: 1", 4, "did you mean objective?"),
    (BASE + "data:\n  a: 1\n  a: 2", 5, "repeated"),
    (BASE + "data: {a: 1}\ndefine: {a: x1}", 4, "repeated"),
    (BASE + "data: {x1: 1}", 3, "reserved"),
    (BASE + "data: {a b: 1}", 3, "not a name"),
    (BASE + "<<: {lower: 0}", 3, "unknown key '<<'"),
    (BASE + "---\n" + BASE, 4, "second document"),
    (BASE + "note: !!python/object/apply:print [1]", 3, "tag"),
    (BASE + "lower: [0, 0\nupper: 1", 3, "not valid YAML"),
    (BASE + "lower: *nowhere", 3, "alias"),
    (BASE + "lower: &a [*a]", 3, "alias"),
    (BASE + "note: \0", 3, "control character"),
    (BASE + "upper: 1:30", 3, "not ':'"),
    (BASE + "upper: no", 3, "unknown name 'no'"),
    (BASE + "upper: .nan", 3, "needs a number"),
    (BASE + "upper: x1", 3, "a constant is needed"),
    (BASE + "upper: 1e999", 3, "too large"),
    (BASE + "lower: 0 -1", 3, "several numbers"),
    (BASE + "lower: (0, -1)", 3, "several numbers"),
    (BASE + "constraints: []", 3, "did you mean subject_to?"),
    (TWO + "minimize: 1 + |x1|", 2, "write abs(...)"),
    ("start:\n  - 0\n\t- 1\nminimize: x1", 2, "several entries"),
    (BASE + "solution:\n\tobjective: 1\n  x: [1, 2]", 5, "A tab counts as 8 spaces"),
    (BASE + "lower: inf", 3, "lower cannot be inf"),
    (BASE + "lower: [0]", 3, "length 1, but start has 2"),
    (BASE + "solution: {x: [1, 2, 3]}", 3, "length 3, but start has 2"),
    (BASE + "data:\n  a:\n   - [1, 2]\n   - [1]", 6, "length 1, but its first has 2"),
    (BASE + "upper: 1\nlower:\n  - 0\n  - 2", 6, "x2 are crossed"),
    ("start: [inf]\nminimize: x1", 1, "must be finite"),
    ("start: []\nminimize: 1", 1, "0 entries"),
    ("start: [1,5]\nminimize: x1", 1, "decimal comma"),
    ("start: [1,5,2,5]\nminimize: sum(x[i] for i in 1..2)", 1, "decimal comma"),
    ("start: [1,5, 2,5]\nminimize: x4", 1, "decimal comma"),
    ("start: [0,05]\nminimize: x2", 1, "decimal comma"),
    (BASE + "upper: 2,5", 3, "decimal comma"),
    (BASE + "upper: [2,5,3,5]", 3, "decimal comma"),
    (BASE + "solution: {objective: 0,5}", 3, "decimal comma"),
    (TWO + "minimize: 0,5*x1", 2, "decimal comma"),
    (TWO + "minimize: exp(0,5*x1)", 2, "decimal comma"),
    (TWO + "minimize: max(x1, 0,5)", 2, "decimal comma"),
    (TWO + "minimize: 1·5*x1", 2, "a decimal or a product"),
    (TWO + "minimize: 2x1", 2, "missing between '2' and 'x1'"),
    (TWO + "minimize: x1(x2)", 2, "write * for a product"),
    (TWO + "minimize: x1 +\n  x2 +\n\n  x3 +\n  1", 5, "unknown variable x3"),
    (TWO + "minimize: >-\n  x1 +\n  y\n", 4, "unknown name 'y'"),
    (TWO + "minimize: x0", 2, "unknown variable x0"),
    (TWO + "minimize: sqr(x1)", 2, "did you mean sqrt?"),
    (TWO + "minimize: e^x1", 2, "exp(1)"),
    (TWO + "minimize: (x1 + x2", 2, "expected ')'"),
    (TWO + "minimize: x1²^3", 2, "parentheses"),
    (TWO + "minimize: x1 >= 0", 2, "only in subject_to"),
    (TWO + "minimize:\n  - x1 + x2", 3, "not a list"),
    (TWO + "minimize: __import__('os')", 2, "unknown function"),
    (TWO + "minimize: x1/(1 - 1)", 2, "division by zero"),
    (TWO + "minimize: x1*log(-1)", 2, "log(-1) has no finite value"),
    (TWO + "minimize: x1*inf", 2, "inf can only be"),
    (TWO + "minimize: x[0]", 2, "x[0] is out of range"),
    (TWO + "minimize: x[1/2]", 2, "must be whole"),
    (TWO + "minimize: x[x1]", 2, "cannot depend on the variables"),
    (TWO + "minimize: sum(x[i] for i in 2..1)", 2, "backward"),
    (TWO + "minimize: sum(x[i] for i in 1..2) + i", 2, "unknown name 'i'"),
    (TWO + "minimize: sum(i for i in j..2 for j in 1..2)", 2, "unknown name 'j'"),
    (TWO + "minimize: sum(sum(i for i in 1..2) for i in 1..2)", 2, "name of its own"),
    (TWO + "data: {a: [1, 2]}\nminimize: a*x1", 3, "a is written a[i]"),
    (BASE + "define:\n  a: b\n  b: x1", 4, "unknown name 'b'"),
    (BASE + "subject_to:\n  - x1 >= 0\n  - x1 + x2", 5, "needs a comparison"),
    (BASE + "subject_to:\n  - x1 < 2", 4, "write <= for <"),
    (BASE + "subject_to:\n  - 0 <= x1 >= 2", 4, "must agree"),
    (BASE + "subject_to:\n  - 3 <= x1 <= 2", 4, "crossed"),
    (BASE + "subject_to:\n  - 1 <= 2", 4, "no variable"),
    (BASE + "subject_to:\n  - x1 <= 1\n    - x2 <= 1", 5, "a new constraint?"),
    (BASE + "subject_to:\n  - x1 <= 1\n    -x2 <= 1", 5, "a new constraint?"),
    (BASE + "subject_to:\n  – x1 <= 1", 4, "must be a list"),
    (TWO + "minimize: x1 + 9^9^9^9", 2, "no finite value"),
    (TWO + f"minimize: {'(' * 5000}x1{')' * 5000}", 2, "limit of 100 levels"),
    (TWO + f"minimize: {'x1^' * 5000}2", 2, "limit of 100 levels"),
    (BASE + f"lower: {'[' * 50}{']' * 50}", 3, "limit of 20 levels"),
    (BASE + "data:\n a0: &a0 [1, 1]\n" + LAUGHS, 12, "aliases"),
    (TWO + "minimize: sum(x1 for i in 1..1e12)", 2, "limit of 1,000,000 values"),
    (TWO + "minimize: sum(x1 for i in 1..9999 for j in 1..9999)", 2, "20,000,000 operations"),
    (BASE + "subject_to:\n  - x1 >= i for i in 0..500000", 4, "limit of 500,000 constraints"),
    ("start: 1 for i in 0..200000\nminimize: x1", 1, "200,000"),
    (TWO + "minimize: a1000[1]\ndefine:\n a0[i]: x1\n" + CHAIN, 2, "nested too deeply"),
]


@pytest.mark.parametrize(("text", "line", "cause"), REFUSALS, ids=[it[2] for it in REFUSALS])
def test_a_fault_is_refused_with_its_line_and_cause(text, line, cause):
    message = refusal(from_yaml, text)
    assert message.startswith(f"mine.yaml, line {line}: ")
    assert cause in message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"# coding: none\n\xff", "declared coding"),
        pytest.param(b"#" * 30_000_001, "limit of 30,000,000 bytes", id="too long"),
        (CLEAN.encode("utf-16")[:-1], "damaged"),
    ],
    ids=["declared", "large", "torn"],
)
def test_a_file_that_cannot_be_decoded_is_refused(tmp_path, content, cause):
    (tmp_path / "bad.yaml").write_bytes(content)
    message = refusal(load_problem, tmp_path / "bad.yaml")
    assert "bad.yaml" in message
    assert cause in message


@pytest.mark.parametrize(
    ("old", "new"),
    [("2*x2", "3*x2"), (">=", "<="), ("minimize", "maximize"), ("[1,", "[2,"), ("-1.5", "-1.6")],
)
def test_the_fingerprint_follows_the_mathematics(old, new):
    assert from_yaml(CLEAN.replace(old, new)).fingerprint != from_yaml(CLEAN).fingerprint


@pytest.mark.parametrize("more", ["data: {{a: [1, {}]}}", "solution: {{objective: 1.000000{}}}"])
def test_the_fingerprint_follows_data_and_reference_values(more):
    assert len({from_yaml(CLEAN + more.format(digit)).fingerprint for digit in (1, 2)}) == 2
