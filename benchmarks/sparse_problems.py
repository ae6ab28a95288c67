"""Write sparse problems of about 500, 5,000 and 50,000 variables, as practitioners pose them.

\b
    python benchmarks/sparse_problems.py FOLDER [--size 500] [--perturbation 0.01]
    hsbench compare --problem FOLDER

The models are textbook ones with seeded data, in their natural units and with naive starts. Each
is feasible and bounded. None states a solution, and none was chosen by how a solver fares on it.
"""

import zlib
from pathlib import Path

import click
import numpy as np
from sparse_families import collocation, fields, networks, planning, shared
from sparse_families.draft import Draft

SIZES = (500, 5_000, 50_000)
# Below this, some families have too few nodes for their shape.
LEAST_SIZE = 200
FAMILIES = {
    family.__name__: family
    for family in (
        *(collocation.rocket, collocation.vehicle, collocation.reactor, collocation.chain),
        *(fields.plate, fields.tissue, fields.membrane),
        *(networks.power, networks.gas, networks.shipping),
        *(shared.design, shared.kinetics, shared.vapour, shared.portfolio),
        *(planning.production, planning.building),
    )
}
# In the order of time, their derivatives lie in a band whose width does not grow with the size.
BANDED = ("vehicle", "reactor", "chain", "production", "building")


def draft(family: str, size: int, perturbation: float = 0.0, seed: int = 0) -> Draft:
    """`perturbation` moves each uncertain datum by up to that share of it, as `seed` draws."""
    key = zlib.crc32(family.encode())
    made = FAMILIES[family](np.random.default_rng(key), size)
    made.perturb(np.random.default_rng([key, 1 + seed]), perturbation)
    return made


def write_problem(
    folder: Path, family: str, size: int, perturbation: float = 0.0, seed: int = 0
) -> Path:
    """Write the problem `family-size` and its tables, and return the path of its file."""
    made = draft(family, size, perturbation, seed)
    files = made.files(f"{family}-{size}", note=FAMILIES[family].__doc__)
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder / next(iter(files))


size_option = click.option(
    "--size",
    "sizes",
    type=click.IntRange(min=LEAST_SIZE),
    multiple=True,
    default=SIZES,
    show_default=True,
    help="About how many variables; repeat it for several.",
)


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@size_option
@click.option(
    "--perturbation",
    type=click.FloatRange(0, 1),
    default=0.0,
    help="Move prices, demands and the like by up to this share.",
)
def main(folder: Path, sizes: tuple[int, ...], perturbation: float) -> None:
    for size in sizes:
        for family in FAMILIES:
            write_problem(folder, family, size, perturbation)


if __name__ == "__main__":
    main()
