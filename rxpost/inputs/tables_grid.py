"""Read a rectangular map of numbers, such as a flux or an infrared map."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rxpost.errors import InputError
from rxpost.inputs.tables_cells import Cell, Row, read_sheet
from rxpost.inputs.tables_headers import Unit, parse_unit
from rxpost.inputs.tables_layout import is_comment, is_summary
from rxpost.inputs.tables_numbers import NumberReader, is_missing, is_number

Array = NDArray[np.float64]
_AXIS = re.compile(r"(?i)^(y|z|rows?|index)\b|height|vertical|position|\\")
_STATED_UNIT = re.compile(r"[\[(](?:units?:?\s*)?([^\])]+)[\])]|(?:\bin|\bunits?:?)\s+(\S+)")


@dataclass(frozen=True)
class Grid:
    """A map as the file has it: first row first, values in the file's own unit."""

    path: Path
    values: Array
    rows: Array | None  # numeric labels, where the file has them
    columns: Array | None
    title: tuple[str, ...]  # the text cells above the numbers

    def stated_unit(self, si: str) -> Unit | None:
        """The unit of this SI kind (`"W/m^2"`, `"K"`) that the title rows name, if any."""
        expected = parse_unit(si)
        texts = [m[1] or m[2] for cell in self.title for m in _STATED_UNIT.finditer(cell)]
        texts += [word for cell in self.title for word in cell.split() if set(word) & set("/°")]
        units = {parse_unit(text.strip("[]().,:; ")) for text in texts}
        found = {unit for unit in units if unit and expected and unit.si == expected.si}
        if len(found) > 1:
            raise InputError(f"{self.path}: the title rows name different units. Keep one.")
        return next(iter(found), None)


def read_grid(path: Path | str, *, allow_missing: bool = False) -> Grid:
    """Read a map, without its title rows, its row and column labels, and its totals.

    With `allow_missing`, empty cells give NaN; otherwise they are refused.
    """
    sheet = read_sheet(Path(path))
    rows = [row for row in sheet.rows if not is_comment(row) and not is_summary(row)]
    counts = [sum(map(is_number, row.cells)) for row in rows]
    if not any(counts):
        raise InputError(f"{path}: no numbers found. A map is a block of numbers, a row a line.")
    usual = max(Counter(n for n in counts if n).items(), key=lambda item: item[0] * item[1])[0]
    data = [i for i, row in enumerate(rows) if _is_data(row, counts[i], usual)]
    body = rows[data[0] : data[-1] + 1]
    above = [row for row in sheet.rows if row.line < body[0].line]
    title = [str(c) for row in above for c in row.cells if c != "" and not is_number(c)]
    read = NumberReader(sheet, body)
    first = min(next(i for i, cell in enumerate(row.cells) if cell != "") for row in body)
    width = max(len(row.cells) for row in body)
    cells = [[row.at(i) for i in range(first, width)] for row in body]
    lines = [row.line for row in body]

    def labels(found: list[Cell]) -> Array | None:
        if not found or not all(map(is_number, found)):
            return None
        values = np.array([read(cell, lines[0]) for cell in found])
        return values if np.all(np.diff(values) > 0) or np.all(np.diff(values) < 0) else None

    row_labels = column_labels = None
    corner, top, side = cells[0][0], labels(cells[0][1:]), labels([row[0] for row in cells[1:]])
    named_rows = len(cells) > 1 and not any(is_number(row[0]) or is_missing(row[0]) for row in cells[1:])
    if not is_number(corner) and top is not None and (side is not None or named_rows):
        title.append(str(corner))
        row_labels, column_labels = side, top
        cells, lines, first = [row[1:] for row in cells[1:]], lines[1:], first + 1
    elif named_rows or _names_an_axis(above, first, width, labels([row[0] for row in cells])):
        row_labels = labels([row[0] for row in cells])
        cells, first = [row[1:] for row in cells], first + 1
    elif len(cells) > 1 and _counts(labels(cells[0])) and not _even(labels(cells[1])):
        column_labels, cells, lines = labels(cells[0]), cells[1:], lines[1:]
    elif _even(top) and _even(side) and not _even(labels(cells[1][1:])):
        raise InputError(
            f"{path}, line {lines[0]}: the first row and column look like coordinates, but the "
            "corner holds a number. Empty the corner cell if they are labels."
        )
    values = np.empty((len(cells), width - first))
    for i, (row, line) in enumerate(zip(cells, lines, strict=True)):
        for j, cell in enumerate(row):
            gap = allow_missing and is_missing(cell)
            if gap or is_number(cell):
                values[i, j] = read(cell, line)
            if not gap and not (is_number(cell) and np.isfinite(values[i, j])):
                problem = f"holds '{cell}'" if cell != "" else "is empty"
                raise InputError(
                    f"{path}, line {line}: column {first + j + 1} {problem}. Every row of this "
                    f"map needs {width - first} finite numbers."
                )
    return Grid(sheet.path, values, row_labels, column_labels, tuple(filter(None, title)))


def _is_data(row: Row, count: int, usual: int) -> bool:
    """A row of the map, however damaged, as against `Max. flux, 1018.6, kW/m2` or a note."""
    words = [cell for cell in row.cells if not is_number(cell) and not is_missing(cell)]
    if not words or all(str(word).startswith("#") for word in words):  # spreadsheet errors
        return count > 0 or len(row.cells) >= usual
    return count > 0 and len(row.cells) >= usual and (count > 1 or is_number(row.cells[-1]))


def _names_an_axis(above: list[Row], first: int, width: int, side: Array | None) -> bool:
    """Whether a header of text marks the first column as the rows' labels."""
    if side is None or not above or len(above[-1].cells) != width:
        return False
    corner = str(above[-1].at(first))
    return corner == "" or bool(_AXIS.search(corner))


def _even(values: Array | None) -> bool:
    if values is None or len(values) < 3:
        return False
    steps = np.diff(values)
    return bool(np.allclose(steps, steps[0], rtol=1e-3))


def _counts(values: Array | None) -> bool:
    """0, 1, 2, ... or 1, 2, 3, ..., as pandas and spreadsheets number columns."""
    return values is not None and _even(values) and tuple(values[:2]) in {(0, 1), (1, 2)}
