"""Zoom and pan: which cells of a large picture are in view, and the axes and marks drawn around them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import count, groupby

from ca_explorer.engine.digits import Array

MARGIN = (38, 18)  # pixels to the left of and above the cells, for the axes
_SCALES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48)


@dataclass(frozen=True)
class View:
    """A window of `room` pixels onto `shape` cells, both as (rows, columns).

    A cell is a square of `scale` pixels, or one pixel stands for a square of `stride` cells.
    """

    shape: tuple[int, int]
    room: tuple[int, int]
    scale: int = 1
    stride: int = 1
    corner: tuple[int, int] = (0, 0)

    @property
    def size(self) -> tuple[int, int]:
        """How many rows and columns the window spans."""
        rows, columns = (
            min(n, r // self.scale * self.stride) for n, r in zip(self.shape, self.room, strict=True)
        )
        return rows, columns

    @property
    def slack(self) -> tuple[int, int]:
        """The largest `corner`."""
        return self.shape[0] - self.size[0], self.shape[1] - self.size[1]

    def crop(self, cells: Array) -> Array:
        """The cells that are drawn."""
        (top, left), (rows, columns) = self.corner, self.size
        return cells[top : top + rows : self.stride, left : left + columns : self.stride]

    def cell(self, x: float, y: float) -> tuple[int, int]:
        """The (row, column) at a point of the cropped picture."""
        down, across = (
            min(max(0, int(v)) * self.stride, n - 1) for v, n in zip((y, x), self.size, strict=True)
        )
        return self.corner[0] + down, self.corner[1] + across

    def at(self, top: float, left: float) -> "View":
        """The view with its corner as near as possible to this cell."""
        return replace(
            self, corner=(int(min(max(0, top), self.slack[0])), int(min(max(0, left), self.slack[1])))
        )

    def showing(self, row: int, column: int) -> "View":
        """The view moved just far enough to hold a cell."""
        ends = zip((row, column), self.corner, self.size, strict=True)
        return self.at(*(min(max(corner, i - n + 1), i) for i, corner, n in ends))

    def fitted(self) -> "View":
        """The view at the largest scale that shows every column, at one pixel to a cell or more."""
        return View(self.shape, self.room, max(1, min(_SCALES[-1], self.room[1] // self.shape[1])))

    def zoomed(self, closer: bool, on: tuple[int, int] | None = None) -> "View":
        """The view one notch closer or further, about a cell or else the middle of its top edge."""
        if closer and self.stride > 1:
            new = replace(self, stride=self.stride // 3)
        elif closer:
            new = replace(self, scale=next((s for s in _SCALES if s > self.scale), self.scale))
        elif self.scale > 1:
            new = replace(self, scale=max(s for s in _SCALES if s < self.scale))
        else:  # odd strides keep oscillations in view
            new = replace(self, stride=self.stride * 3) if any(self.slack) else self
        row, column = on or (self.corner[0] + new.size[0] // 2, self.corner[1] + self.size[1] // 2)
        return new.at(row - new.size[0] // 2, column - new.size[1] // 2)

    def pixel(self, row: float, column: float) -> tuple[float, float]:
        """The (x, y) of a cell's top left corner, margins included."""
        k = self.scale / self.stride
        return MARGIN[0] + (column - self.corner[1]) * k, MARGIN[1] + (row - self.corner[0]) * k


def _ticks(first: int, length: int, pixels_per_cell: float, gap: int) -> range:
    steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
    step = next(step for step in steps if step * pixels_per_cell >= gap)
    return range(-(-first // step) * step, first + length, step)


def _spans(cells: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int, int, int]]:
    """Rectangles (top, left, rows, columns) that cover these cells: runs in a row, merged downwards."""
    runs = []
    for (row, _), run in groupby(
        enumerate(sorted(set(cells))), lambda pair: (pair[1][0], pair[1][1] - pair[0])
    ):
        columns = [column for _, (_, column) in run]
        runs.append((columns[0], len(columns), row))
    for _, block in groupby(enumerate(sorted(runs)), lambda pair: (*pair[1][:2], pair[1][2] - pair[0])):
        (left, width, top), *rest = (run for _, run in block)
        yield top, left, len(rest) + 1, width


def frame_svg(
    view: View,
    names: tuple[str, str],
    origin: int,
    read: Iterable[tuple[int, int]],
    pinned: tuple[int, int] | None,
) -> str:
    """The axes, called `names` (down, across), with outlines around the `read` cells and the pinned one."""
    (top, left), (rows, columns), k = view.corner, view.size, view.scale / view.stride
    (x0, y0), (x1, y1) = MARGIN, view.pixel(top + rows, left + columns)
    parts = [
        f'<rect class="ca-rim" x="{x0 - 0.5}" y="{y0 - 0.5}" width="{x1 - x0 + 1}" height="{y1 - y0 + 1}"/>'
    ]
    end = min(x1 + 45, x0 + view.room[1])
    for site in _ticks(left, columns, k, 60):
        x = view.pixel(0, site + 0.5)[0]
        if x < end - 45:  # the axis's name needs the rest
            parts.append(
                f'<path d="M{x} {y0}v-4"/><text x="{x}" y="{y0 - 6}" text-anchor="middle">{site}</text>'
            )
    for time in _ticks(origin + top, rows, k, 40):
        y = view.pixel(time - origin + 0.5, 0)[1]
        if y < max(y1, y0 + 40) - 22:
            parts.append(
                f'<path d="M{x0} {y}h-4"/><text x="{x0 - 6}" y="{y + 4}" text-anchor="end">{time}</text>'
            )
    parts.append(f'<text x="{end}" y="{y0 - 6}" text-anchor="end">{names[1]} →</text>')
    parts.append(f'<text x="{x0 - 3}" y="{max(y1, y0 + 40) - 3}" text-anchor="end">{names[0]} ↓</text>')
    marks = []
    for kind, cells, pad in ("read", read, 0), ("pin", [pinned] if pinned else [], 1):
        for row, column, down, across in _spans(cells):
            x, y = view.pixel(row, column)
            box = f'x="{x - pad}" y="{y - pad}" width="{across * k + 2 * pad}" height="{down * k + 2 * pad}"'
            marks.append(f'<rect class="ca-halo" {box}/><rect class="ca-{kind}" {box}/>')
    clip = f"{x0 - 3} {y0 - 3} {x1 - x0 + 6} {y1 - y0 + 6}"
    parts.append('<svg x="{}" y="{}" width="{}" height="{}" viewBox="{}">'.format(*clip.split(), clip))
    return f'<svg width="{x0 + view.room[1] + 3}" height="{y0 + view.room[0] + 3}">{"".join(parts + marks)}</svg></svg>'
