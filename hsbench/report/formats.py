"""The formats of a report, and which sections each one shows."""

from collections.abc import Iterable
from pathlib import Path

from hsbench.files import save
from hsbench.report.document import Section
from hsbench.report.markup import to_latex, to_markdown
from hsbench.report.spreadsheet import runs_csv
from hsbench.report.suffixes import PICTURES, format_of
from hsbench.report.tables import conditions, details, differences, summary
from hsbench.report.terminal import terminal_width, to_terminal
from hsbench.results.by_condition import conditions_differ
from hsbench.results.records import Results
from hsbench.results.statistics import Scoreboard

FORMATS = ("terminal", "markdown", "csv", "latex", "json", "html")
SUFFIXES = {
    ".txt": "terminal",
    ".md": "markdown",
    ".csv": "csv",
    ".tex": "latex",
    ".json": "json",
    ".html": "html",
    **PICTURES,
}


def render(results: Results, format: str, color: bool = False) -> str:
    """The report as text that ends in a newline."""
    match format:
        case "terminal":
            return to_terminal(_summary_last(results), color)
        case "markdown":
            return to_markdown(_summary_first(results))
        case "latex":
            return to_latex(_summary_first(results))
        case "csv":
            return runs_csv(results)
        case "json":
            return "".join(_json(results))
        case "html":
            from hsbench.report.page.assembly import to_html

            return to_html(results)
    raise ValueError(f"{format!r} is not one of {', '.join(FORMATS)}")


def in_parts(results: Results, format: str, color: bool = False) -> Iterable[str]:
    """As `render`. Only JSON holds the vectors, so only that comes in several parts."""
    return _json(results) if format == "json" else [render(results, format, color)]


def write_report(results: Results, path: Path) -> None:
    """Write the format that the suffix names; a picture shows the profiles, or the conditions."""
    format = format_of(path, SUFFIXES)
    if format in FORMATS:
        save(path, map(str.encode, in_parts(results, format)))
    elif conditions_differ(results):
        from hsbench.report.plots.conditions_plot import plot_conditions

        plot_conditions(results, path)
    else:
        from hsbench.report.plots.profile_plot import plot_profiles

        plot_profiles(results, path)


def _json(results: Results) -> Iterable[str]:
    from hsbench.results.results_file import json_parts

    board = Scoreboard(results)
    runs = ({**vars(run), "gap": board.gap(run)} for run in results.runs)
    found_best = {solver: board.found_best(solver) for solver in board.solvers}
    return json_parts(results, runs, found_best=found_best)


def _summary_last(results: Results) -> list[Section]:
    board = Scoreboard(results)
    rivals = len(board.solvers) > 1 and not conditions_differ(results)
    blocks = [
        *([differences.answer(results, board)] if rivals else []),
        *summary.doubts(results, board),
        *summary.summary(board).blocks,
        *summary.incomplete(board),
    ]
    return [
        *details.by_problem(board, terminal_width()),
        *details.failures(board, brief=board.starts > 1),
        summary.method(results, board),
        *differences.sections(results, board, narrow=terminal_width() < details.ROOMY_WIDTH),
        Section(f"Summary: {summary.scope(results, board)}", blocks),
        *conditions.side_by_side(results, board),
    ]


def _summary_first(results: Results) -> list[Section]:
    board = Scoreboard(results)
    lead = [*summary.incomplete(board), *summary.lead(results, board)]
    return [
        Section(f"hsbench: {summary.scope(results, board)}", lead),
        *conditions.side_by_side(results, board),
        summary.summary(board),
        *differences.sections(results, board),
        summary.method(results, board),
        summary.verdict_counts(board),
        *details.failures(board),
        details.verdict_grid(board),
        *details.by_problem(board),
        summary.provenance(results),
    ]
