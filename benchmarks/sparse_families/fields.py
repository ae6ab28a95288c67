"""Fields on grids in two and three dimensions. A larger problem is a finer grid."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from sparse_families.draft import Draft, ModuleDraft, YamlDraft


def plate(random: Generator, size: int) -> Draft:
    """Heat a radiating steel plate with cold edges towards a pattern of temperatures, part of
    which is over the limit of 700 K. In m, K and W/m2, by five-point differences."""
    side = round((size / 2) ** 0.5) + 1
    draft = YamlDraft(
        "wanted emissivity",
        side=side,
        h=0.5 / (side - 1),
        conductance=0.06,
        emissivity=0.8,
        wanted=550 + 220 * _hills(random, (side, side), width=0.18),
    )
    draft.variable("temperature", side**2, 300, 250, 700)
    draft.variable("heating", (side - 2) ** 2, 0, 0, 30000)
    return draft.stating("""
        define:
          t[i, j]: temperature[side*(i - 1) + j]
          u[i, j]: heating[(side - 2)*(i - 2) + j - 1]
        minimize: h^2*sum((t[i, j] - wanted[side*(i - 1) + j])^2 + 1e-6*u[i, j]^2
          for i in 2..side - 1 for j in 2..side - 1)
        subject_to:
          - heat: conductance*(t[i - 1, j] + t[i + 1, j] + t[i, j - 1] + t[i, j + 1]
              - 4*t[i, j])/h^2 + u[i, j] == 2*emissivity*5.67e-8*(t[i, j]^4 - 300^4)
              for i in 2..side - 1 for j in 2..side - 1
          - t[1, j] == 300 for j in 1..side
          - t[side, j] == 300 for j in 1..side
          - t[i, 1] == 300 for i in 2..side - 1
          - t[i, side] == 300 for i in 2..side - 1
    """)


def tissue(random: Generator, size: int) -> Draft:
    """Warm tumours in a block of tissue, and nothing past 43 degrees. Pennes's equation in three
    dimensions, with a blood flow that rises with the temperature. In m, degrees Celsius and
    kW/m3, by seven-point differences."""
    side = round((size / 2) ** (1 / 3))
    layers = round(size / 2 / side**2)
    draft = ModuleDraft(
        "wanted perfusion",
        2 * side**2 * layers,
        side=side,
        layers=layers,
        h=0.1 / (side + 1),
        perfusion=2,
        wanted=37 + 8 * _hills(random, (side, side, layers), width=0.2),
    )
    return draft.stating("""
        cells = len(wanted)
        start = np.repeat([37.0, 0.0], cells)
        lower = np.repeat([30.0, 0.0], cells)
        upper = np.repeat([43.0, 40.0], cells)
        constraint_lower = constraint_upper = 0


        def objective(x):
            return np.mean((x[:cells] - wanted) ** 2 + 1e-4 * x[cells:] ** 2)


        def constraints(x):
            rise, power = (x[:cells] - 37).reshape(side, side, layers), x[cells:]
            padded = np.pad(rise, 1)
            around = (
                padded[2:, 1:-1, 1:-1] + padded[:-2, 1:-1, 1:-1]
                + padded[1:-1, 2:, 1:-1] + padded[1:-1, :-2, 1:-1]
                + padded[1:-1, 1:-1, 2:] + padded[1:-1, 1:-1, :-2]
            )
            conducted = 0.5e-3 / h**2 * (around - 6 * rise)
            return (conducted - perfusion * np.exp(rise / 10) * rise).ravel() + power
    """)


def membrane(random: Generator, size: int) -> Draft:
    """The surface of least area over a square frame of 1 m, which must clear some hills. It has
    only bounds, and starts flat. Linear elements on triangles."""
    side = round(size**0.5)
    ground = 0.3 * _hills(random, (side, side), width=0.15) - 0.05
    draft = ModuleDraft("ground", side**2, side=side, h=1 / (side + 1), ground=ground)
    return draft.stating("""
        start = np.zeros(side**2)
        lower = ground


        def objective(x):
            height = np.pad(x.reshape(side, side), 1)
            down, across = (np.diff(height, axis=0) / h) ** 2, (np.diff(height, axis=1) / h) ** 2
            first = (1 + down[:, :-1] + across[:-1]) ** 0.5
            second = (1 + down[:, 1:] + across[1:]) ** 0.5
            return h**2 / 2 * np.sum(first + second)
    """)


def _hills(random: Generator, shape: tuple[int, ...], width: float) -> NDArray:
    """Three bell-shaped hills of height 1 or less on the unit square or cube, row by row."""
    grid = np.stack(np.meshgrid(*(np.linspace(0, 1, count) for count in shape), indexing="ij"), -1)
    centres = random.uniform(0.25, 0.75, (3, len(shape)))
    distances = np.linalg.norm(grid.reshape(-1, 1, len(shape)) - centres, axis=-1)
    return (np.exp(-((distances / width) ** 2)) * [1, 0.9, 0.8]).max(axis=1)
