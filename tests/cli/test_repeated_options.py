"""No option that is given twice loses a value in silence, and what a paper takes is complete."""

import pytest
from click.testing import CliRunner
from made_up import results, run

from hsbench.cli import COMMANDS, main
from hsbench.report.plots import profile_plot
from hsbench.results.results_file import write_results


def hsbench(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = ["hs001", "hs002", "hs003", "hs071", "mine"]
    runs = [run(name, x=[1.0]) for name in names]
    runs += [run(name, "blind", iterations=None, x=[1.0]) for name in names]
    write_results(results(*runs), "r.jsonl")
    return tmp_path


@pytest.mark.parametrize("name", COMMANDS)
def test_each_option_takes_every_value_or_warns(name):
    for option in main.get_command(None, name).params:
        if option.param_type_name == "option" and not option.is_flag:
            flag = option.opts[0]
            warned = f"{flag} takes one value" in hsbench(f"{name} {flag} 1 {flag} 2 -h").output
            assert warned != option.multiple, flag


def test_each_table_is_printed_and_written(folder):
    text = hsbench("report r.jsonl --table summary --table ratios --table solved").stdout
    assert all(title in text.splitlines() for title in ("Summary", "Ratios", "Solved"))
    hsbench(
        "report r.jsonl --table time --output a.tex --table ratios --output b.tex --output c.md"
    )
    first, second, both = ((folder / name).read_text() for name in ("a.tex", "b.tex", "c.md"))
    assert first.count("\\label") == second.count("\\label") == 1 and both.count("Table: ") == 2
    assert "tab:hsbench-time" in first and "tab:hsbench-ratios" in second


def test_a_caption_names_the_problems_the_versions_and_the_cpu():
    text = " ".join(hsbench("report r.jsonl --table summary").stdout.split())
    assert "Problems: hs001 to hs003, hs071 and mine. Versions: a is 1.0; blind is 1.0." in text
    assert text.endswith("CPU: Some CPU.")


def test_each_profile_is_drawn_and_a_solver_with_no_data_is_named(monkeypatch):
    figures = []
    monkeypatch.setattr(profile_plot, "save_figure", lambda figure, _: figures.append(figure))
    hsbench("report r.jsonl --profile time --profile iterations --output a.pdf")
    hsbench("report r.jsonl --profile time --output a.svg --profile iterations --output b.svg")
    assert [len(figure.axes) for figure in figures] == [2, 1, 1]
    assert [text.get_text() for text in figures[2].legends[0].get_texts()] == ["a"]
    assert [text.get_text() for text in figures[2].axes[0].texts] == ["no data for blind"]


def test_a_solid_line_has_no_empty_dash_array(folder):
    hsbench("report r.jsonl --profile time --output a.svg")
    picture = (folder / "a.svg").read_text()
    assert "stroke-dasharray: " in picture and "stroke-dasharray: ;" not in picture
