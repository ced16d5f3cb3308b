"""The checks of lesson 1. Reading on gives the answers away."""

from collections.abc import Callable
from itertools import product
from typing import Any

from ca_explorer.exercises.feedback import exercise
from ca_explorer.model.experiment import Experiment
from ca_explorer.model.rules import Totalistic, Wolfram

mystery = Experiment(Wolfram(22), 25, seed=2, steps=12)


@exercise(
    "a code from 0 to 255", int, "The four neighbourhoods that begin with a 1 are the four highest digits."
)
def copy_left(code: int) -> str | None:
    """The Wolfram code of the rule that copies the left neighbour."""
    if code == 170:
        return "That copies the right neighbour. The left one is the first cell of each icon."
    if code == 15:
        return "Your digits are in reverse. The neighbourhood 111 is the highest digit, and 000 the lowest."
    for n, value in enumerate(Wolfram(code).vector):
        if value != n // 4:
            return f"Rule {code} turns {n:03b} into {value}, but the left neighbour there is {n // 4}."
    return None


@exercise("a function", Callable, "That line is all there is to an elementary cellular automaton.")
def engine(next_value: Callable[..., Any]) -> str | None:
    """A function of left, own, right and code that gives the next value."""
    if next_value(0, 0, 0, 0) is ...:
        return "Replace the three dots: first make the number n of the three cells, then take that digit."
    for code, cells in product([30, *range(256)], product((0, 1), repeat=3)):
        yours, right = next_value(*cells, code), Wolfram(code).table[cells]
        if yours != right:
            why = (
                "Did you forget to return it?" if yours is None else "In n, left counts 4, own 2 and right 1."
            )
            return (
                f"For the cells {cells} under rule {code} you give {yours}, and it should be {right}. {why}"
            )
    return None


@exercise("a code from 0 to 15", int, "As a Wolfram code this is rule 150, which you will meet again.")
def odd_sum(code: int) -> str | None:
    """The totalistic code of the rule that gives 1 for an odd sum."""
    if code == 150:
        return "That is its Wolfram code. The totalistic code has one digit for each sum, from 0 to 3."
    for total, value in enumerate(Totalistic(code).vector):
        if value != total % 2:
            return f"Code {code} gives {value} for the sum {total}. Add 2 to the power s for each odd sum s."
    return None
