"""The flags that the commands which solve have in common."""

import math
import re
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import click

from hsbench import defaults
from hsbench.errors import InputError

Command = TypeVar("Command", bound=Callable[..., Any])

SWITCHES = {"true": True, "on": True, "false": False, "off": False}


class PositiveNumber(click.ParamType):  # type: ignore[type-arg]
    """Unlike click.FloatRange, it refuses nan and inf."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = click.FLOAT.convert(value, param, ctx)
        if not 0 < number < math.inf:
            self.fail(f"{value} is not a finite number above 0.", param, ctx)
        return number


POSITIVE = PositiveNumber()

start_option = click.option(
    "--start", metavar="X1,X2,...", help="Start here, not at the standard start."
)
tolerance_option = click.option(
    "--tol",
    "tolerance",
    type=POSITIVE,
    default=defaults.TOLERANCE,
    show_default=True,
    help="The accuracy asked of the solvers.",
)


def iterations_option(help: str) -> Callable[[Command], Command]:
    return click.option(
        "--max-iter", "max_iterations", type=click.IntRange(1, 2**31 - 1), metavar="N", help=help
    )


def parse_start(text: str) -> list[float]:
    """The numbers in `1,2,3`; brackets and spaces, as pasted from a result, do no harm."""
    words = re.split(r"\s*,\s*|\s+", text.replace("−", "-").strip(" []()"))
    try:
        return [float(word) for word in words]
    except ValueError:
        raise InputError(f"--start {text!r}: expected numbers such as 1,2.5,-3") from None


def parse_options(assignments: Iterable[str]) -> dict[str, Any]:
    """The typed values of `key=value` and `LABEL.key=value`."""
    options: dict[str, Any] = {}
    for assignment in assignments:
        key, _, text = (part.strip() for part in assignment.partition("="))
        if not key or not text:
            raise InputError(f"--option {assignment!r}: expected key=value or LABEL.key=value")
        if key in options:
            raise InputError(f"--option {key} is given twice")
        options[key] = _typed(key, text)
    return options


def _typed(key: str, text: str) -> bool | int | float | str:
    if text.lower() in SWITCHES:
        return SWITCHES[text.lower()]
    try:
        number = float(text)
    except ValueError:
        return text
    if not math.isfinite(number):
        raise InputError(f"--option {key}={text}: a number must be finite")
    return int(text) if text.lstrip("+-").isdecimal() else number


def settled(fields: dict[str, Any]) -> dict[str, Any]:
    """The flags, with the conditions checked and the judge's tolerance chosen."""
    from hsbench.problem.conditions import parse_conditions

    conditions = parse_conditions(fields["conditions"])
    tolerance = conditions.judge_tolerance(fields["judge_tolerance"])
    chosen = {"judge_tolerance": tolerance, "timeout": fields["timeout"] or defaults.TIMEOUT}
    return fields | chosen | {"conditions": conditions.words()}


def solving_options(command: Command) -> Command:
    """Add --option, and flags that `settled` turns into fields of `Settings`."""
    flags = [
        click.option(
            "--option",
            "assignments",
            metavar="[LABEL.]KEY=VALUE",
            multiple=True,
            help="An option for every chosen solver that has it, or for one. Repeatable.",
        ),
        tolerance_option,
        click.option(
            "--judge-tol",
            "judge_tolerance",
            type=POSITIVE,
            help=f"The accuracy that the judge demands: {defaults.JUDGE_TOLERANCE:g}, or under "
            "noise or rounding, what their level allows.",
        ),
        click.option(
            "--condition",
            "conditions",
            metavar="NAME=LEVEL",
            multiple=True,
            help="Give solvers noisy values (noise=1e-6), rounded values (digits=7) or other units "
            "(units=1e4). Repeatable.",
        ),
        click.option(
            "--seed",
            type=click.IntRange(min=0),
            default=0,
            metavar="S",
            help="The seed of the conditions, and of any perturbed starts.",
        ),
        iterations_option("The most iterations in a solve."),
        click.option(
            "--derivatives",
            type=click.Choice(["exact", "gradient", "finite"]),
            default="exact",
            show_default=True,
            help="Give solvers first and second derivatives, first only, or finite differences.",
        ),
        click.option(
            "--repeats",
            type=click.IntRange(min=1),
            metavar="N",
            help="Time each solve N times and take the median. By default only short ones repeat.",
        ),
        click.option(
            "--timeout",
            type=POSITIVE,
            metavar="SECONDS",
            help=f"Stop a solve that takes longer. By default {defaults.TIMEOUT:g} for each "
            f"{defaults.TIMEOUT_VARIABLES:,} variables of the largest problem.",
        ),
    ]
    for flag in reversed(flags):
        command = flag(command)
    return command
