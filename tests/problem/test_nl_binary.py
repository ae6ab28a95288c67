"""The binary forms of an .nl file."""

import struct

import numpy as np
import pytest
from problem_files import FORMATS, refusal

from hsbench import InputError, load_problem
from hsbench.problem.readers.nl.task import read_task

# AMPL's solver library wrote it, from MODEL of test_nl_files.py with two suffixes and a dual.
WRITTEN = (FORMATS / "binary.nl").read_bytes()


def saved(folder, content):
    (folder / "model.nl").write_bytes(content)
    return folder / "model.nl"


def packed(letter="b", arithmetic=1, integer="i", operator="i", objective=None):
    """Minimize max(x, 2, 70000) + y with x + 3 y <= 4."""

    def record(start, fields="", *values):
        layout = "=<>"[arithmetic] + fields.replace("N", integer).replace("O", operator)
        return start.encode() + struct.pack(layout, *values)

    header = (
        f"{letter}3 1 1 0\n2 1 1\n0 1\n0 0\n0 1 0\n0 0 {arithmetic} 1\n0 0 0 0 0\n2 1\n0 0\n0 0 0\n"
    )
    terms = [("o", "ON", 12, 3), ("v", "N", 0), ("s", "h", 2), ("l", "i", 70000)]
    records = [
        *[(header,), ("C", "N", 0), ("n", "d", 0), ("O", "NN", 0, 0), *(objective or terms)],
        *[("r1", "d", 4), ("b3",), ("0", "dd", -1, 1), ("K", "NN", 1, 1)],
        *[("J", "NNNdNd", 0, 2, 0, 1, 1, 3), ("G", "NNNd", 0, 1, 1, 1)],
    ]
    return b"".join(record(*it) for it in records)


def test_a_file_from_ampls_library_is_read():
    problem, x = load_problem(FORMATS / "binary.nl"), np.array([2.0, 5.0])
    assert (problem.maximize, problem.objective(x)) == (True, 5)
    assert problem.constraints(x).tolist() == [13, -3]
    assert (problem.start.tolist(), problem.upper.tolist()) == ([0, 0.25], [np.inf, 5])
    segments = read_task(FORMATS / "binary.nl").segments
    assert segments.variable_suffixes == {"weight": {1: 0.25}, "rank": {0: 7}}
    assert segments.duals[1] == -2


@pytest.mark.parametrize("form", [("b", 0), ("b", 2), ("z", 1, "i", "h"), ("h", 2, "q", "h")])
def test_each_width_and_byte_order_is_read(tmp_path, form):
    problem, x = load_problem(saved(tmp_path, packed(*form))), np.array([5.0, 0.5])
    assert (problem.objective(x), problem.constraints(x).tolist()) == (70000.5, [6.5])
    assert (problem.lower.tolist(), problem.constraint_upper.tolist()) == ([-np.inf, -1], [4])


def test_a_file_that_is_cut_anywhere_is_refused(tmp_path):
    for length in range(2, len(WRITTEN)):
        assert "model.nl" in refusal(load_problem, saved(tmp_path, WRITTEN[:length]))


def test_any_damaged_byte_gives_a_problem_or_a_refusal(tmp_path):
    refused = 0
    for place in range(WRITTEN.rindex(b"c1,o1"), len(WRITTEN)):
        try:
            load_problem(saved(tmp_path, WRITTEN[:place] + b"\xff" + WRITTEN[place + 1 :]))
        except InputError:
            refused += 1
    assert refused > 100


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ([("?",)], "byte 85: expected the letter of a segment or a term, not '?'"),
        ([("f", "NN", 0, 1), ("h", "i2s", 2, b"ab")], "external functions are not supported"),
        ([("o", "ON", 74, 1), ("v", "N", 0)], "alldiff (o74) is not supported"),
    ],
)
def test_what_cannot_be_read_is_named(tmp_path, terms, words):
    assert words in refusal(load_problem, saved(tmp_path, packed(objective=terms)))
