"""`expbarrier`: the engine as a program that Pyomo, JuMP and AMPL can call.

Its command line is that of AMPL's solvers, whose flags, such as -AMPL and -=, click cannot parse.
"""

import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hsbench import __version__, defaults
from hsbench.cli.options import parse_options
from hsbench.cli.output import emit, notify
from hsbench.errors import InputError, quoted

BANNER = f"expbarrier {__version__}"
USAGE = """\
Usage: expbarrier STUB [-AMPL] [KEY=VALUE]...

Solve the model in STUB.nl by the exponential-barrier method. Options are read from
$expbarrier_options too.

  -AMPL  Write the answer to STUB.sol; -s does the same.
  -=     List the options.
  -v     Show the version.

In Pyomo: SolverFactory("asl:expbarrier"). Exits 0 whatever the result, and 2 on bad input."""
# The switches of the engine's safeguards are options too.
OPTIONS = {
    "tol": f"the accuracy asked for; {defaults.TOLERANCE:g} by default",
    "max_iter": "the most iterations",
    "max_seconds": "the most seconds; then the best point so far is returned",
    "outlev": "1 (the default) prints a line for each iteration, and 0 does not",
    "wantsol": "a sum of 1: write STUB.sol, 2: print the variables, 4: the duals, 8: no message",
}
# KEY=VALUE or KEY VALUE, with quotes around a value or without.
ASSIGNMENT = re.compile(r"""([^\s=]+)(?:\s*=\s*|\s+)["']?([^\s"'=]+)["']?(?:\s+|$)""")
WORDS = {"yes": "true", "no": "false"}


def main(arguments: Sequence[str] | None = None) -> None:
    try:
        _run(sys.argv[1:] if arguments is None else arguments)
    except InputError as error:
        notify(f"{BANNER}: Error: {error}")
        sys.exit(2)
    except KeyboardInterrupt:
        notify("Interrupted.")
        sys.exit(130)


def _run(arguments: Sequence[str]) -> None:
    flags = {word for word in arguments if re.match(r"-[^\d.]", word)}
    words = [word for word in arguments if word not in flags]
    if flags & {"-v", "--version"}:
        return emit(BANNER)
    if flags & {"-?", "-h", "--help"}:
        return emit(USAGE)
    from hsbench.solvers.ampl.serving import ENGINE, serve

    if "-=" in flags:
        switches = {name: "1 or 0: a safeguard" for name in ENGINE.kinds if name not in OPTIONS}
        return emit("\n".join(f"{name:20}{it}" for name, it in (OPTIONS | switches).items()))
    for flag in flags - {"-s", "-e"}:
        if not flag.startswith("-AMPL"):
            raise InputError(f"there is no flag {flag}\n\n{USAGE}")
    if not words:
        raise InputError(f"name a model\n\n{USAGE}")
    stub = words[0].removesuffix(".nl")
    options = _options(os.environ.get("expbarrier_options", "")) | _options(" ".join(words[1:]))  # noqa: SIM112
    for_modeller = any(flag.startswith("-AMPL") for flag in flags)
    answer_file = for_modeller or "-s" in flags
    return serve(Path(f"{stub}.nl"), options, BANNER, emit, answer_file, for_modeller)


def _options(text: str) -> dict[str, Any]:
    """Of two values for one option, the later stands."""
    options: dict[str, Any] = {}
    text = text.strip()
    while text:
        if not (found := ASSIGNMENT.match(text)):
            raise InputError(f"expected an option as KEY=VALUE, not {quoted(text)}")
        key, value = found[1].lower(), WORDS.get(found[2].lower(), found[2])
        options |= parse_options([f"{key}={value}"])
        text = text[found.end() :]
    return options


if __name__ == "__main__":
    main()
