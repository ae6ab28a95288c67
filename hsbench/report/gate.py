"""The regression gate's findings, for the terminal, for a pull request and as JUnit XML."""

from collections import defaultdict
from collections.abc import Sequence
from xml.etree import ElementTree

from hsbench.gate.findings import Finding, Limits
from hsbench.gate.regression import Comparison
from hsbench.report.document import Cell, Section, Table, plural, printable
from hsbench.report.markup import to_markdown
from hsbench.report.terminal import to_terminal
from hsbench.results.records import Run

GATE_FORMATS = ("terminal", "markdown", "junit")
GATE_SUFFIXES = {".txt": "terminal", ".md": "markdown", ".xml": "junit"}
# GitHub refuses a comment of more than 65536 characters.
MOST_ROWS = 100
WHOLE = "all runs"
KINDS = (
    "conditions",
    "judge",
    "accuracy",
    "time",
    "verdict",
    "minimum",
    "false claim",
    "missing",
    "true claim",
    "multipliers",
    "iterations",
    "evaluations",
    "factorizations",
)


def render_gate(comparison: Comparison, format: str, color: bool = False) -> str:
    if format == "junit":
        return _junit(comparison)
    verdict, tables = _verdict(comparison), _tables(comparison)
    if format == "markdown":
        return to_markdown([verdict, *tables])
    return to_terminal([*reversed(tables), verdict], color)


def _case(run: Run | None) -> str:
    if run is None:
        return WHOLE
    return f"{run.problem} (start {run.start_index})" if run.start_index else run.problem


def _verdict(comparison: Comparison) -> Section:
    regressions = comparison.regressions
    title = f"failed: {plural(len(regressions), 'regression')}" if regressions else "passed"
    lost: dict[str, dict[str, None]] = defaultdict(dict)
    for finding in regressions:
        if finding.lost and finding.run:
            lost[finding.solver][finding.run.problem] = None
    lines = [f"Lost by {solver}: {', '.join(problems)}." for solver, problems in lost.items()]
    pairs = comparison.pairs
    solvers = [f"{new} against {pairs[new]}" if new in pairs else new for new in comparison.solvers]
    under = f" under {comparison.conditions}" if comparison.conditions else ""
    tally = (
        f"Checked {plural(len(comparison.checked), 'run')} of {', '.join(solvers)}{under}, "
        f"with {plural(len(comparison.findings) - len(regressions), 'improvement')} and "
        f"{plural(len(comparison.changes), 'change')} in problems, settings or versions."
    )
    return Section(f"hsbench check {title}", [*lines, f"{tally} {_limits(comparison.limits)}"])


def _limits(limits: Limits) -> str:
    counts = f"Counts may grow by {limits.margin:.0%} plus {plural(limits.allowance, 'iteration')}"
    if limits.time_reference is None:
        return f"{counts}; time is not checked."
    return f"{counts}, and time by {limits.time_margin:.0%} against {limits.time_reference}."


def _tables(comparison: Comparison) -> list[Section]:
    improvements = [finding for finding in comparison.findings if not finding.worse]
    changes = [[*map(Cell, (each.subject, each.before, each.now))] for each in comparison.changes]
    headers = ["solver", "problem", "what", "detail"]
    tables = {
        "Regressions": Table(headers, _rows(comparison.regressions), "lllp"),
        "Improvements": Table(headers, _rows(improvements), "lllp"),
        "Changes": Table(["what", "baseline", "current"], changes, "lpp"),
    }
    sections = []
    for title, table in tables.items():
        hidden = len(table.rows) - MOST_ROWS
        more = [f"And {hidden} more, which the JUnit XML lists."] if hidden > 0 else []
        shown = Table(table.headers, table.rows[:MOST_ROWS], table.kinds)
        sections += [Section(title, [shown, *more])] if table.rows else []
    return sections


def _rows(findings: Sequence[Finding]) -> list[list[Cell]]:
    """The gravest first, so that no cut drops them."""
    return [
        [
            Cell(finding.solver),
            Cell(_case(finding.run)),
            Cell(finding.kind, tone="bad" if finding.worse else "good"),
            Cell(finding.detail),
        ]
        for finding in sorted(findings, key=lambda finding: KINDS.index(finding.kind))
    ]


def _junit(comparison: Comparison) -> str:
    """A suite a solver, with a test for each run and one for its runs as a whole."""
    suites: dict[str, dict[str, list[Finding]]] = {solver: {} for solver in comparison.solvers}
    for run in comparison.checked:
        suites[run.solver][_case(run)] = []
    for cases in suites.values():
        cases[WHOLE] = []
    for finding in comparison.findings:
        suites[finding.solver].setdefault(_case(finding.run), []).append(finding)
    root = ElementTree.Element("testsuites", name="hsbench check")
    changes = [f"{each.subject}: was {each.before}, now {each.now}" for each in comparison.changes]
    changes += [f"conditions: {comparison.conditions}"] if comparison.conditions else []
    for solver, cases in suites.items():
        suite = ElementTree.SubElement(root, "testsuite", name=printable(solver))
        for name, findings in cases.items():
            suite.append(_test_case(solver, name, findings))
        if changes:
            ElementTree.SubElement(suite, "system-out").text = "\n".join(map(printable, changes))
    for element in (root, *root):
        element.set("tests", str(len(element.findall(".//testcase"))))
        element.set("failures", str(len(element.findall(".//failure"))))
        element.set("errors", "0")
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, "unicode") + "\n"


def _test_case(solver: str, name: str, findings: Sequence[Finding]) -> ElementTree.Element:
    def lines(worse: bool) -> list[str]:
        return [
            printable(f"{each.kind}: {each.detail}") for each in findings if each.worse == worse
        ]

    case = ElementTree.Element("testcase", classname=printable(solver), name=printable(name))
    if failures := lines(worse=True):
        ElementTree.SubElement(case, "failure", message=failures[0]).text = "\n".join(failures)
    if improvements := lines(worse=False):
        ElementTree.SubElement(case, "system-out").text = "\n".join(improvements)
    return case
