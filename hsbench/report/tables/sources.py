"""What a report of several results files says about them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from hsbench.report.document import UNKNOWN, Cell, Table, listed, plural
from hsbench.results.by_condition import conditions_differ
from hsbench.results.records import Results, Source
from hsbench.results.saved_settings import flag, manner

# More names than this are only counted.
MOST_NAMES = 5
# Where the conditions differ, a report gives these with each of them.
WITH_CONDITIONS = ("conditions", "seed", "judge_tolerance", "derivatives")


def _settings(source: Source, without: Sequence[str] = ()) -> dict[str, str]:
    facts = manner(source.settings).items()
    return {flag(name): text for name, text in facts if name not in without}


def _machine(source: Source) -> dict[str, str]:
    return {"CPU": source.cpu, "system": source.system}


def _differences(sources: Sequence[Source], facts: Sequence[dict[str, str]]) -> str:
    """Each fact on which the files disagree, with its values."""
    parts = []
    for name in dict.fromkeys(name for each in facts for name in each):
        files = defaultdict(list)
        for source, each in zip(sources, facts, strict=True):
            files[each.get(name, "unknown")].append(source.name)
        if len(files) > 1:
            values = [f"{value} in {listed(names)}" for value, names in files.items()]
            parts.append(f"{name} is {' but '.join(values)}")
    return "; ".join(parts)


def one_machine(results: Results) -> bool:
    return len({(source.cpu, source.system) for source in results.provenance.sources}) < 2


def mismatches(results: Results) -> Iterator[str]:
    """A sentence for each way in which the files are unlike."""
    sources = results.provenance.sources
    if found := _differences(sources, [*map(_machine, sources)]):
        yield f"The times come from different machines, and do not compare: {found}."
    told = WITH_CONDITIONS if conditions_differ(results) else ()
    if found := _differences(sources, [_settings(source, told) for source in sources]):
        yield f"The runs have different settings, so times and counts may not compare: {found}."
    if found := _differences(sources, [source.versions for source in sources]):
        yield f"The runs used different libraries: {found}."
    if names := [*dict.fromkeys(name for source in sources for name in source.left_out)]:
        which = f" ({listed(names)})" if len(names) <= MOST_NAMES else ""
        yield f"Left out: {plural(len(names), 'problem')}{which} that not every solver was given."
    if any(source.settings.starts > results.settings.starts for source in sources):
        yield "Left out: the perturbed starts that the files do not share."


def sources_table(sources: Sequence[Source]) -> Table:
    """A column a file."""
    columns = [
        {"solvers": ", ".join(source.labels), "created": source.created}
        | _settings(source)
        | _machine(source)
        | source.versions
        for source in sources
    ]
    rows = [
        [Cell(name), *(Cell(column.get(name, UNKNOWN)) for column in columns)]
        for name in dict.fromkeys(name for column in columns for name in column)
    ]
    return Table(["file", *(source.name for source in sources)], rows, "l" * (1 + len(sources)))
