"""An .nl file as a modelling system means it for a solver: the model, and what to answer with."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from hsbench.problem.model import Model
from hsbench.problem.readers.nl.files import read_model
from hsbench.problem.readers.nl.lines import Lines, dense
from hsbench.problem.readers.nl.reader import Program
from hsbench.problem.readers.nl.segments import Segments


class Task(NamedTuple):
    model: Model
    # The model's objective is the file's times this.
    sign: int
    # The file's index of each of the model's rows.
    kept: list[int]
    segments: Segments


def read_task(path: Path) -> Task:
    """Quicker than reading a problem, which also has its formulas in words and a fingerprint."""
    segments = Segments(Lines(str(path), read_model(path)))
    kept, program = segments.kept_rows(), Program.of(segments)
    lower, upper = np.array(segments.ranges["b"]).T.copy()
    row_lower, row_upper = np.array(segments.ranges["r"]).reshape(-1, 2)[kept].T.copy()
    model = Model(
        start=dense(segments.start, program.size),
        lower=lower,
        upper=upper,
        constraint_lower=row_lower,
        constraint_upper=row_upper,
        derivatives="exact",
        linear=np.array(program.degrees()[1:]) <= 1,
        **program.build()._asdict(),
    )
    return Task(model, -1 if program.maximize else 1, kept, segments)
