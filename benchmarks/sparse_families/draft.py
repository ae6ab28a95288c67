"""A large problem in the making: a YAML file or a module, with its long lists in CSV tables."""

import textwrap
from collections import defaultdict

import numpy as np
import yaml
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray


class Draft:
    """`uncertain` names the data that change from day to day, which a perturbation moves."""

    def __init__(self, uncertain: str, **data: ArrayLike) -> None:
        self.uncertain, self.data = uncertain.split(), data
        self.size = 0
        self.body = ""

    def stating(self, body: str) -> "Draft":
        self.body = textwrap.dedent(body).lstrip()
        return self

    def perturb(self, random: Generator, relative: float) -> None:
        for name in self.uncertain:
            values = self.data[name]
            self.data[name] = values * (1 + relative * random.uniform(-1, 1, np.shape(values)))

    def files(self, name: str, note: str) -> dict[str, str]:
        """Each file's text by its name, the problem first. Lists of one length share a table."""
        constants = {}
        tables: dict[str, dict[str, ArrayLike]] = defaultdict(dict)
        for key, values in self.data.items():
            if np.ndim(values):
                tables[f"{name}.{len(values)}.csv"][key] = values
            else:
                constants[key] = yaml.safe_load(_digits(values))
        suffix, head = self.head(" ".join(note.split()), constants, tables)
        return {name + suffix: head + self.body} | {
            file: _table(columns) for file, columns in tables.items()
        }

    def head(self, note: str, constants: dict, tables: dict) -> tuple[str, str]:
        """The file's suffix, and all that comes before the body."""
        raise NotImplementedError


class YamlDraft(Draft):
    """The body holds any `define`, the objective and the constraints."""

    def __init__(self, uncertain: str, **data: ArrayLike) -> None:
        super().__init__(uncertain, **data)
        self.vectors: dict[str, dict[str, str | float]] = {"start": {}, "lower": {}, "upper": {}}

    def variable(
        self,
        name: str,
        count: int | None,
        start: ArrayLike,
        lower: ArrayLike | None = None,
        upper: ArrayLike | None = None,
    ) -> None:
        """A vector, or a scalar if `count` is None. A text in place of values names data."""
        self.size += count or 1
        for (key, vector), values in zip(self.vectors.items(), (start, lower, upper), strict=True):
            if np.ndim(values):
                vector[name] = f"{name}_{key}"
                self.data[f"{name}_{key}"] = values
            elif key == "start" and count and not isinstance(values, str):
                vector[name] = f"{_digits(values)} for i in 1..{count}"
            elif values is not None:
                vector[name] = values

    def head(self, note: str, constants: dict, tables: dict) -> tuple[str, str]:
        document = {"note": note, "data": [*tables, constants]}
        document |= {key: vector for key, vector in self.vectors.items() if vector}
        return ".yaml", yaml.safe_dump(document, sort_keys=False, width=96)


class ModuleDraft(Draft):
    """The body is NumPy code, which finds the data under their names."""

    def __init__(self, uncertain: str, size: int, **data: ArrayLike) -> None:
        super().__init__(uncertain, **data)
        self.size = size

    def head(self, note: str, constants: dict, tables: dict) -> tuple[str, str]:
        lines = [textwrap.fill(f'"""{note}"""', 96), "", "from pathlib import Path", ""]
        lines += ["import numpy as np", "", *(f"{key} = {it}" for key, it in constants.items())]
        for file, columns in tables.items():
            lines += [
                f"_, {', '.join(columns)} = np.loadtxt(",
                f'    Path(__file__).parent / "{file}", delimiter=",", skiprows=1, unpack=True',
                ")",
            ]
        return ".py", "\n".join([*lines, ""])


def _table(columns: dict[str, NDArray]) -> str:
    rows = enumerate(zip(*columns.values(), strict=True), 1)
    lines = [["row", *columns], *([str(number), *map(_digits, row)] for number, row in rows)]
    return "".join(",".join(line) + "\n" for line in lines)


def _digits(value: float) -> str:
    """Eight, so that the last bit of a platform's arithmetic does not reach the file."""
    return f"{value:.8g}"
