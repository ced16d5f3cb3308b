"""Life and its relatives: outer-totalistic rules of two symbols, written as births and survivals."""

import re
from collections.abc import Iterable

from ca_explorer import limits
from ca_explorer.model.rules import OuterTotalistic

_FORMS = (
    r"B(?P<b>[0-8]*)/?S(?P<s>[0-8]*)",
    r"S(?P<s>[0-8]*)/?B(?P<b>[0-8]*)",
    r"(?P<s>[0-8]*)/(?P<b>[0-8]*)",
)


class Life(OuterTotalistic):
    """The rule of a rule string: "B3/S23", "23/3" (survival first), or two-state Larger than Life.

    >>> Life("23/3"), Life("B3/S23").code
    (Life('B3/S23'), 224)
    >>> Life("R5,C0,M1,S34..58,B34..45,NM").rulestring
    'R5,C2,S33-57,B34-45'
    """

    def __init__(self, rulestring: str = "B3/S23") -> None:
        radius, births, survivals = _parse(rulestring)
        bits = bytearray(b"0" * (2 * max(births | survivals, default=0) + 2))
        for index in [2 * n for n in births] + [2 * n + 1 for n in survivals]:
            bits[-1 - index] = ord("1")
        super().__init__(int(bits, 2), 2, radius, radius)

    @staticmethod
    def from_code(code: int, radius: int = 1) -> "Life":
        """The rule with an outer-totalistic code."""
        life = Life.__new__(Life)
        OuterTotalistic.__init__(life, code, 2, radius, radius)
        return life

    @property
    def rulestring(self) -> str:
        """The rule as Golly writes it."""
        bits = f"{self.code:b}"[::-1]
        births, survivals = bits[::2], bits[1::2]
        if self.left == 1 and len(bits) <= 18:
            return "B{}/S{}".format(
                *("".join(str(n) for n, b in enumerate(s) if b == "1") for s in (births, survivals))
            )
        return f"R{self.left},C2,S{','.join(_spans(survivals))},B{','.join(_spans(births))}"

    @property
    def label(self) -> str:
        return self.rulestring

    def __repr__(self) -> str:
        return f"Life({self.rulestring!r})"


def _spans(bits: str) -> Iterable[str]:
    for run in re.finditer("1+", bits):
        yield str(run.start()) if len(run[0]) == 1 else f"{run.start()}-{run.end() - 1}"


def _counts(text: str, most: int) -> set[int]:
    counts: set[int] = set()
    for span in filter(None, text.split(",")):
        if not re.fullmatch(r"\d{1,7}((\.\.|-)\d{1,7})?", span):
            raise ValueError(f"{limits.brief(span)} in the rule string is no count or range, such as 34..58.")
        ends = [int(end) for end in re.split(r"\.\.|-", span)]
        counts.update(range(ends[0], limits.whole(ends[-1], f"The end of {span}", ends[0], most) + 1))
    return counts


def _parse(rulestring: str) -> tuple[int, set[int], set[int]]:
    """The radius, and the numbers of live neighbours that give birth and survival."""
    text = re.sub(r"\s", "", rulestring).upper() if isinstance(rulestring, str) else ""
    for form in _FORMS:
        if found := re.fullmatch(form, text):
            return 1, set(map(int, found["b"])), set(map(int, found["s"]))
    if found := re.fullmatch(r"R(\d{1,5}),C[012],(?:M([01]),)?S([\d.,-]*),B([\d.,-]*?)(?:,NM)?", text):
        radius, centre = limits.whole(int(found[1]), "The radius", 1, limits.RADIUS), int(found[2] or 0)
        others = (2 * radius + 1) ** 2 - 1  # what M1 counts beyond these is the centre
        births, survivals = (
            _counts(found[i], min(others + 1 if centre else limits.TABLE, limits.TABLE // 2)) for i in (4, 3)
        )
        return radius, births - ({others + 1} if centre else set()), {n - centre for n in survivals} - {-1}
    raise ValueError(
        f"The rule {limits.brief(rulestring)} is not supported. Rule strings look like B3/S23, 23/3 "
        "or R5,C0,M1,S34..58,B34..45,NM: two states, and the neighbourhood set on the lattice."
    )
