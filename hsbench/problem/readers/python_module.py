"""Runs a Python problem file, and points at the line of whatever goes wrong in it."""

import ast
import os
import sys
import traceback
import warnings
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from difflib import get_close_matches
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from hsbench.errors import InputError
from hsbench.problem.readers.common_fields import FACT_KEYS
from hsbench.problem.readers.helpers import Importer, parsed
from hsbench.problem.readers.nodes import Node
from hsbench.problem.readers.text import fault

VALUE_NAMES = (*FACT_KEYS, "constraint_lower", "constraint_upper", "maximize")
FUNCTION_NAMES = ("objective", "constraints", "gradient", "jacobian", "hessian")
# Modules of format 1 may use these, and names like them, for purposes of their own.
LABEL_NAMES = ("variable_names", "constraint_names")

_MODULE = "_hsbench_problem"
_PROSE = ("name", "source", "note")
# What the same things are called elsewhere.
_OTHER_NAMES = {
    "x0": "start",
    "minimize": "maximize",
    "bounds": "lower",
    "subject_to": "constraints",
    "cons": "constraints",
    "grad": "gradient",
    "jac": "jacobian",
    "hess": "hessian",
    **dict.fromkeys(("lb", "lower_bound", "lower_bounds"), "lower"),
    **dict.fromkeys(("ub", "upper_bound", "upper_bounds"), "upper"),
}


@contextmanager
def quietly() -> Iterator[None]:
    """Keeps a module's prints off stdout, which is for results, and mutes numerical warnings."""
    with redirect_stdout(sys.stderr), np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        # Compiled code and child processes write to the descriptor itself.
        with ExitStack() as restore:
            with suppress(OSError):
                saved = os.dup(1)
                restore.callback(os.close, saved)
                restore.callback(os.dup2, saved, 1)
                os.dup2(2, 1)
            yield


class Module:
    """The names that a problem file defines, once it has run."""

    def __init__(self, file: str, text: str, helpers: Mapping[str, str], folder: Path) -> None:
        """`folder` holds the files that it reads: its own folder, or a copy."""
        self.file = file
        self._importer = Importer(folder, helpers)
        try:
            self._tree = ast.parse(text, file)
            code = compile(text, file, "exec", dont_inherit=True)
        except (RecursionError, MemoryError):
            raise fault(file, None, "an expression is too long for Python; use sum()") from None
        except (SyntaxError, ValueError) as error:
            cause = f"not valid Python: {getattr(error, 'msg', error)}"
            raise fault(file, getattr(error, "lineno", None), cause) from None
        self.docstring = ast.get_docstring(self._tree) or ""
        self._lines = dict(_bindings(self._tree))
        module = ModuleType(_MODULE)
        module.__file__ = str(folder / Path(file).name)
        try:
            with quietly():
                self._importer.run(code, module)
        except (Exception, SystemExit) as error:
            raise self.blame(error, "loading the module") from None
        self.names: dict[str, Any] = {
            name: vars(module)[name]
            for name in (*VALUE_NAMES, *FUNCTION_NAMES, *LABEL_NAMES)
            if vars(module).get(name) is not None
        }
        # A solver knows them by these names.
        for name in ("jacobian", "hessian"):
            other = f"sparse_{name}"
            if name not in self.names and other in vars(module) and other not in self._used():
                self.names[name], self._lines[name] = vars(module)[other], self._lines.get(other, 1)
        self._check_spelling()

    def fault(self, name: str, cause: str) -> InputError:
        """The error for a fault in the module-level `name`."""
        return fault(self.file, self._lines.get(name, 1), cause)

    def blame(self, error: BaseException, name: str) -> InputError:
        """The error for an exception in `name`, at the innermost line of this file or a helper."""
        own = (self.file, *self._importer.imported)
        frames = traceback.walk_tb(error.__traceback__)
        places = [(frame.f_code.co_filename, line) for frame, line in frames]
        places = [place for place in places if place[0] in own]
        cause = f"{name} raised {type(error).__name__}: {error}".removesuffix(": ")
        if isinstance(error, FileNotFoundError):
            cause += '. A file beside the problem is Path(__file__).parent / "its name"'
        return fault(*places[-1], cause) if places else self.fault(name, cause)

    def fields(self) -> dict[str, Node]:
        """The module's values as nodes, to be checked like those of a YAML file."""
        given = [name for name in VALUE_NAMES if name in self.names]
        return {name: self._node(self.names[name], self._lines.get(name, 1), 3) for name in given}

    def imports_functions(self) -> bool:
        functions = [self.names[name] for name in FUNCTION_NAMES if name in self.names]
        return any(getattr(function, "__module__", "") != _MODULE for function in functions)

    def outline(self) -> list[Any]:
        """The code of the module, and of the helpers that it has imported."""
        outline = _outline(self._tree, is_problem=True)
        # Format 1 could import a helper by way of sys.path, and its fingerprint did not cover it.
        reads = (node for node in ast.walk(self._tree) if isinstance(node, ast.Attribute))
        if self._importer.imported and "sys.path" not in map(ast.unparse, reads):
            for _, text in sorted(self._importer.imported.items()):
                outline += _outline(ast.parse(text)) if parsed(text) else []
        return outline

    def _node(self, value: Any, line: int, depth: int) -> Node:
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if depth and isinstance(value, Mapping):
            pairs = ([self._node(part, line, depth - 1) for part in pair] for pair in value.items())
            return Node(self.file, line, tuple((key, entry) for key, entry in pairs))
        if depth and isinstance(value, list | tuple | range):
            return Node(self.file, line, [self._node(entry, line, depth - 1) for entry in value])
        return Node(self.file, line, str(value))

    def _used(self) -> set[str]:
        words = (node for node in ast.walk(self._tree) if isinstance(node, ast.Name))
        return {word.id for word in words if isinstance(word.ctx, ast.Load)}

    def _check_spelling(self) -> None:
        """Refuses a name that is nearly one of ours, unless the module itself has a use for it."""
        known = (*VALUE_NAMES, *FUNCTION_NAMES)
        missing = [name for name in known if name not in self.names]
        used = self._used()
        for name in self._lines:
            if name in (*known, *LABEL_NAMES) or name in used or name.startswith("_"):
                continue
            spelled = _OTHER_NAMES.get(name.lower(), name.lower())
            nearest = get_close_matches(spelled, missing, n=1, cutoff=0.79)
            if nearest:
                hint = f"did you mean {nearest[0]}? If not, call it _{name}"
                raise self.fault(name, f"unknown name {name!r}; {hint}")


def _outline(tree: ast.Module, is_problem: bool = False) -> list[Any]:
    """The code without its prose, comments and layout, alike in every version of Python."""
    outline: list[Any] = []
    pending: list[Any] = [tree]
    while pending:
        item = pending.pop()
        if isinstance(item, list):
            kept = [
                entry for entry in item if not _is_prose(entry, item is tree.body and is_problem)
            ]
            outline.append(len(kept))
            pending += kept
        elif isinstance(item, ast.JoinedStr):
            # Some releases of 3.12 add empty pieces to an f-string.
            pending.append([part for part in item.values if getattr(part, "value", None) != ""])
        elif isinstance(item, ast.AST):
            fields = sorted(ast.iter_fields(item), key=lambda field: field[0])
            parts = {key: part for key, part in fields if part is not None and part != []}
            outline.append([type(item).__name__, *parts])
            pending += parts.values()
        else:
            outline.append(repr(item))
    return outline


def _bindings(scope: ast.AST) -> Iterator[tuple[str, int]]:
    """Each name that is assigned or defined at the top level, with its line."""
    for node in ast.iter_child_nodes(scope):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name, node.lineno
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id, node.lineno
        elif isinstance(node, ast.If) and "__main__" in ast.dump(node.test):
            continue
        elif isinstance(node, ast.stmt | ast.Tuple):
            yield from _bindings(node)


def _is_prose(node: Any, at_top: bool) -> bool:
    if isinstance(node, ast.Assign | ast.AnnAssign) and at_top:
        return all(name in _PROSE for name, _ in _bindings(node)) and any(_bindings(node))
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
