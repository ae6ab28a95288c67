"""All that is settled before the first solve: what to run, and that the input is sound."""

import hashlib
import math
import pickle
import sys
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from hsbench import defaults
from hsbench.errors import InputError
from hsbench.problem.catalog.locations import is_problem_file
from hsbench.problem.catalog.registry import read_definition
from hsbench.results.provenance import describe_machine
from hsbench.results.records import Entrant, Provenance, Settings
from hsbench.results.redaction import scrub
from hsbench.runner.entrants import share_options
from hsbench.runner.parcels import opened, parcel_of
from hsbench.runner.tasks import Task
from hsbench.runner.workers.pickling import pack, unpack_solver
from hsbench.runner.workers.pool import Pool, Result
from hsbench.runner.workers.worker import WorkerLost
from hsbench.solvers.registry import read_solver


@dataclass(frozen=True, kw_only=True)
class Extras:
    """What a caller may give beside the settings."""

    # Problems and solver functions that exist only in memory, by `object_reference`.
    objects: Mapping[str, Any] = field(default_factory=dict)
    # Options for every solver that has them.
    options: Mapping[str, Any] = field(default_factory=dict)
    # Whether the time-out is the default one, which grows with the largest problem.
    default_timeout: bool = False


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A benchmark ready to run: every option is with its solver, and every file has been read."""

    settings: Settings
    provenance: Provenance
    # Pickles, by problem name and by solver label.
    problems: dict[str, bytes]
    solvers: dict[str, bytes]

    @property
    def size(self) -> int:
        return len(self.problems) * len(self.solvers) * (1 + self.settings.starts)

    def tasks(self) -> Iterator[Task]:
        """Problem by problem, with the solvers in turn, so that a slow minute hits all alike.

        They also take turns to go first, since the first finds the processor's caches cold.
        """
        brief = replace(self.settings, problems=[], solvers=[])
        entrants = {each.label: pack(each, each.label) for each in self.settings.solvers}
        turns = deque(self.solvers.items())
        for name, problem in self.problems.items():
            for index in range(1 + self.settings.starts):
                for label, solver in turns:
                    yield Task(
                        name=name,
                        label=label,
                        problem=problem,
                        solver=solver,
                        entrant=entrants[label],
                        settings=brief,
                        start_index=index,
                    )
                turns.rotate(-1)


def object_reference(name: str) -> str:
    """What stands in the settings for a problem or solver that was given as a Python object."""
    return f"<Python object {name}>"


def make_plan(settings: Settings, pool: Pool, extras: Extras) -> Plan:
    """Read and check everything. Solvers are loaded only in a worker, even for this."""
    problems, problem_sources, variables = _pack_problems(settings.problems, pool, extras)
    solvers, versions, solver_sources = {}, {}, {}
    for entrant in settings.solvers:
        label = entrant.label
        solvers[label] = pack(_find(entrant.solver, read_solver, extras), label)
        identify = partial(_identify_solver, solvers[label], entrant.solver)
        versions[label], digest = load(pool, identify, entrant.solver)
        if digest:
            solver_sources[label] = digest
    question = pack((settings.solvers, dict(extras.options)), "the options")
    answer = load(pool, partial(_settle_options, question, [*solvers.values()]), "the options")
    provenance = replace(
        load(pool, describe_machine, "hsbench"),
        solver_versions=versions,
        problem_sources=problem_sources,
        solver_sources=solver_sources,
    )
    settings = replace(settings, solvers=pickle.loads(answer))
    if extras.default_timeout:
        factor = math.ceil(max(1, variables) / defaults.TIMEOUT_VARIABLES)
        settings = replace(settings, timeout=factor * defaults.TIMEOUT)
    return Plan(settings=settings, provenance=provenance, problems=problems, solvers=solvers)


def _pack_problems(
    references: list[str], pool: Pool, extras: Extras
) -> tuple[dict[str, bytes], dict[str, str], int]:
    """The parcels and the hashes by name, and the most variables of any that was built."""
    parcels, hashes, most = {}, {}, 0
    origins: dict[str, str] = {}
    for reference in references:
        definition = _find(reference, read_definition, extras)
        parcel = parcel_of(definition, reference)
        # The collection is known to be sound, and building it all would delay the first run.
        if is_problem_file(reference) or reference in extras.objects:
            name, digest, variables = load(pool, partial(_identify_problem, parcel), reference)
            most = max(most, variables)
        else:
            code = "".join([definition.text, *definition.helpers.values()]).encode()
            name, digest = definition.name, _digest(b"".join([code, *definition.files.values()]))
        if name in origins:
            raise InputError(
                f"the problems {origins[name]} and {reference} both have the name {name!r}; "
                "their runs could not be told apart, so rename one"
            )
        parcels[name], hashes[name], origins[name] = parcel, digest, reference
    return parcels, hashes, most


def _identify_problem(parcel: bytes) -> tuple[str, str, int]:
    problem = opened(parcel).problem
    return problem.name, problem.fingerprint, problem.start.size


def _identify_solver(parcel: bytes, reference: str) -> tuple[str, str | None]:
    """The solver's version, and the hash of any module that it is in.

    A solver file needs no hash of ours: there is one in its version.
    """
    version = scrub(unpack_solver(parcel).version())
    file = getattr(sys.modules.get(reference.rpartition(":")[0]), "__file__", None)
    return version, _digest(Path(file).read_bytes()) if file and Path(file).is_file() else None


def _settle_options(question: bytes, solvers: list[bytes]) -> bytes:
    entrants: list[Entrant]
    entrants, shared = pickle.loads(question)
    return pack(share_options(entrants, [*map(unpack_solver, solvers)], shared), "the options")


def _find(reference: str, read: Callable[[str], Any], extras: Extras) -> Any:
    if reference in extras.objects:
        return extras.objects[reference]
    if reference.startswith("<"):
        raise InputError(f"{reference} was given to hsbench.compare, so only that can run it again")
    return read(reference)


def load(pool: Pool, call: Callable[[], Result], name: str) -> Result:
    try:
        return pool.call(call)
    except WorkerLost as loss:
        raise InputError(f"{name} could not be loaded: {loss.message}") from None


def _digest(text: bytes) -> str:
    return hashlib.sha256(text.replace(b"\r\n", b"\n")).hexdigest()[:16]
