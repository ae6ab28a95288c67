"""What all plots share. Importing this module imports matplotlib."""

import io
import re
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from hsbench.files import save
from hsbench.report.document import printable
from hsbench.report.suffixes import PICTURES, format_of

# Okabe and Ito's colors, which color-blind readers can tell apart, without their faint yellow.
OKABE_ITO = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#222222", "#e69f00", "#56b4e9")
# Then wine, olive and violet, so that ten solvers have a color each.
COLORS = (*OKABE_ITO, "#8c1d40", "#8a8f1f", "#7a35d6")
# Only the first is solid, so a line that equals an earlier one does not hide it.
# Eleven dashes against ten colors give 110 different lines.
DASHES = (
    (),
    (4, 1.5),
    (1, 1.2),
    (5, 1.3, 1, 1.3),
    (8, 2),
    (3, 1.2, 1, 1.2, 1, 1.2),
    (2.2, 1),
    (3, 3),
    (1, 0.8, 1, 2.5),
    (3, 1, 3, 3),
    (7, 1.2, 2.5, 1.2),
)
# Where a logarithmic axis shows an exact zero, and the most that any axis shows.
SMALLEST, LARGEST = 1e-16, 1e100
# What stands for a color on a dark page. The others show well on both.
ON_DARK = {
    "#ffffff": "none",
    "#e6e6e6": "#323a43",
    "#000000": "#e4e8ec",
    "#222222": "#e4e8ec",
    "#0072b2": "#2b7fe0",
    "#56b4e9": "#8fdcff",
    "#e69f00": "#f5c22e",
    "#cc79a7": "#e6a3cb",
    "#8c1d40": "#e0315f",
    "#7a35d6": "#9d66f0",
}

STYLE = {
    "axes.edgecolor": "#888888",
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "axes.titleweight": "bold",
    "figure.constrained_layout.use": True,
    "figure.constrained_layout.w_pad": 0.1,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "legend.handlelength": 3.5,
    "pdf.fonttype": 42,
    "savefig.dpi": 150,
    # A fixed salt, and no date below, make the same results give the same file.
    "svg.hashsalt": "hsbench",
}
NO_DATE: dict[str, dict[str, None]] = {
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
    "png": {},
}


@contextmanager
def canvas(width: float, height: float) -> Iterator[Figure]:
    """A figure in our style, whatever the user's matplotlibrc says. Save it inside the block."""
    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield Figure(figsize=(width, height))


def line_style(index: int) -> dict[str, Any]:
    dashes = DASHES[index % len(DASHES)]
    # No dashes would give an empty stroke-dasharray, for which some SVG viewers draw nothing.
    style = (0, dashes) if dashes else "solid"
    return {"color": COLORS[index % len(COLORS)], "linestyle": style, "linewidth": 1.8}


def literal(text: str, width: int = 80) -> str:
    """Text that matplotlib does not take for mathematics, wrapped to the width."""
    return textwrap.fill(printable(text), width).replace("$", r"\$")


def shortened(name: str, width: int) -> str:
    """The name without its middle if it is too long, since an index stands at its end."""
    end = width // 2
    return name if len(name) <= width else f"{name[: width - end - 1]}…{name[-end:]}"


def plain_ticks(axes: Axes) -> None:
    """Each tick in full, with no common factor or offset in a corner to overlook."""
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(lambda value, _: f"{value + 0.0:.8g}".replace("e-0", "e-"))


def add_legend(
    figure: Figure | SubFigure, handles: Sequence[Artist], labels: Sequence[str]
) -> None:
    """A legend under the figure, in as many columns as fit."""
    texts = [literal(label, 40) for label in labels]
    longest = max((len(line) for text in texts for line in text.split("\n")), default=0)
    columns = max(1, int(figure.bbox.width / figure.dpi / (0.8 + 0.08 * longest)))
    # The labels are set afterwards, since matplotlib drops one that starts with an underscore.
    legend = figure.legend(handles, ["-"] * len(texts), loc="outside lower center", ncols=columns)
    for entry, text in zip(legend.get_texts(), texts, strict=True):
        entry.set_text(text)


def picture(figure: Figure, format: str) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=format, metadata=NO_DATE[format])
    return buffer.getvalue()


def darkened(svg: bytes) -> bytes:
    """One of our SVG pictures, recolored for a dark page."""
    text = re.sub(r"(?<=: )#[0-9a-f]{6}", lambda old: ON_DARK.get(old[0], old[0]), svg.decode())
    # Black text names no color, and so inherits this one.
    return text.replace("<svg ", f'<svg fill="{ON_DARK["#000000"]}" ', 1).encode()


def save_figure(figure: Figure, path: Path) -> None:
    save(path, picture(figure, format_of(path, PICTURES)))
