"""Three or more variables by iteration, each on its own scale."""

import math

import numpy as np
from matplotlib.figure import SubFigure
from matplotlib.ticker import MaxNLocator

from hsbench.problem.model import Array
from hsbench.report.plots.drawing import LARGEST, line_style, literal, plain_ticks, shortened

# Up to this many variables get a panel each; more get a stripe each.
MOST_PANELS = 12
# Past this many stripes, only some are labelled.
MOST_LABELS = 60
# A change under this share of a variable's size is rounding, and is not magnified.
LEAST_SPAN = 1e-4
# An excursion past this many times a variable's size makes its axis logarithmic.
WILD = 30


def height_for(variables: int) -> float:
    """The inches that the variables need."""
    if variables <= MOST_PANELS:
        return 1 + 1.5 * math.ceil(variables / _columns(variables))
    return 1.8 + 0.15 * min(variables, MOST_LABELS)


def draw_variables(frame: SubFigure, names: list[str], points: Array, total: int) -> None:
    """`points` has a row an iteration, and a column for each of these names, of `total` in all."""
    sizes = np.fmax(np.abs(points[0]), np.abs(points[-1]))
    sizes = np.where(sizes > 0, sizes, np.fmax.reduce(np.abs(points)))
    draw = _draw_panels if len(names) <= MOST_PANELS else _draw_stripes
    draw(frame, names, points, np.where(sizes > 0, sizes.clip(min=1 / LARGEST), 1))
    if len(names) < total:
        frame.axes[0].set_title(f"{len(names)} of {total:,} variables, and their last values")


def _range(points: Array) -> tuple[Array, Array]:
    """The middle of each variable's values, and their span."""
    low, high = np.fmin.reduce(points), np.fmax.reduce(points)
    span = np.fmax(high - low, LEAST_SPAN * np.fmax(np.abs(low), np.abs(high)))
    return np.nan_to_num((low + high) / 2), np.where(span > 0, span, 1)


def _columns(variables: int) -> int:
    return 1 if variables <= 3 else 2 if variables <= 8 else 3


def _draw_panels(frame: SubFigure, names: list[str], points: Array, sizes: Array) -> None:
    columns = _columns(len(names))
    rows = math.ceil(len(names) / columns)
    marker = "o" if len(points) <= 30 else ""
    middle, span = _range(points)
    for index, (name, values) in enumerate(zip(names, points.T, strict=True)):
        axes = frame.add_subplot(rows, columns, index + 1)
        axes.plot(values, marker=marker, markersize=3, **line_style(0))
        title = f"{shortened(name, 60 // columns)} → {values[-1]:.6g}"
        axes.set_title(literal(title, 62 // columns), fontsize=9.5)
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
        if span[index] > WILD * sizes[index]:
            # Just past a power of ten, or rounding puts a tick beside the one at 0.
            axes.set_yscale("symlog", linthresh=1.001 * 10 ** np.ceil(np.log10(sizes[index])))
            axes.locator_params("y", numticks=4)
        else:
            axes.set_ylim(middle[index] - 0.6 * span[index], middle[index] + 0.6 * span[index])
            axes.yaxis.set_major_locator(MaxNLocator(4))
        plain_ticks(axes)
        axes.tick_params(labelsize=8.5)
        if index >= len(names) - columns:
            axes.set_xlabel("iteration")


def _draw_stripes(frame: SubFigure, names: list[str], points: Array, sizes: Array) -> None:
    axes = frame.subplots()
    # Linear up to a variable's size and logarithmic beyond, so that an excursion hides nothing.
    levels = np.arcsinh(points / sizes)
    middle, span = _range(levels)
    shares = ((levels - middle) / span).T
    image = axes.imshow(shares, vmin=-0.5, vmax=0.5, aspect="auto", interpolation="nearest")
    axes.set(title="Variables, and their last values", xlabel="iteration")
    axes.grid(False)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    rows = range(0, len(names), math.ceil(len(names) / MOST_LABELS))
    axes.set_yticks(rows, [literal(shortened(names[row], 30)) for row in rows], fontsize=8)
    last = axes.secondary_yaxis("right")
    last.set_yticks(rows, [f"{points[-1, row]:.5g}" for row in rows], fontsize=8)
    key = frame.colorbar(image, location="bottom", shrink=0.6, aspect=30, pad=0.01)
    key.set_ticks([-0.5, 0.5], labels=["its lowest value", "its highest value"])
