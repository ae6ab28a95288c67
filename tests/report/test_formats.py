"""Every format shows the same figures, and keeps names and messages as text."""

import csv
import io
import json
import re
from html.parser import HTMLParser

import pytest
from made_up import AWKWARD, awkward_results, results, run

from hsbench.report.document import printable
from hsbench.report.formats import FORMATS, render
from hsbench.report.markup import escape_latex, escape_markdown
from hsbench.report.page import assembly
from hsbench.report.spreadsheet import profiles_csv

PROSE = ("terminal", "markdown", "latex", "html")
MARKUP = r"\\allowbreak\{\}|[|&\\]"
LINKS = ("src", "href")

SAMPLE = results(
    run("p", "ipopt", iterations=0, seconds=0.001, solved_at=[1e-4, 1e-6, 1e-8]),
    run("q", "ipopt", "local", iterations=30, seconds=0.007, solved_at=[1e-4, 1e-6]),
    run("p", "mine", iterations=None, seconds=0.004, derivatives="finite", solved_at=[1e-4, 1e-6]),
    run(
        "q",
        "mine",
        "saddle",
        iterations=None,
        derivatives="finite",
        claimed_success=True,
        reason="It curves down.",
    ),
)


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.texts.append(text)


def words(report, format):
    """The report without its markup."""
    text = render(report, format)
    plain = " ".join(Page(text).texts) if format == "html" else re.sub(MARKUP, "", text)
    return " ".join(plain.split())


@pytest.mark.parametrize("format", PROSE)
def test_the_figures_and_how_they_are_made(format):
    text = words(SAMPLE, format)
    assert "ipopt 2/2 1 2 0 2 2 1 mine 1/2 1 1 1 1 1 0" in text
    assert "ipopt 1.00 15 - 10.0 20.0 3.00" in text
    # The penalties are 40 evaluations and 14 ms: sqrt(30 * 50) - 10 and sqrt(5 * 15) - 1.
    assert "mine 4.00 - - - 28.7 7.66" in text
    assert "ipopt / mine 1 0.25 " in text
    assert "q mine saddle It curves down." in text
    assert "(shifts: 10 iterations, 10 evaluations, 1 ms)" in text
    assert "here 60 iterations, 40 evaluations and 14.0 ms" in text
    assert "Hessians for ipopt; function values only (any derivatives by finite" in text
    assert "differences) for mine. For ipopt, CasADi evaluates" in text
    assert "INCOMPLETE" not in text


@pytest.mark.parametrize("format", PROSE)
def test_an_incomplete_file_says_so(format):
    report = results(run(), problems=["p", "q"], solvers=["a", "b"])
    assert "INCOMPLETE: the results lack 3 of their 4 runs" in words(report, format)


@pytest.mark.parametrize("format", ["markdown", "html"])
def test_a_file_with_no_runs_claims_nothing(format):
    assert "No run was solved." in render(results(problems=["p"], solvers=["a"]), format)


def test_one_run_names_no_winner_but_gives_the_times():
    report = results(run(solver="expbarrier", seconds=0.002), run(solver="b", seconds=0.001))
    answer = render(report, "markdown").splitlines()[2]
    assert "no clear difference between expbarrier (1 of 1) and b (1)." in answer
    assert answer.endswith("in common, b 1.00 ms and expbarrier 2.00 ms.")


@pytest.mark.parametrize("format", ["markdown", "html"])
def test_the_lead_charges_no_penalty(format):
    runs = run("p", seconds=0.001), run("q", seconds=9), run("p", "b", seconds=0.003)
    lead = words(results(*runs, run("q", "b", "failed")), format).partition("Summary")[0]
    assert "so few runs; on the 1 problem solved in common, a 1.00 ms and b 3.00 ms." in lead
    assert set(re.findall(r"(\S+) ms", lead)) == {"1.00", "3.00"}
    assert "from so few runs. " in words(results(run("p"), run("q", "b")), format)


WELLS = results(run(verdict="local", objective=9.71), run("p", "b", "local", objective=1009.63))


@pytest.mark.parametrize("format", PROSE)
def test_f_its_gap_and_who_found_the_best(format):
    text = words(WELLS, format)
    assert "a local 9.71 0 " in text
    assert "b local 1009.63 999.9 " in text
    assert "a 1/1 0 1 0 0 0 0 b 1/1 0 0 0 0 0 0" in text
    assert "Best minimum most often: no clear difference between a (1 of 1) and b (0)" in text


def test_csv_and_json_give_the_gap():
    content = json.loads(render(WELLS, "json"))
    assert content["found_best"] == {"a": 1, "b": 0}
    for records in (content["runs"], rows(render(WELLS, "csv"))):
        assert [float(each["gap"]) for each in records] == pytest.approx([0, 999.92])


@pytest.mark.parametrize("format", PROSE)
def test_factorizations_stand_beside_iterations(monkeypatch, format):
    monkeypatch.setenv("COLUMNS", "120")
    text = words(results(run(counts={"factorizations": 65}), run(solver="b")), format)
    assert "a 1.00 10 65 10.0" in text
    assert "a optimal 1 0 - - 10 65 20 1.00" in text
    assert "where reported: 6.50 for a." in text


@pytest.mark.parametrize("format", PROSE)
def test_a_report_owns_up_to_tuning_and_to_unlike_entry_points(format):
    def text(problem, solver):
        return words(results(run("p", solver), run(problem, solver), run("p", "slsqp")), format)

    tuned = "expbarrier was tuned on the 1981 problems (hs001 to hs119), 1 of which"
    assert tuned in text("hs119", "expbarrier")
    assert "tuned" not in text("hs201", "expbarrier") + text("hs071", "expbarrier-paper")
    assert "slsqp include the overhead" in text("hs201", "expbarrier")
    assert "overhead" not in text("hs201", "uno")


@pytest.mark.parametrize("evaluations", [None, 0])
def test_calls_that_were_not_counted_are_unknown(evaluations):
    report = results(run("p", evaluations=evaluations), run("q"))
    text = words(report, "markdown")
    assert "p a optimal 1 0 - - 10 - 1.00" in text
    assert "a 1.00 10 - 10.0 - 1.00" in text
    row = rows(render(report, "csv"))[0]
    assert row["total_evaluations"] == row["objective_evaluations"] == ""


@pytest.mark.parametrize("format", PROSE)
def test_several_starts_give_rates_and_minima(format):
    ends = [("optimal", 1.0), ("optimal", 1.0), ("local", 2.5), ("failed", None)]
    runs = [run(verdict=v, objective=f, start_index=index) for index, (v, f) in enumerate(ends)]
    text = words(results(*runs, starts=3), format)
    assert "p 2 1 75% (50%)" in text
    assert "p 1 0 optimal 2 p 2.5 1.5 local 1" in text


@pytest.mark.parametrize("format", sorted({*FORMATS} - {"json"}))
def test_no_control_character_gets_through(format):
    assert render(awkward_results(), format).replace("\n", "").isprintable()


def test_json_keeps_names_whole():
    assert json.loads(render(awkward_results(), "json"))["runs"][0]["solver"] == AWKWARD


def test_the_page_keeps_names_as_text_and_loads_nothing():
    parsed = Page(render(awkward_results(), "html"))
    assert [tag for tag, _ in parsed.tags].count("script") == 1
    assert printable(AWKWARD) in parsed.texts
    links = [value for _, found in parsed.tags for key, value in found.items() if key in LINKS]
    assert sum(link.startswith("data:image/svg+xml") for link in links) == 5
    assert all(link.startswith(("#", "data:")) for link in links)


def test_the_page_of_a_long_sweep_lists_the_standard_starts(monkeypatch):
    monkeypatch.setattr(assembly, "MOST_ROWS", 2)
    text = render(results(*(run(start_index=index) for index in range(5)), starts=4), "html")
    assert "the other 4 runs" in text
    assert text.partition('id="runs"')[2].partition("</table>")[0].count("<tr>") == 2


def test_markdown_escapes():
    assert escape_markdown("a|b\n<i> *c* [d] $e$ &") == r"a\|b \<i\> \*c\* \[d\] \$e\$ \&"
    assert escape_markdown("_a_ max_iterations `b`") == r"\_a\_ max_iterations \`b\`"
    assert not re.search(r"(?<!\\)[<\[*$]", render(awkward_results(), "markdown"))


def test_latex_escapes():
    assert escape_latex(r"\input{a} 5% $&#") == r"\textbackslash{}input\{a\} 5\% \$\&\#"
    assert escape_latex("[é] λ --") == r"{[}é{]} \textbackslash{}u03bb -{}-"
    assert r"\frac" not in render(awkward_results(), "latex")


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize("name", ["=1+1", "+a", "-a", "@a", " =a", "\t=a"])
def test_csv_holds_no_formula_but_keeps_negative_numbers(name):
    report = results(run(name, name, message=name, objective=-1.5e-9))
    (row,) = rows(render(report, "csv"))
    assert row["problem"] == row["solver"] == row["message"] == "'" + printable(name)
    assert ",-1.5e-09," in render(report, "csv")
    assert rows(profiles_csv(report))[0]["solver"] == row["solver"]


def test_profile_coordinates():
    assert [tuple(row.values()) for row in rows(profiles_csv(SAMPLE))][:3] == [
        ("time", "ipopt", "1.0", "1.0"),
        ("time", "mine", "1.0", "0.0"),
        ("time", "mine", "4.0", "0.5"),
    ]
