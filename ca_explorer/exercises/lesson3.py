"""The checks of lesson 3. Reading on gives the answers away."""

from collections.abc import Collection

from ca_explorer import examples, limits
from ca_explorer.analysis.classification import CLASSES, classify
from ca_explorer.exercises.behaviour import agree
from ca_explorer.exercises.feedback import exercise
from ca_explorer.model.couplings import Coordinates, Reading, Switch
from ca_explorer.model.rules import Wolfram
from ca_explorer.model.tree import Model


@exercise(
    "a model", Model, "Now the lifted layer is the solid one. Being the ground does not mean being in charge."
)
def class_c(model: Model) -> str | None:
    """A model of class c."""
    if len(model.layers) != 2:
        return f"The classes are for two layers, and your model has {len(model.layers)}."
    if (letter := str(classify(model).letter)) != "c":
        return f"Yours is of class {letter}: {CLASSES[letter]}. Class c has just one arrow, {CLASSES['c']}."
    return None


@exercise("a model", Model, "The factors 1 − y and y are the two cases of a switch.")
def from_equations(model: Model) -> str | None:
    """Rule 90 under a layer that follows rule 110 where the ground is 0, and rule 54 where it is 1."""

    def switching(reading: Reading, *codes: int) -> Model:
        return Model(y=Wolfram(90), z=Switch(reading, [Wolfram(code) for code in codes]))

    ground, lifted = agree(model, switching(Reading("y", "value"), 110, 54))
    if not ground:
        return "The ground differs. Its equation reads only y, so it is a plain Wolfram rule."
    if all(agree(model, switching(Reading("y", "next"), 110, 54))):
        return 'You read the ground’s next value. The factors have y at time t, which is its "value".'
    if all(agree(model, switching(Reading("y", "value"), 54, 110))):
        return "The cases are swapped: the factor 1 − y is 1 where y is 0."
    return (
        None if lifted else "The ground is right. For the lifted layer, see what is left when y is 0, then 1."
    )


@exercise("a set of pairs (g, h)", set | list, "With nothing coming in from outside, (1,1) turns solid too.")
def still_hollow(nodes: Collection[Coordinates]) -> str | None:
    """The hollow nodes of Fig. 1b without the arrow (2,2) → (2,3)."""
    hollow = {(2, 0): "(2,1)", (2, 1): "(2,0) and (2,2)"}
    known = [node.coordinates for node in examples.p630().model.nodes.values()]
    for node in nodes:
        if node not in known:
            return f"There is no node {limits.brief(node)}. Write each as a pair, such as (2, 4)."
        if node not in hollow:
            return f"{node} is solid: no arrow enters it, or a node under it, from outside its subtree."
    missing = [sources for node, sources in hollow.items() if node not in nodes]
    return f"One is missing. Follow the arrows that leave {missing[0]}." if missing else None
