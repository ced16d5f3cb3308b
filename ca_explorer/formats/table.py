"""Cells as CSV, TSV or text, the way spreadsheets, pandas, NumPy and people write them."""

import csv
import math
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ca_explorer import limits
from ca_explorer.engine.digits import Array

_NUMBER = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|\.[0-9]+)(e[+-]?[0-9]{1,3})?|true|false", re.I)
_NO_WORD = re.compile(r"-?(nan|inf)|n/?a|<na>|null|none|#.*|[ol]|[\W\d]\S*|\S[01]{3,}", re.I)
# Blank lines, comments (but not a spreadsheet's #N/A), Excel's hint and Markdown's fences
_SKIPPED = re.compile(r'\s*(#(?!N/A|[A-Z/0]+[!?]).*|"?sep=."?\s*|```.*)?')
_INDEX = re.compile(r"|unnamed: ?\d+|index|idx?|t|time|step|site|row|[ijk]\d*", re.I)


class Row(NamedTuple):
    line: int
    cells: list[str]


def to_csv(states: Iterable[Array], shape: tuple[int, ...]) -> Iterator[bytes]:
    """A run under the header t,0,1,…; on a grid one line for each row, under t,i1,0,1,…"""
    axes = [f"i{axis}" for axis in range(1, len(shape))]
    yield ",".join(["t", *axes, *map(str, range(shape[-1]))]).encode() + b"\n"
    for t, state in enumerate(states):
        for at in np.ndindex(shape[:-1]):
            yield ",".join(map(str, [t, *at, *state[at].tolist()])).encode() + b"\n"


def from_table(text: str) -> Array:
    """The cells of a table without its title, header and index. One row or one column is a ring."""
    rows = _rows(text)
    first = next((i for i, row in enumerate(rows) if not _is_heading(row, rows[-1])), None)
    if first is None:
        found = f": line {rows[-1].line} has {limits.brief(rows[-1].cells[0])}" if rows else ""
        raise ValueError(f"There are no cells in it{found}. Cells are whole numbers such as 0,1,1,0.")
    header, body = rows[first - 1].cells if first else [], rows[first:]
    if len(body) > 1 and _is_numbered_header(body[0].cells):
        header, body = body[0].cells, body[1:]
    if len(header) != len(body[0].cells) or not all(header[1:]):
        header = []  # it was a title
    body = _split_digits(body) if not header or len(header) == 1 else body
    for row in body:
        if len(row.cells) != len(body[0].cells):
            raise ValueError(
                f"Line {row.line} has {len(row.cells)} cells, "
                f"but line {body[0].line} has {len(body[0].cells)}."
            )
    skip = int(bool(header) and not header[0])  # pandas' and R's row labels, whatever they are
    cells = _values(body, skip)
    if not header and len(cells) > 1 and _is_labels(cells[0], cells[1:], f"Line {body[0].line}", "a header"):
        cells = cells[1:]
    cells = _without_index(cells, header[skip:], labelled=bool(skip))
    is_run = bool(header) and header[0] == "t"
    return cells.ravel() if cells.ndim == 2 and 1 in cells.shape and not is_run else cells


def _rows(text: str) -> list[Row]:
    """The cells of each line, less comments and blank rows."""
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if not _SKIPPED.fullmatch(line)]
    last = lines[-1][1].strip() if lines else ""
    mark = next((mark for mark in ";\t|," if mark in last), None)
    rows = (Row(n, [cell.strip() for cell in _split(n, line, mark)]) for n, line in lines)
    return _without_margins([row for row in rows if any(row.cells)])


def _split(n: int, line: str, mark: str | None) -> list[str]:
    if '"' not in line:
        return line.split(mark)
    try:
        return next(csv.reader([line.strip(" ")], delimiter=mark or " ", skipinitialspace=True, strict=True))
    except csv.Error:
        raise ValueError(f"Line {n} has a quotation mark out of place.") from None


def _without_margins(rows: list[Row]) -> list[Row]:
    """The rows less the empty columns that a spreadsheet leaves on either side. A title may stick out."""
    table = [row.cells for row in rows if not _is_title(row)] or [["title"]]
    left = min(_blanks(cells) for cells in table)
    right = max(len(cells) - _blanks(reversed(cells)) for cells in table)
    return [Row(row.line, row.cells[:1] if _is_title(row) else row.cells[left:right]) for row in rows]


def _blanks(cells: Iterable[str]) -> int:
    return next(i for i, cell in enumerate(cells) if cell)


def _is_word(cell: str) -> bool:
    return bool(cell) and not _NUMBER.fullmatch(cell) and not _NO_WORD.fullmatch(cell)


def _is_title(row: Row) -> bool:
    return _is_word(row.cells[0]) and not any(row.cells[1:])


def _is_heading(row: Row, last: Row) -> bool:
    """Whether a row is a title or a header of words. A row of cells with a slip in it is neither."""
    words, numbers = sum(map(_is_word, row.cells)), sum(bool(_NUMBER.fullmatch(x)) for x in row.cells)
    if len(row.cells) != len(last.cells) and _is_word(row.cells[0]) and len(row.cells[0]) > 1:
        return 2 * words >= numbers  # a sentence, such as "Start for rule 30"
    return words > 0 and numbers == 0


def _is_numbered_header(cells: list[str]) -> bool:
    """Whether a row is the names of some index columns, then 0, 1, 2, … or 1, 2, 3, …"""
    names = next((i for i, cell in enumerate(cells) if not _INDEX.fullmatch(cell)), 0)
    return names > 0 and any(
        cells[names:] == [str(i + one) for i in range(len(cells) - names)] for one in (0, 1)
    )


def _split_digits(body: list[Row]) -> list[Row]:
    """Lines such as 0110 as rows of cells, unless they are a column of numbers."""
    if not all(len(row.cells) == 1 and row.cells[0].isdigit() for row in body):
        return body
    lines = [row.cells[0] for row in body]
    widths = set(map(len, lines))
    if len(lines) > 1 and max(widths) <= 15 and not any(len(x) > 1 and x[0] == "0" for x in lines):
        if len(widths) > 1 or widths == {1}:
            return body
        if set("".join(lines)) - set("01"):
            raise ValueError(
                f"Line {body[0].line}: {lines[0]} could be one cell or {len(lines[0])}. "
                "Put commas between the cells, and a ring on one line."
            )
    return [Row(row.line, list(row.cells[0])) for row in body]


def _values(body: list[Row], skip: int) -> Array:
    words = {cell for row in body for cell in row.cells[skip:]}
    decimals = all(re.search("[.,]", word) for word in words)
    known = {word: _value(word, decimals) for word in words}
    for row in body if any(isinstance(value, str) for value in known.values()) else ():
        for column, cell in enumerate(row.cells[skip:], skip + 1):
            if isinstance(fault := known[cell], str):
                raise ValueError(f"Line {row.line}, cell {column}: {limits.brief(cell)} {fault}.")
    flat = np.fromiter((known[cell] for row in body for cell in row.cells[skip:]), np.int64)
    return flat.reshape(len(body), -1)


def _value(cell: str, decimals: bool) -> int | str:
    """The symbol in a cell, or what is wrong with it."""
    if not cell:
        return "is empty; write 0 for an empty site"
    if not _NUMBER.fullmatch(cell):
        return "is no number"
    if cell.isalpha():
        return int(cell.lower() == "true")
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", cell) and not decimals:
        return "could have thousands or decimals; write it in digits alone"
    if re.fullmatch("0[0-9]+", cell):
        return "could be one cell or several; write it without the leading 0, or put commas between them"
    number = Decimal(cell.replace(",", "."))
    if not 0 <= number < limits.SYMBOLS or number != int(number):
        return f"is no symbol; symbols are whole numbers from 0 to {limits.SYMBOLS - 1:,}"
    return int(number)


def _counts(line: Array) -> bool:
    return bool(line[0] in (0, 1) and np.all(np.diff(line) == 1))


def _is_labels(line: Array, rest: Array, where: str, what: str) -> bool:
    """Whether a row or column without a name numbers the `rest`; if it could also be cells, it is refused."""
    if len(line) < 3 or not _counts(line):
        return False
    if (len(line) > 3 and rest.max() < line[-1] - 1) or (len(line) >= 16 and rest.max() != line[-1]):
        return True
    raise ValueError(
        f"{where} counts {line[0]}, {line[1]}, {line[2]}, …, so it could be {what} or cells. Delete it if it "
        "is not cells; if it is, put a header of words above the table, or use .npy."
    )


def _without_index(cells: Array, header: list[str], labelled: bool) -> Array:
    """The cells less the columns that number the rows. Several such columns give more dimensions."""
    named = next((i for i, name in enumerate(header) if not _INDEX.fullmatch(name)), 0)
    if named > 1:
        sides = [int(top) + 1 for top in cells[-1, :named]]
        if math.prod(sides) == len(cells) and np.array_equal(cells[:, :named], np.argwhere(np.ones(sides))):
            return cells[:, named:].reshape(*sides, -1)
    if named == 1 and _counts(cells[:, 0]):
        return cells[:, 1:]
    if named:
        raise ValueError(
            f"The column {header[0]!r} looks like an index, but does not count the rows in order."
        )
    if labelled or cells.shape[1] == 1 or (header and len(cells) < 8):
        return cells
    return cells[:, 1:] if _is_labels(cells[:, 0], cells[:, 1:], "The first column", "an index") else cells
