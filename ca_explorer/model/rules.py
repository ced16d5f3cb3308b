"""Rules: how a layer's next value follows from its own neighbourhood.

`left` and `right` count neighbours on the screen's left and right. The leftmost cell is the most
significant digit, so `Wolfram(30)` is Wolfram's rule 30.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from ca_explorer import limits
from ca_explorer.engine.codes import code_of, code_text, read_code, vector_of
from ca_explorer.engine.digits import Array, dtype_for, symbols
from ca_explorer.engine.evolve import tabulate
from ca_explorer.engine.grid import LINE
from ca_explorer.engine.program import Fill, Kind, Lattice, Lookup, Program, Read, Update, Vote, valid_lattice
from ca_explorer.engine.vote import by_sum


@dataclass(frozen=True, init=False, repr=False)
class Rule(ABC):
    """A map from a neighbourhood of `left` + 1 + `right` cells to one of `p` symbols."""

    p: int
    left: int
    right: int

    def __init__(self, p: int, left: int, right: int) -> None:
        vars(self).update(
            p=limits.whole(p, "The number of symbols", 2, limits.SYMBOLS),
            left=limits.whole(left, "The left radius", 0, limits.RADIUS),
            right=limits.whole(right, "The right radius", 0, limits.RADIUS),
        )

    @abstractmethod
    def update(self, layers: range, lattice: Lattice) -> Update:
        """What the engine does to apply the rule to these layers, if it fits the lattice."""

    @property
    @abstractmethod
    def label(self) -> str:
        """A few words that name the rule in a diagram."""

    def tabulated(self, lattice: Lattice = LINE) -> "Wolfram":
        """The same rule as a full table, with a Wolfram code."""
        program = Program((self.p,), {0: self.update(range(1), valid_lattice(lattice))})
        vector = tabulate(program, lattice, self.left, self.right)
        return Wolfram.from_vector(
            vector, self.p, self.left, self.right, cells=lattice.cells(self.left, self.right)
        )

    def _read(self, layers: range, kind: Kind) -> Read:
        return Read(layers, self.p, kind, self.left, self.right)

    def _call(self, first: object, **defaults: int) -> str:
        """The constructor call that makes this rule, without the arguments that have their defaults."""
        options = [
            f"{key}={getattr(self, key)}" for key, value in defaults.items() if getattr(self, key) != value
        ]
        return f"{type(self).__name__}({', '.join([str(first), *options])})"


def literal(code: int) -> str:
    """A code as Python source: quoted where it is too long for an int literal."""
    text = code_text(code)
    return text if len(text) <= 600 else repr(text)


def _short(code: int) -> str:
    return code_text(code, 10).split()[0]


@dataclass(frozen=True, init=False, repr=False)
class Wolfram(Rule):
    """The rule whose next value for configuration n is digit n of `code`, which may be given as text.

    Off the line, `cells` says how many cells the lattice has in a neighbourhood, such as 9 in a 3×3 box.

    >>> Wolfram(30).vector.tolist()
    [0, 1, 1, 1, 1, 0, 0, 0]
    >>> Wolfram.from_function(lambda left, own, right: left ^ right)
    Wolfram(90)
    """

    cells: int
    _entries: bytes

    def __init__(
        self, code: int | str, p: int = 2, left: int = 1, right: int = 1, *, cells: int | None = None
    ):
        entries = self._frame(p, left, right, cells)
        code = read_code(code)
        vars(self).update(code=code, _entries=vector_of(code, self.p, entries).tobytes())

    def _frame(self, p: int, left: int, right: int, cells: int | None) -> int:
        Rule.__init__(self, p, left, right)
        vars(self).update(
            cells=limits.whole(self.left + self.right + 1 if cells is None else cells, "cells", 1)
        )
        return limits.configurations(self.p, self.cells)

    def _fill(self, vector: ArrayLike, p: int, left: int, right: int, cells: int | None) -> Self:
        entries = self._frame(p, left, right, cells)
        array = symbols(vector, self.p, "The rule")
        if array.shape != (entries,):
            raise ValueError(f"{self.cells} cells of {p} symbols need {entries} entries, not {array.shape}.")
        vars(self).update(_entries=array.tobytes())
        return self

    @staticmethod
    def from_vector(
        vector: ArrayLike, p: int = 2, left: int = 1, right: int = 1, *, cells: int | None = None
    ) -> "Wolfram":
        """The rule whose next value for configuration n is `vector[n]`."""
        return Wolfram.__new__(Wolfram)._fill(vector, p, left, right, cells)

    @staticmethod
    def from_table(table: ArrayLike, left: int | None = None) -> "Wolfram":
        """The rule `table[leftmost]…[rightmost]`; the site is in the middle, or has `left` before it."""
        array = symbols(table, limits.SYMBOLS, "The table")
        if len(set(array.shape)) != 1:
            raise ValueError(f"A table must be equally long on every axis, not of shape {array.shape}.")
        left = limits.whole(
            (array.ndim - 1) // 2 if left is None else left, "The left radius", 0, array.ndim - 1
        )
        return Wolfram.from_vector(array.ravel(), len(array), left, array.ndim - 1 - left)

    @staticmethod
    def from_function(
        function: Callable[..., int], p: int = 2, left: int = 1, right: int = 1, *, cells: int | None = None
    ) -> "Wolfram":
        """The rule that tabulates `function`, which takes one argument for each cell, leftmost first."""
        frame = Wolfram(0, p, left, right, cells=cells)
        try:
            table = [function(*values) for values in product(range(frame.p), repeat=frame.cells)]
        except TypeError as error:
            raise ValueError(
                f"The function must take {frame.cells} symbols, one for each cell: {error}"
            ) from error
        return Wolfram.from_vector(table, p, left, right, cells=cells)

    @cached_property
    def code(self) -> int:
        """The Wolfram code R = Σ aₙpⁿ."""
        return code_of(self.vector, self.p)

    @property
    def vector(self) -> Array:
        """The rule vector: aₙ is the next value for configuration n."""
        return np.frombuffer(self._entries, dtype_for(self.p))

    @property
    def table(self) -> Array:
        """The next values, with one axis for each cell from left to right."""
        return self.vector.reshape((self.p,) * self.cells)

    @property
    def label(self) -> str:
        return f"rule {_short(self.code)}"

    def update(self, layers: range, lattice: Lattice) -> Update:
        cells = len(lattice.offsets(self.left, self.right))
        if cells != self.cells:
            raise ValueError(
                f"Wolfram {self.label} is a table for {self.cells} cells, but a neighbourhood here "
                f"has {cells}. First choose a rule that counts neighbours: totalistic, outer totalistic or majority."
            )
        return Lookup(self._read(layers, "configuration"), self.vector)

    def __repr__(self) -> str:
        return self._call(literal(self.code), p=2, left=1, right=1, cells=self.left + self.right + 1)


class Cayley(Wolfram):
    """The two-site rule of a binary operator: the next value is `table[own][right neighbour]`.

    >>> Cayley([[0, 1], [1, 0]]).code
    6
    """

    def __init__(self, table: ArrayLike) -> None:
        array = symbols(table, limits.SYMBOLS, "The Cayley table")
        if array.ndim != 2 or array.shape[0] != array.shape[1]:
            raise ValueError(f"A Cayley table must be square, not of shape {array.shape}.")
        self._fill(symbols(array, max(2, len(array)), "The Cayley table").ravel(), len(array), 0, 1, None)

    @property
    def label(self) -> str:
        return f"table {self.p}×{self.p}"

    def __repr__(self) -> str:
        return f"Cayley({self.table.tolist()})"


@dataclass(frozen=True, init=False, repr=False)
class Totalistic(Rule):
    """The rule whose next value is digit s of `code`, for the sum s of the neighbourhood, centre included.

    How many sums there are depends on the lattice, so a code that is too large is refused when it is run.

    >>> Totalistic(12).tabulated()
    Wolfram(232)
    """

    code: int
    kind: ClassVar[Kind] = "sum"

    def __init__(self, code: int | str, p: int = 2, left: int = 1, right: int = 1) -> None:
        Rule.__init__(self, p, left, right)
        vars(self).update(code=read_code(code))
        self.entries(LINE)

    def entries(self, lattice: Lattice) -> int:
        """The length of the rule vector on a lattice."""
        return limits.table_size(self._read(range(1), self.kind).size(lattice), self.p)

    @property
    def vector(self) -> Array:
        """The rule vector on a line: the digits of the code."""
        return self.update(range(1), LINE).table

    @property
    def label(self) -> str:
        return f"totalistic {_short(self.code)}"

    def update(self, layers: range, lattice: Lattice) -> Lookup:
        entries = self.entries(lattice)
        try:
            return Lookup(self._read(layers, self.kind), vector_of(self.code, self.p, entries))
        except ValueError as error:
            cells = lattice.cells(self.left, self.right)
            raise ValueError(
                f"The rule {self.label} does not fit a neighbourhood of {cells} cells. {error}"
            ) from None

    def __repr__(self) -> str:
        return self._call(literal(self.code), p=2, left=1, right=1)


class OuterTotalistic(Totalistic):
    """The rule whose next value is digit x + p·s of `code`, for the own value x and the others' sum s.

    >>> OuterTotalistic(12).tabulated()
    Wolfram(90)
    """

    kind = "outer"

    @property
    def label(self) -> str:
        return f"outer {_short(self.code)}"


class Majority(Rule):
    """The rule that takes the commonest symbol within `radius`, or within `left` and `right`.

    In a tie a site keeps its value if that is among the winners, and otherwise takes the lowest of them.

    >>> Majority(1).tabulated()
    Wolfram(232)
    """

    most: ClassVar[bool] = True

    def __init__(self, radius: int = 1, p: int = 2, *, left: int | None = None, right: int | None = None):
        radius = limits.whole(radius, "The radius", 0, limits.RADIUS)
        super().__init__(p, radius if left is None else left, radius if right is None else right)
        limits.at_most(self.p, limits.VOTE_SYMBOLS, "The vote", "symbols")

    @property
    def code(self) -> int:
        """The totalistic code on a line, which only a vote of two symbols that cannot tie has."""
        cells = self.left + self.right + 1
        if self.p > 2 or cells % 2 == 0:
            raise ValueError(
                f"{self!r} does not follow from the sum alone; its code is rule.tabulated().code."
            )
        return code_of(by_sum(cells, self.most), 2)

    @property
    def label(self) -> str:
        radii = self.left if self.left == self.right else f"{self.left},{self.right}"
        return f"{type(self).__name__.lower()} {radii}"

    def update(self, layers: range, lattice: Lattice) -> Update:
        lattice.cells(self.left, self.right)  # refuses unequal radii where there is no left and right
        return Vote(self._read(layers, "sum"), self.most)

    def __repr__(self) -> str:
        return self._call(self.left, p=2, right=self.left)


class Minority(Majority):
    """The rule that takes the rarest symbol; with two symbols, the opposite of the majority.

    In a tie a site takes the lowest of the rarest symbols that is not its own.

    >>> Minority(1).tabulated()
    Wolfram(23)
    """

    most = False


@dataclass(frozen=True, init=False, repr=False)
class Constant(Rule):
    """The rule that gives `symbol` whatever the neighbourhood holds.

    >>> Constant(1).tabulated().vector.tolist()
    [1, 1]
    """

    symbol: int

    def __init__(self, symbol: int = 0, p: int = 2) -> None:
        Rule.__init__(self, p, 0, 0)
        vars(self).update(symbol=limits.whole(symbol, "The symbol", 0, self.p - 1))

    @property
    def label(self) -> str:
        return f"always {self.symbol}"

    def update(self, layers: range, lattice: Lattice) -> Update:
        return Fill(self.symbol)

    def __repr__(self) -> str:
        return self._call(self.symbol, p=2)
