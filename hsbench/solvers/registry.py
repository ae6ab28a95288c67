"""Finds a solver by its name or its place. No numerical library loads until a solver does."""

import hashlib
import inspect
import sys
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, reduce
from importlib import import_module
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from hsbench.errors import InputError
from hsbench.solvers.options import suggest

if TYPE_CHECKING:
    from hsbench.solvers.protocol import Solver

DEFAULT_SOLVERS = ("expbarrier", "expbarrier-paper", "slsqp", "trust-constr")
CASADI_SOLVERS = ("ipopt", "uno", "sleqp")
ALL_SOLVERS = (*DEFAULT_SOLVERS, *CASADI_SOLVERS)
ENTRY_POINT_GROUP = "hsbench.solvers"
PROGRAM_PREFIX = "ampl:"

# The module under hsbench.solvers, and the adapter in it.
BUILT_IN = {
    "expbarrier": ("expbarrier", "SAFEGUARDED"),
    "expbarrier-paper": ("expbarrier", "PAPER"),
    "slsqp": ("slsqp", "SLSQP"),
    "trust-constr": ("trust_constr", "TRUST_CONSTR"),
    "ipopt": ("ipopt", "IPOPT"),
    "uno": ("uno", "UNO"),
    "sleqp": ("sleqp", "SLEQP"),
    "cobyla": ("derivative_free", "COBYLA"),
    "cobyqa": ("derivative_free", "COBYQA"),
}


@dataclass(frozen=True)
class SolverSource:
    """All that another process needs to load a solver. It pickles if a callable in it does."""

    reference: str | Callable[..., Any]
    # The contents of the file, for `file.py:function`.
    code: bytes | None = None


def program_of(reference: str) -> str | None:
    """The name or path in `ampl:PROGRAM`; None for any other kind of solver."""
    return reference.removeprefix(PROGRAM_PREFIX) if reference.startswith(PROGRAM_PREFIX) else None


def split_solver_file(reference: str) -> tuple[str, str] | None:
    """The file and the function in `file.py:function`; None for any other kind of solver."""
    file, _, function = reference.rpartition(":")
    return (file, function) if file.lower().endswith(".py") else None


def read_solver(reference: str | Callable[..., Any]) -> SolverSource:
    """Read the file that the reference names, if it names one. None of its code runs."""
    if reference == PROGRAM_PREFIX:
        raise InputError(f"{reference} names no program; write one after it, as in ampl:ipopt")
    if not isinstance(reference, str) or program_of(reference):
        return SolverSource(reference)
    if reference.endswith(".py") and ":" not in Path(reference).name:
        raise InputError(f"{reference}: name the function too, as in {reference}:solve")
    place = reference.rpartition(":")[0]
    if not place.endswith(".py"):
        return SolverSource(reference)
    try:
        return SolverSource(reference, Path(place).expanduser().read_bytes())
    except OSError as error:
        raise InputError(f"{place}: cannot read the solver's file: {error.strerror}") from None


def load_solver(reference: str | Callable[..., Any] | SolverSource) -> "Solver":
    """The solver for a built-in or installed name, `file.py:function`, `module:function`,
    `ampl:PROGRAM`, a function, or what `read_solver` made of one of these."""
    source = reference if isinstance(reference, SolverSource) else read_solver(reference)
    target = source.reference
    if not isinstance(target, str):
        return _adapt(target, getattr(target, "__name__", type(target).__name__), "user function")
    if program := program_of(target):
        from hsbench.solvers.ampl.program import Program

        return Program(program)
    if ":" not in target:
        return _load_named(target)
    place, _, name = target.rpartition(":")
    if source.code is not None:
        module = _run_file(place, source.code)
        version = f"{Path(place).name} {_digest(source.code)}"
    else:
        module = _import(place)
        package = sys.modules[place.partition(".")[0]]
        version = f"{package.__name__} {getattr(package, '__version__', '')}".strip()
    return _adapt(_find_function(module, place, name), target, version)


def why_unavailable(name: str) -> str | None:
    """Why a built-in solver cannot run here; None if it can."""
    if name not in CASADI_SOLVERS:
        return None
    import casadi

    if casadi.has_nlpsol(name):
        return None
    return f"CasADi {casadi.__version__} lacks {name}; try `pip install --upgrade casadi`"


def _load_named(name: str) -> "Solver":
    if name.lower() in BUILT_IN:
        if reason := why_unavailable(name.lower()):
            raise InputError(reason)
        module, adapter = BUILT_IN[name.lower()]
        solver: Solver = getattr(import_module(f"hsbench.solvers.{module}"), adapter)
        return solver
    installed = entry_points(group=ENTRY_POINT_GROUP)
    if name not in installed.names:
        hint = suggest(name, [*BUILT_IN, *sorted(installed.names)])
        raise InputError(
            f"unknown solver {name!r}.{hint}\nName your own as file.py:function, "
            "module:function or ampl:PROGRAM."
        )
    entry = installed[name]
    try:
        function = entry.load()
    except (Exception, SystemExit) as error:
        raise _failure(f"{name} ({entry.value})", error) from None
    version = f"{entry.dist.name} {entry.dist.version}" if entry.dist else entry.module
    return _adapt(function, name, version)


def _adapt(function: Any, name: str, version: str) -> "Solver":
    from hsbench.solvers.user import UserSolver

    return UserSolver(function, name, version)


def _digest(code: bytes) -> str:
    # A checkout's line endings do not make another version.
    return hashlib.sha256(code.replace(b"\r\n", b"\n")).hexdigest()[:12]


@cache
def _run_file(place: str, code: bytes) -> ModuleType:
    path = Path(place).expanduser().absolute()
    module = ModuleType(f"hsbench_solver_{_digest(code)}")
    module.__file__ = str(path)
    # Dataclasses and pickle look a module up by its name.
    sys.modules[module.__name__] = module
    _allow_imports_from(path.parent)
    try:
        exec(compile(code, place, "exec"), module.__dict__)
    except (Exception, SystemExit) as error:
        raise _failure(place, error) from None
    return module


def _import(place: str) -> ModuleType:
    _allow_imports_from(Path.cwd())
    try:
        return import_module(place)
    except (Exception, SystemExit) as error:
        raise _failure(place, error) from None


def _allow_imports_from(folder: Path) -> None:
    # Last on the path, so that a user's file never hides an installed package.
    if str(folder) not in sys.path:
        sys.path.append(str(folder))


def _failure(place: str, error: BaseException) -> InputError:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == place]
    cause = str(error)
    if isinstance(error, SyntaxError) and error.filename == place:
        lines, cause = [error.lineno], error.msg
    where = f"{place}, line {lines[-1]}" if lines else place
    return InputError(f"{where}: cannot load the solver: {type(error).__name__}: {cause}")


def _find_function(module: ModuleType, place: str, name: str) -> Any:
    try:
        return reduce(getattr, name.split("."), module)
    except AttributeError:
        known = [key for key, value in vars(module).items() if inspect.isfunction(value)]
        raise InputError(f"{place} has no function {name!r}.{suggest(name, known)}") from None
