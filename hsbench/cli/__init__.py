"""The `hsbench` command. Command modules import numerical libraries only when they run."""

import sys
from collections import Counter
from contextlib import suppress
from difflib import get_close_matches
from importlib import import_module
from typing import Any

import click

from hsbench import __version__
from hsbench.cli.output import notify
from hsbench.errors import InputError

# Each lives in the module of its name, as `command`.
COMMANDS = ("run", "compare", "report", "check", "list", "show", "verify", "explain", "export")

EXAMPLES = """\b
Examples:
  hsbench run --problem hs071
  hsbench compare --all
  hsbench check results/baseline.jsonl

\b
Exit status: 0 done; 1 not solved, a regression or a fault;
2 bad usage or input; 130 interrupted."""


class Commands(click.Group):
    """Loads each command on demand, and turns errors into messages and exit statuses."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*COMMANDS]  # in this package, `list` may be the command's module

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"hsbench.cli.{cmd_name}").command
        return command

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        nearest = get_close_matches(args[0].lower(), COMMANDS, n=1)
        if nearest and args[0] not in COMMANDS and not ctx.resilient_parsing:
            ctx.fail(f"No such command {args[0]!r}. Did you mean {nearest[0]!r}?")
        name, command, rest = super().resolve_command(ctx, args)
        if command and not ctx.resilient_parsing:
            _warn_of_repeats(command, ctx, rest)
        return name, command, rest

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            notify(f"Error: {error}")
            sys.exit(2)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            sys.exit(130)


def _warn_of_repeats(command: click.Command, ctx: click.Context, words: list[str]) -> None:
    """Click keeps the last value of an option that takes one, and drops the others in silence."""
    with suppress(click.UsageError):  # The command will say what is wrong.
        _, _, given = command.make_parser(ctx).parse_args([*words])
        for option, times in Counter(given).items():
            if (
                times > 1
                and isinstance(option, click.Option)
                and not (option.multiple or option.is_flag)
            ):
                notify(f"Warning: {option.opts[0]} takes one value, so only the last is used.")


@click.group(
    cls=Commands,
    epilog=EXAMPLES,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="hsbench")
def main() -> None:
    """Benchmark constrained optimization solvers on the Hock–Schittkowski problems."""
