"""The checks of lesson 6. Reading on gives the answers away."""

from collections.abc import Collection

from ca_explorer import examples, limits
from ca_explorer.exercises.behaviour import agree
from ca_explorer.exercises.feedback import exercise
from ca_explorer.model.couplings import Reading, Switch
from ca_explorer.model.rules import Majority, Wolfram
from ca_explorer.model.tree import Model


@exercise("a model", Model, "One layer, two behaviours, and the ground draws the line between them.")
def two_tenants(model: Model) -> str | None:
    """Rule 150 where the majority's next value is 1, and rule 184 where it is 0."""

    def switching(reading: Reading, *codes: int) -> Model:
        return Model(y=Majority(30), z=Switch(reading, [Wolfram(code) for code in codes]))

    ground, lifted = agree(model, switching(Reading("y", "next"), 184, 150))
    if not ground:
        return "The ground, which comes first in the model, should be ca.Majority(30)."
    if all(agree(model, switching(Reading("y", "value"), 184, 150))):
        return 'You read the ground’s present value. Read its "next" one.'
    if all(agree(model, switching(Reading("y", "next"), 150, 184))):
        return "The cases are swapped: rule 150 belongs to 1."
    return (
        None
        if lifted
        else "The ground is right. The lifted layer needs a ca.Switch with cases for 0 and for 1."
    )


@exercise("a seed", int, "The model allows a chimera, and the start decides whether there is one.")
def no_monster(seed: int) -> str | None:
    """A seed that leaves the ground of the chimera of radius 30 uniform."""
    ground = examples.chimera(30).replace(seed=seed).run()[-1] % 2
    if ground.min() != ground.max():
        return f"With that seed the ground ends with {ground.sum()} ones among {ground.size} sites. Loop over seeds."
    return None


@exercise(
    "a set of symbols", set | list | tuple, "In binary each is a row of 1s, as long as the site is deep."
)
def four_dolls(symbols: Collection[int]) -> str | None:
    """The symbols of a Matryoshka model of four layers."""
    for x in [limits.whole(x, "A symbol of four binary layers", 0, 15) for x in symbols]:
        if x & (x + 1):
            return f"{x} is {x:04b} in binary, with the ground on the right: a layer is 1 where the one before is 0."
    missing = [depth for depth in range(5) if 2**depth - 1 not in symbols]
    return f"One is missing: what does a site hold with {missing[0]} of its layers at 1?" if missing else None
