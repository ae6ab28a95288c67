"""How commands are told their problems: a selection, or just one."""

import re
import sys
from collections.abc import Callable
from functools import partial, wraps
from typing import Any

import click


class Counts(click.ParamType):  # type: ignore[type-arg]
    """A count such as 3, or a range such as 2..5, ..5 or 2.. with both ends included."""

    name = "range"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        match = re.fullmatch(r"([0-9]{0,9})(\.\.)?([0-9]{0,9})", value.strip())
        if not match or not (match[1] or match[3]) or (match[3] and not match[2]):
            self.fail(f"{value!r} is not a count or a range, such as 3, 2..5 or ..5", param, ctx)
        first = int(match[1] or 0)
        last = int(match[3] or sys.maxsize - 1) if match[2] else first
        if first > last:
            self.fail(f"{value} runs backward", param, ctx)
        return range(first, last + 1)


_KINDS = {
    "objective": ("constant", "linear", "quadratic", "general"),
    "constraints": ("none", "bounds", "linear", "quadratic", "general"),
}
_SIZES = ("variables", "equalities", "inequalities")
_FLAGS = [
    click.argument("arguments", nargs=-1, metavar="[PROBLEM]..."),
    click.option("--all", "everything", is_flag=True, help="The 115 problems of 1981."),
    click.option(
        "--collection",
        "collections",
        multiple=True,
        metavar="NAME",
        help="The problems of a collection: 1981, 1987, all (both), or cutest. Repeatable.",
    ),
    click.option(
        "--problem",
        "patterns",
        multiple=True,
        metavar="PROBLEM",
        help="A name (hs071), a range (hs001..hs020), a glob ('hs1*'), a .yaml, .nl or .py file, "
        "or a folder of them. Repeatable. A .py file is code, and runs.",
    ),
    *(
        click.option(
            f"--{field}",
            type=click.Choice(kinds, case_sensitive=False),
            multiple=True,
            metavar="KIND",
            help=f"Only this kind of {field}: {', '.join(kinds)}. Repeatable.",
        )
        for field, kinds in _KINDS.items()
    ),
    *(
        click.option(f"--{field}", type=Counts(), help=f"Only this many {field}: 3, 2..5 or ..5.")
        for field in _SIZES
    ),
]


def selection_options(command: Callable[..., Any], required: bool = True) -> Callable[..., Any]:
    """Add the flags that select problems. The command gets the selection as `problems`."""

    @wraps(command)
    def select(
        arguments: tuple[str, ...],
        everything: bool,
        collections: tuple[str, ...],
        patterns: tuple[str, ...],
        **others: Any,
    ) -> Any:
        given = {field: others.pop(field) for field in (*_KINDS, *_SIZES)}
        filters = [(field, allowed) for field, allowed in given.items() if allowed]
        if required and not (arguments or everything or collections or patterns or filters):
            raise click.UsageError(
                "Choose problems: --all, --problem PROBLEM, --collection NAME, or a filter."
            )
        from hsbench.problem.catalog.locations import DEFAULT_COLLECTION
        from hsbench.problem.catalog.selection import collection_problems, select_problems

        whole = [DEFAULT_COLLECTION] * everything + [*collections]
        chosen = [name for key in whole for name in collection_problems(key)]
        chosen += [*patterns, *arguments]
        if required and not filters:
            from hsbench.results.saved_settings import folders_among

            # A benchmark notes the folders that it takes whole.
            others["folders"] = folders_among(chosen)
        return command(problems=select_problems(chosen, filters), **others)

    for flag in reversed(_FLAGS):
        flag(select)
    return select


# For commands that take the 1981 collection when nothing is selected.
optional_selection_options = partial(selection_options, required=False)


def one_problem(command: Callable[..., Any]) -> Callable[..., Any]:
    """Take a problem as the argument or after --problem. The command gets it as `reference`."""

    @click.argument("argument", required=False, metavar="[PROBLEM]")
    @click.option(
        "--problem",
        "named",
        multiple=True,
        metavar="PROBLEM",
        help="A name (hs071, cutest:CATENARY), or a .yaml, .nl or .py file. "
        "A .py file is code, and runs.",
    )
    @wraps(command)
    def choose(argument: str | None, named: tuple[str, ...], **others: Any) -> Any:
        given = [*named] if argument is None else [argument, *named]
        if len(given) != 1:
            raise click.UsageError("Name one problem, as in --problem hs071.")
        return command(reference=given[0], **others)

    return choose
