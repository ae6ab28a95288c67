"""The `Statement` of a CUTEst problem, from a trace that is kept on disk."""

import hashlib
import io
import os
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import casadi
import numpy as np

from hsbench.errors import InputError
from hsbench.files import save
from hsbench.problem import symbolic
from hsbench.problem.cutest import library
from hsbench.problem.cutest.library import Instance
from hsbench.problem.cutest.original import Original, construct, numbers
from hsbench.problem.cutest.tracing import trace
from hsbench.problem.model import Reference, Symbolic
from hsbench.problem.readers.common_fields import Facts
from hsbench.problem.statement import GENERAL, Mathematics, Statement

UNTRACED = "It does not trace, so it runs as S2MPJ's own slow Python, with dense derivatives."

# All that is known of a problem, as arrays. Only a traced one has the key "function".
Record = dict[str, Any]


def read_statement(chosen: Instance) -> Statement:
    text = chosen.text()
    path = _cache_file(chosen, text)
    record = _load(path)
    if record is None:
        original = Original(construct(chosen))
        record = _record(chosen, original)
        if "function" in record:
            _store(path, record)
    is_traced = "function" in record
    facts = Facts(
        name=chosen.name,
        source=library.TITLE,
        note=library.note(chosen.path) + ("" if is_traced else f" {UNTRACED}"),
        start=record["start"],
        lower=record["lower"],
        upper=record["upper"],
        reference=Reference(),
        variable_names=tuple(record["xnames"].tolist()),
    )
    limits, degrees = [record["constraint_lower"], record["constraint_upper"]], record["degrees"]
    code = [line for line in text.splitlines() if line.strip() and not line.startswith("#")]
    return Statement(
        facts=facts,
        mathematics=Mathematics(description=library.description(text)),
        fingerprint=facts.fingerprint([code, chosen.parameters], limits),
        maximize=False,
        constraint_lower=limits[0],
        constraint_upper=limits[1],
        constraint_names=tuple(record["cnames"].tolist()),
        objective_degree=int(degrees[0]),
        constraint_degrees=tuple(degrees[1:].tolist()),
        derivatives="exact",
        build=partial(_build, record["function"]) if is_traced else original.evaluators,
    )


def _record(chosen: Instance, original: Original) -> Record:
    problem = original.problem
    record: Record = numbers(problem)
    for side in "", "constraint_":
        if not (record[f"{side}lower"] <= record[f"{side}upper"]).all():
            raise InputError(f"{chosen.name}: a lower limit is above its upper limit")
    for key, count in ("xnames", original.size), ("cnames", original.rows):
        names = [str(name) for name in getattr(problem, key, ())]
        record[key] = np.array(names if len(set(names)) == count else [], dtype=str)
    written = trace(original, record["start"], record["lower"], record["upper"])
    if written is None:
        record["degrees"] = np.full(1 + original.rows, GENERAL)
        return record
    function = casadi.Function("f", [written.variables], [written.objective, written.constraints])
    record["function"] = np.frombuffer(function.serialize().encode(), np.uint8)
    record["degrees"] = np.array(symbolic.degrees(written))
    return record


def _build(serialized: Any) -> Any:
    function = casadi.Function.deserialize(serialized.tobytes().decode())
    x = function.sx_in(0)
    return symbolic.evaluators(Symbolic(x, *function(x)), maximize=False)


def _cache_file(chosen: Instance, text: str) -> Path:
    """Named for all that a trace depends on, so that none is ever out of date."""
    digest = hashlib.sha256(f"{casadi.__version__} {chosen.name} {text}".encode())
    makers = [Path(__file__).with_stem(name) for name in ("original", "reader", "tracing")]
    for source in [*makers, library.folder() / "src" / "s2mpjlib.py"]:
        digest.update(source.read_bytes())
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    return Path(home, "hsbench", "cutest", f"{chosen.path.stem}-{digest.hexdigest()[:16]}.npz")


def _load(path: Path) -> Record | None:
    try:
        with path.open("rb") as file:
            return dict(np.load(file))
    except Exception:  # Missing, or damaged in any way: the archive has checksums.
        return None


def _store(path: Path, record: Record) -> None:
    content = io.BytesIO()
    np.savez_compressed(content, **record)
    with suppress(InputError):  # a cache that cannot be written costs only time
        save(path, content.getvalue())
