"""Data from CSV files."""

import os
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from problem_files import from_yaml, refusal

from hsbench import load_problem
from hsbench.problem import limits
from hsbench.problem.catalog.registry import build_problem, read_definition
from hsbench.problem.readers.csv_table import read_table

MODEL = "start: {a: 1}\ndata: d.csv\nminimize: sum((y[i] - a*t[i])^2 for i in 1..len(t))\n"
CLEAN = "t,y\n0.5,-2\n1,1234.5\n"
COLUMNS = {"t": [0.5, 1], "y": [-2, 1234.5]}


def columns(text, encoding="utf-8"):
    return read_table("d.csv", text.encode(encoding), {"t", "y"})[1]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (folder := Path("model")).mkdir()
    (folder / "m.yaml").write_text(MODEL)
    (folder / "d.csv").write_text(CLEAN)
    return folder


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "t;y\r\n0,5;-2\r\n1;1.234,5\r\n",
        "t\ty\r0,5\t−2\r1\t1\u202f234,5",
        't,y\n"0,5","-2"\n1,"1234,5"',
        't, y\n50%, (2)\n1E+00, "$1,234.50"',
        "```csv\nt,y\n0.5,2-\n1,1234.5\n```",
        "sep=|\nt|y\n.5|-2\n1|1'234.5",
        "Run 1, 2024\n\nt;y\n0,5;-2\n;\n1;1234,5\n;\n\n",
        'Results,,\n,,\n,t (s),y [kg],note\n,0.5,-2,"two\nlines"\n,1,1234.5,\n',
        "y,i,t,label\n-2,1,0.5,a;b\n1234.5,,1,c;d\n",
    ],
)
def test_a_table_reads_alike_however_it_was_saved(text):
    assert columns(text) == COLUMNS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(encoding):
    assert columns("Größe in °C\n" + CLEAN, encoding) == COLUMNS


@pytest.mark.parametrize(
    ("text", "y"),
    [
        ("t,y\n1,1.234", [1.234]),
        ("t;y\n0,5;1.234", [1234]),
        ("t;y\n0,5;1,234", [1.234]),
        ('t,y\n0.5,"1,234"', [1234]),
        ("t;y\n0.5;1,234\n1;2,5", [1.234, 2.5]),
        ("y\n1,5\n2", [1.5, 2]),
    ],
)
def test_other_cells_settle_a_doubtful_one(text, y):
    assert columns(text)["y"] == y


def test_a_row_whose_label_is_a_name_of_the_model_is_not_the_header():
    assert columns(",y\nt,1\nu,2") == {"y": [1, 2]}


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1), st.booleans())
def test_every_float_comes_back_exactly(values, german):
    text = "t,y\n" + "".join(f"0.5,{value!r}\n" for value in values)
    assert columns(text.translate(str.maketrans(",.", ";,")) if german else text)["y"] == values


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("title\n\nt,y\n1,2\n3,", "d.csv, line 5, column 2 (y): the cell is empty"),
        ("t,y\n1,2\n3", "line 3, column 2 (y): the cell is empty"),
        ("t;y\n1;1.234", "line 2, column 2 (y): '1.234' may be 1.234 or 1234"),
        ('t,y\n1,"1,234"', "may be 1.234 or 1234"),
        *(
            (f"t;y\n0;1\n1;{cell}", f"line 3, column 2 (y): '{cell}' is not a finite number")
            for cell in ("#N/A", "nan", "1e999", "1.2.3", "10²", "-", "01/02/2024", "1 2", "(-1)")
        ),
        ("t,y\n0,5,1,5", "line 2: this row has 4 cells, but the header has 2"),
        ("t,y\ns,kg\n1,2", "line 2: this row has no number; units belong in the header"),
        ("t,y,y\n1,2,3", "two columns are named y"),
        ("1,2\n3,4", "line 1: a header is needed"),
        ("t,y\n", "no rows below the header"),
        ("\n \n", "the file is empty"),
        (",t,y\na,1,2\nTotal,1,2", "line 3: 'Total' marks a summary row"),
        ('t,y,note\n1,2,"a\n3,4,b\n', "line 2: a quote is left open"),
        ("PK\x03\x04\x14\0\0\0some workbook", "not a text file"),
    ],
)
def test_a_doubtful_table_is_refused_with_the_place(text, cause):
    assert cause in refusal(columns, text)


def test_the_numbers_enter_the_fingerprint_as_if_typed(folder):
    before = load_problem("model/m.yaml").fingerprint
    assert before == from_yaml(MODEL.replace("d.csv", str(COLUMNS))).fingerprint
    (folder / "d.csv").write_text("i;t;y\n1;0,5;-2\n2;1;1234,5\n")
    assert load_problem("model/m.yaml").fingerprint == before
    (folder / "d.csv").write_text(CLEAN.replace("-2", "-3"))
    assert load_problem("model/m.yaml").fingerprint != before


def test_tables_mix_with_typed_constants_and_travel(folder):
    (folder / "more").mkdir()
    (folder / "more" / "e.csv").write_text("Unit price (€),x\n3,4\n")
    (folder / "m.yaml").write_text(
        "data:\n- d.csv\n- n: len(t)\n  half: y[1]/2\n- more/e.csv\nstart: {w: t}\n"
        "minimize: n*w[1] + half*Unit_price[1]*x[1]*w[2]"
    )
    parcel = pickle.dumps(read_definition("model/m.yaml"))
    folder.rename("gone")
    problem = build_problem(pickle.loads(parcel))
    assert problem.start.tolist() == [0.5, 1]
    assert problem.gradient(problem.start).tolist() == [2, -12]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("d.csv", "../out.csv", "m.yaml, line 2: a YAML problem may read only within its own"),
        ("d.csv", "link.csv", "link.csv leads out of it"),
        ("d.csv", "up/out.csv", "leads out of it"),
        ("d.csv", "{absolute}", "name the table by its path from there"),
        ("d.csv", "dd.csv", "no file dd.csv beside this one; did you mean d.csv?"),
        ("d.csv", "pipe.csv", "not a regular file"),
        ("d.csv", "loop.csv", "no file loop.csv"),
        ("d.csv", "d.xlsx", "the name of a table (.csv"),
        ("d.csv", "{{table: d.csv}}", "write data: [d.csv, "),
        ("d.csv", "[d.csv, d.csv]", "d.csv has a column t, but the name t is repeated"),
        ("y[i]", "mass[i]", "the columns of d.csv are t, y"),
    ],
)
def test_a_bad_reference_to_a_table_is_refused(folder, old, new, cause):
    Path("out.csv").write_text(CLEAN)
    for link, target in {"link.csv": "../out.csv", "up": "..", "loop.csv": "loop.csv"}.items():
        (folder / link).symlink_to(target)
    os.mkfifo(folder / "pipe.csv")
    new = new.format(absolute=Path("out.csv").absolute())
    (folder / "m.yaml").write_text(MODEL.replace(old, new))
    assert cause in refusal(load_problem, "model/m.yaml")


def test_links_that_stay_inside_and_links_to_the_problem_are_followed(folder):
    (folder / "d.csv").rename(folder / "real.csv")
    (folder / "d.csv").symlink_to("real.csv")
    Path("other").symlink_to("model")
    Path("m.yaml").symlink_to("model/m.yaml")
    files = ("model/m.yaml", "other/m.yaml", "m.yaml")
    assert len({load_problem(file).fingerprint for file in files}) == 1


@pytest.mark.parametrize(
    ("limit", "cause"), [("ATTACHED_BYTES", "1 bytes"), ("INDEX_RANGE", "1 rows")]
)
def test_limits(folder, monkeypatch, limit, cause):
    monkeypatch.setattr(limits, limit, 1)
    assert f"limit of {cause}" in refusal(load_problem, "model/m.yaml")


def test_a_column_that_ends_one_formula_is_no_function_of_the_next(folder):
    (folder / "m.yaml").write_text(
        "start: [1]\ndata: [d.csv, {both: [t, y]}]\nminimize: (x1 - both[2, 1])^2\n"
    )
    assert load_problem(folder / "m.yaml").objective([1.0]) == 9


def lines_warned_of(caplog, text):
    caplog.clear()
    columns(text)
    return [int(re.search(r"line (\d+): this row looks like", it)[1]) for it in caplog.messages]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("item,y\na,3\nb,2\nc,4\nSumme,9", [5]),
        ("item,t,y\n合計,9,60\na,3,10\nb,2,15\nc,4,35", [2]),
        ("item,t,y\na,3,10\nTotal cost,9,60\nb,2,15\nc,4,35", [3]),
        ("item,y\na,1\nb,2\n,3", [4]),
        ("item;y\na;0,33\nb;1,33\nc;2,13\nYhteensä;3,80", [5]),
        ("item,t,y\na,2.5,120\nb,3.1,340\nc,1.2,275\nAlles,2.27,735", [5]),
        ("item,y\na,120\nb,345\nNord,465\nc,51\nd,17\ne,230\nSüd,298\nGesamt,763", [4, 8, 9]),
        ("item,y\nNord,465\na,120\nb,345\nSüd,298\nc,51\nd,17\ne,230", [2, 5]),
        ("item,y\na,1\nb,2\nSubtotal,3\nc,4\nd,9", [4]),
        ("t,y\n1,2\n2,4\n3,6", []),
        ("t,y\n0,0\n1,10\n2,20\n3,30\n4,40", []),
        ("t,y\n1,1\n2,1\n3,2\n4,3\n5,5\n6,8", []),
        ("t,y\n0,0\n0.333333,0.0099998\n0.666667,0.0199987\n1,0.0299985\n1.33333,0.04", []),
        ("item,y\na,0\nb,5\nc,0\nd,5", []),
    ],
)
def test_a_total_is_known_by_its_arithmetic(caplog, text, lines):
    assert lines_warned_of(caplog, text) == lines


def test_plain_data_is_seldom_taken_for_a_total(caplog):
    random, alarms = np.random.default_rng(0), 0
    for _ in range(300):
        low, size, decimals = (
            random.choice([-9, 0]),
            random.choice([4, 10, 200]),
            random.integers(3),
        )
        table = random.uniform(low, 20, (size, 2)).round(decimals)
        alarms += bool(lines_warned_of(caplog, "t,y\n" + "\n".join(f"{t},{y}" for t, y in table)))
    assert alarms <= 3
