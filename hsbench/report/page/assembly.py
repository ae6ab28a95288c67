"""The report as one HTML page that needs no network. Its look is in page.html, .css and .js."""

from base64 import b64encode
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from hsbench.report.document import milliseconds, printable
from hsbench.report.plots.conditions_plot import page_plot
from hsbench.report.plots.drawing import COLORS, DASHES, ON_DARK, darkened
from hsbench.report.plots.profile_plot import page_plots
from hsbench.report.tables import caveats, conditions, details, differences, summary
from hsbench.report.tables.best_points import best_points
from hsbench.results.records import NOT_RUN, Results
from hsbench.results.statistics import Scoreboard
from hsbench.verdicts import Verdict

# A browser sorts this many rows without a noticeable wait.
MOST_ROWS = 6000

# The letter of each verdict in the grid, and its meaning.
VERDICTS = {
    Verdict.OPTIMAL: ("O", "feasible, at the best known value"),
    Verdict.LOCAL: ("L", "a local minimum, not known as the best"),
    Verdict.UNDECIDED: ("U", "feasible; the judge can neither pass nor refute it"),
    Verdict.SADDLE: ("S", "stationary, but no minimum"),
    Verdict.BELOW: ("B", "under the best known value"),
    Verdict.INACCURATE: ("A", "feasible, but not solved"),
    Verdict.INFEASIBLE: ("X", "violates a limit"),
    Verdict.FAILED: ("F", "no finite point"),
    NOT_RUN: ("–", "too large for the solver's dense matrices"),
    "missing": ("?", "not in the results"),
}


def to_html(results: Results) -> str:
    board = Scoreboard(results)
    runs = board.all_runs()
    shown = runs if len(runs) <= MOST_ROWS else [run for run in runs if run.start_index == 0]
    compared = conditions.side_by_side(results, board)
    environment = Environment(
        loader=PackageLoader("hsbench.report.page", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(printable=printable, darkened=darkened, data_url=_data_url)
    return environment.get_template("page.html").render(
        scope=summary.scope(results, board),
        lead=summary.lead(results, board),
        common_runs=differences.common_runs(board),
        factorizations=caveats.factorizations(board),
        warnings=summary.incomplete(board),
        cases=board.cases,
        tolerance=summary.judged_at(results),
        solvers=[_solver(board, index) for index in range(len(board.solvers))],
        summary=[summary.summary(board), *differences.sections(results, board)],
        conditions=compared,
        conditions_plot=page_plot(results, board) if compared else None,
        # A profile ranks solvers that met the same problem.
        plots={} if compared else page_plots(board),
        verdicts={each: VERDICTS[each] for each in [*board.verdicts_shown, "missing"]},
        counts=summary.verdict_counts(board),
        grid=details.verdict_grid(board),
        failures=details.failures(board),
        multistart=details.multistart(board) if board.starts > 1 else [],
        points=best_points(board),
        runs=details.runs_table(board, shown),
        runs_note=details.RUNS_NOTE,
        left_out=len(runs) - len(shown),
        method=summary.method(results, board),
        provenance=summary.provenance(results),
    )


def _data_url(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + b64encode(svg).decode()


def _solver(board: Scoreboard, index: int) -> dict[str, Any]:
    """A solver's line in the plots, and its headline figures."""
    name, color = board.solvers[index], COLORS[index % len(COLORS)]
    return {
        "name": name,
        "color": color,
        "dark_color": ON_DARK.get(color, color),
        "dashes": " ".join(f"{2.5 * length:g}" for length in DASHES[index % len(DASHES)]) or "none",
        "solved": board.solved(name),
        "best": board.found_best(name),
        "false_claims": board.false_claims(name),
        "near_misses": board.near_misses(name),
        "apart": [f"{n} {each}" for each in board.apart if (n := board.verdicts(name)[each])],
        "time": milliseconds(board.common_time(name)).text,
    }
