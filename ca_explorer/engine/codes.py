"""Codes of any length, to and from their digits and text.

Python's own `str` and `int` refuse more than 4,300 digits, and its division is quadratic.
`Decimal` has neither fault, so long numbers are halved and rejoined as Decimals.
"""

import decimal
import math
import re
from decimal import Decimal
from typing import TypeVar

import numpy as np

from ca_explorer import limits
from ca_explorer.engine.digits import Array, dtype_for

_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)
_Big = TypeVar("_Big", int, Decimal)


def _assemble(chunks: list[_Big], radix: _Big) -> _Big:
    """The number with these digits, least significant first, joined in pairs."""
    with decimal.localcontext(_EXACT):
        while len(chunks) > 1:
            pairs = [low + radix * high for low, high in zip(chunks[::2], chunks[1::2], strict=False)]
            chunks = pairs + chunks[2 * len(pairs) :]
            radix = radix * radix if len(chunks) > 1 else radix
    return chunks[0]


def _decimal(code: int) -> Decimal:
    data = code.to_bytes(code.bit_length() // 8 + 1, "little")
    chunks = [Decimal(int.from_bytes(data[i : i + 128], "little")) for i in range(0, len(data), 128)]
    return _assemble(chunks, Decimal(256**128))


def _places(p: int) -> Array:
    """The powers of `p` that make up one machine word."""
    return np.array([p**k for k in range(62 // (p - 1).bit_length())], dtype=np.int64)


def code_of(vector: Array, p: int) -> int:
    """The code Σ aₙpⁿ of a rule vector."""
    places = _places(p)
    padded = np.pad(vector.astype(np.int64), (0, -len(vector) % len(places)))
    words: list[int] = (padded.reshape(-1, len(places)) @ places).tolist()
    return _assemble(words, int(p ** len(places)))


def vector_of(code: int, p: int, entries: int) -> Array:
    """The `entries` digits aₙ of `code` in radix `p`; a code with more is refused."""
    places = _places(p)
    words = [_decimal(code)]
    with decimal.localcontext(_EXACT):
        if words[0] >= Decimal(p) ** entries:
            top = limits.brief(p**entries - 1) if entries * math.log10(p) < 24 else f"{p}^{entries} − 1"
            raise ValueError(f"The code must be from 0 to {top}, not {limits.brief(code)}.")
        for level in reversed(range(((words[0].adjusted() + 1) // 9).bit_length() + 1)):
            radix = Decimal(p) ** (len(places) << level)
            words = [half for word in words for half in divmod(word, radix)[::-1]]
    digits = (np.array([int(word) for word in words])[:, None] // places % p).ravel()[:entries]
    return np.pad(digits.astype(dtype_for(p)), (0, entries - len(digits)))


def code_text(code: int, longest: int | None = None) -> str:
    """A code in decimal; its ends and its length if it has more than `longest` digits."""
    text = f"{_decimal(code):f}"
    if longest is None or len(text) <= longest:
        return text
    end = max(2, longest // 3)
    return f"{text[:end]}…{text[-end:]} ({len(text):,} digits)"


def read_code(code: int | str, what: str = "The code") -> int:
    """A code from a number, or from text as people type it: `110`, `rule 110`, `1,234`, `0x6e`, `0b110`."""
    if not isinstance(code, str):
        number = limits.whole(code, what)
        limits.at_most(int(number.bit_length() * math.log10(2)), limits.CODE_DIGITS, what, "decimal digits")
        return number
    limits.at_most(len(code), 4 * limits.CODE_DIGITS, what, "characters")
    text = re.sub(r"^(rule|code|w)|\.0$", "", re.sub(r"[\s\ufeff\u200b]", "", code).lower())
    if re.fullmatch(r"0x[0-9a-f]+(_[0-9a-f]+)*|0b[01]+(_[01]+)*", text):
        return read_code(int(text, 0), what)
    if re.fullmatch(r"0[01]{3,}", text) and "1" in text[:-1]:
        raise ValueError(f"{limits.brief(code)} could be binary: write 0b before it, or drop the leading 0.")
    if not re.fullmatch(r"[0-9]+|[1-9][0-9]{0,2}([,_'][0-9]{3})+", text):
        stray = re.search(r"[^0-9]", text)
        fault = f"{limits.brief(code)} has a stray {stray[0]!r}" if stray else "it is empty"
        raise ValueError(f"{what} must be a whole number such as 110, 1,234 or 0x6e, but {fault}.")
    text = re.sub(r"\D", "", text)
    limits.at_most(len(text), limits.CODE_DIGITS, what, "decimal digits")
    return _assemble([int(text[max(0, end - 500) : end]) for end in range(len(text), 0, -500)], 10**500)
