"""The ten lines that begin an .nl file."""

import re
from typing import NamedTuple

from hsbench.errors import quoted
from hsbench.problem import limits
from hsbench.problem.readers.nl.lines import Lines

COMPLEMENTARITY = "complementarity constraints are not supported"
LOGICAL = "logical constraints are not supported"


class Header(NamedTuple):
    variables: int
    constraints: int
    objectives: int
    jacobian_entries: int
    gradient_entries: int
    defined_variables: int
    # The numbers on the first line, which a .sol file gives back.
    options: tuple[float, ...]


def read_header(lines: Lines) -> Header:
    first = lines.take("a header")
    if not re.fullmatch(r"g[-+.e\d\s]*", first):
        raise lines.fault(f"not an .nl file: it must begin like 'g3 1 1 0', not {quoted(first)}")
    options = tuple(lines.real(word, "an option") for word in first[1:].split())
    variables, constraints, objectives, *others = _counts(lines, 3, "variables and constraints")
    if not 1 <= variables <= limits.VARIABLES:
        raise lines.fault(f"{variables:,} variables; the limit is from 1 to {limits.VARIABLES:,}")
    if max(constraints, objectives) > limits.CONSTRAINTS:
        raise lines.fault(f"more than the limit of {limits.CONSTRAINTS:,} constraints")
    if any(others[2:3]):
        raise lines.fault(LOGICAL)
    if any(_counts(lines, 2, "nonlinear constraints and objectives")[2:4]):
        raise lines.fault(COMPLEMENTARITY)
    for what in ("network constraints", "nonlinear variables", "network variables and functions"):
        _counts(lines, 2, what)
    if discrete := sum(_counts(lines, 2, "discrete variables")):
        raise lines.fault(
            f"integer variables are not supported, and the model has {discrete:,} "
            "(binary ones included); relax or fix them, and write it again"
        )
    jacobian, gradient, *_ = _counts(lines, 2, "nonzeros")
    _counts(lines, 2, "letters in names")
    defined = sum(_counts(lines, 3, "defined variables"))
    return Header(variables, constraints, objectives, jacobian, gradient, defined, options)


def _counts(lines: Lines, least: int, subject: str) -> list[int]:
    """Later versions of the format add counts to the end of a line."""
    what = f"the header's counts of {subject}"
    text = lines.take(what)
    if len(text.split()) < least:
        raise lines.unexpected(text, what)
    return [lines.whole(word, what) for word in text.split()]
