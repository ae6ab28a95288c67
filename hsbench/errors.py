"""The errors that mean the user's input is at fault."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause; commands exit 2 on it."""


class TooLarge(InputError):
    """A dense matrix is needed, and the problem is too large for one. The message says why."""


def quoted(text: str) -> str:
    """A user's text, short and on one line, for a message."""
    text = " ".join(text.split())
    return repr(text if len(text) <= 50 else text[:47] + "...")


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, if any is near."""
    by_lower_case = {name.lower(): name for name in known}
    nearest = difflib.get_close_matches(word.lower()[:100], by_lower_case, n=1)
    return f"; did you mean {by_lower_case[nearest[0]]}?" if nearest else ""
