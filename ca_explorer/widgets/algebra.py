"""The Algebra tab: a two-site rule as a Cayley table that can be clicked."""

from collections.abc import Callable, Iterable
from functools import partial

import ipywidgets as w

from ca_explorer.analysis.algebra import Algebra, algebra_of, chein_loop, cyclic_group, symmetric_group
from ca_explorer.analysis.decomposition import direct_sum, with_rule
from ca_explorer.analysis.reports import html_table
from ca_explorer.engine.codes import read_code
from ca_explorer.model.diagram import hollow_of
from ca_explorer.model.edits import Edited, layer_of
from ca_explorer.model.experiment import Experiment
from ca_explorer.model.nodes import Node
from ca_explorer.model.rules import Cayley, Wolfram
from ca_explorer.model.starts import Patches, Random
from ca_explorer.model.tree import Model
from ca_explorer.pictures.palette import Chosen, colour, ink
from ca_explorer.widgets.markup import picture, quiet, title
from ca_explorer.widgets.panel import Panel, offer

_CLICKABLE = 24  # symbols; a larger table is a picture
_OFFERED = 40  # closed subsets
_SITES = 192


def _grid(algebra: Algebra, colours: Chosen) -> str:
    """The table with its headings, as squares that `theory.css` arranges."""
    fills = [colour(x, colours) for x in range(algebra.rule.p)]
    squares = [f'<i style="background:{fill};color:{ink(fill)}">{x}</i>' for x, fill in enumerate(fills)]
    rows = [f"<b>{x}</b>" + "".join(squares[y] for y in row) for x, row in enumerate(algebra.table)]
    return "<b>∗</b>" + "".join([*(f"<b>{y}</b>" for y in range(len(fills))), *rows])


class AlgebraPanel(Panel):
    """The Cayley table of the model or of the selected layer, its laws, and the subsets that runs stay in.

    >>> AlgebraPanel(cyclic_group(4)).subsets.options
    (('{0}', (0,)), ('{0, 2}', (0, 2)), ('all', (0, 1, 2, 3)))
    """

    def build(self) -> Iterable[w.Widget]:
        def redraw(_: object) -> None:
            self.refresh(force=True)

        self.order = self.field("examples", "n", "The order of the cyclic group", lambda _: None, 35)
        builders: list[tuple[str, str, Callable[[], Cayley]]] = [
            (
                "Cₙ",
                "The cyclic group: addition modulo n",
                lambda: cyclic_group(read_code(self.order.value, "n")),
            ),
            ("S₃", "The six permutations of three things", symmetric_group),
            ("Chein’s loop", "The smallest Moufang loop that is no group: S₃ doubled", chein_loop),
        ]
        buttons = [
            self.button("examples", text, tip, partial(self._make, make)) for text, tip, make in builders
        ]
        tip = "Add what is built to the model as an independent layer, instead of replacing the model"
        self.summing = self.control("layers", w.Checkbox(description="as a direct sum ⊕", indent=False), tip)
        self.show(self.summing, "examples" not in self.state.hidden)
        with self.quietly():
            self.order.value = "4"
        scopes = ["the whole model", "the selected layer"]
        self.scope = self.menu(None, "Table of", "Whose Cayley table to show", redraw, scopes)
        self.ink = self.menu("code", "a click writes", "What a click on the table puts there", redraw)
        # One widget draws all the buttons, which lie transparent over the coloured squares.
        self.cells = self.control("code", w.ToggleButtons(), "Click to change an entry", self._write)
        self.squares, self.verdict, self.hint, self.about = w.HTML(), w.HTML(), w.HTML(), w.HTML()
        self.table = w.Box([self.squares, self.cells], _dom_classes=["ca-cayley"])
        self.subsets = self.control("start", w.ToggleButtons(), "Start a run inside this subset", self._enter)
        self.subsets.add_class("ca-subsets")
        laws = w.VBox([self.verdict, self.about, self.row(self.subsets)], _dom_classes=["ca-laws"])
        self.body = w.HBox([self.table, laws], _dom_classes=["ca-algebra"])
        return (
            self.row(self.order, *buttons, self.summing),
            self.row(self.scope, self.ink),
            self.hint,
            self.body,
        )

    def _algebra(self, node: Node) -> Algebra:
        model, lattice = self.state.experiment.model, self.state.experiment.lattice
        if node.name in hollow_of(model.nodes, lattice):
            raise ValueError("It depends on other layers, so it has no table of its own.")
        return algebra_of(Model.of([(node.name or None, layer_of(model, node.name))]), lattice)

    def _subject(self) -> tuple[Node, Algebra | None, str]:
        """The node asked for, or else the other, with its algebra; and as HTML why any has none."""
        nodes = [self.state.experiment.model.root, self.state.node][:: -1 if self.scope.index else 1]
        faults = ""
        for node in dict.fromkeys(nodes):
            try:
                return node, self._algebra(node), faults
            except ValueError as error:
                faults += quiet(f"{title(node)}: {error}")
        return nodes[0], None, faults

    def draw(self) -> None:
        node, algebra, faults = self._subject()
        self.show(self.body, algebra is not None)
        for control in self.cells, self.ink:
            self.show(control, algebra is not None and node.p <= _CLICKABLE)
        if algebra is None:
            self.hint.value = (
                faults + "Build a table with the buttons above, or give a layer the kind Cayley."
            )
            return
        p, colours = node.p, self.state.experiment.colours
        pair = "left neighbour ∗ own value" if algebra.rule.left else "own value ∗ right neighbour"
        self.hint.value = faults + quiet(f"The next value of {title(node)} is row ∗ column: {pair}.")
        if p <= _CLICKABLE:
            self.squares.value = f'<div class="ca-squares" style="--p:{p}">{_grid(algebra, colours)}</div>'
            offer(self.cells, [(f"{x} ∗ {y}", (x, y)) for x in range(p) for y in range(p)], None)
            inks = [("the next symbol", -1), *((str(x), x) for x in range(p))]
            offer(self.ink, inks, self.ink.value if self.ink.value in range(p) else -1)
        else:
            self.squares.value = picture(algebra.table, colours, "width:360px;image-rendering:pixelated")
        self.verdict.value = f"<b>{repr(algebra)[1:-1]}</b>{html_table([], algebra.verdicts())}"
        self._draw_subsets(algebra)

    def _draw_subsets(self, algebra: Algebra) -> None:
        try:
            subsets = algebra.closed_subsets
            cut = f" The smallest {_OFFERED} of {len(subsets)} are shown." * (len(subsets) > _OFFERED)
            self.about.value = quiet(f"Closed subsets: click one to start a run that never leaves it.{cut}")
        except ValueError as error:
            subsets, self.about.value = [], quiet(str(error))

        def label(subset: tuple[int, ...]) -> str:
            listed = ", ".join(map(str, subset[:8])) + f", … {len(subset)} in all" * (len(subset) > 8)
            return "all" if len(subset) == algebra.rule.p else f"{{{listed}}}"

        offer(self.subsets, [(label(subset), subset) for subset in subsets[:_OFFERED]], None)

    def _write(self, at: tuple[int, int] | None) -> None:
        node, algebra, _ = self._subject()
        if at is not None and algebra is not None:
            table = algebra.table.copy()
            table[at] = (int(table[at]) + 1) % node.p if self.ink.value < 0 else self.ink.value
            rule = Wolfram.from_table(table, left=1) if algebra.rule.left else Cayley(table)
            self.state.edit(
                Edited(with_rule(self.state.experiment.model, node.name, rule), self.state.selected)
            )
            self.cells.value = None

    def _enter(self, subset: tuple[int, ...] | None) -> str:
        if subset is None:
            return ""
        experiment, (node, _, _) = self.state.experiment, self._subject()
        start, nodes = Random(weights=[int(x in subset) for x in range(node.p)]), experiment.model.nodes
        others = {name: x for name, x in experiment.layer_starts if not node.contains(nodes[name])}
        if node.parent is None:
            self.state.edit(experiment.replace(start=start, layer_starts=(), painted=()))
        else:
            self.state.edit(experiment.replace(layer_starts=others | {node.name: start}, painted=()))
        self.subsets.value = None
        outside = experiment.lattice.outside // node.place % node.p
        leaks = getattr(experiment.lattice, "edges", "") == "fixed" and outside not in subset
        return f"The fixed edges hold {outside}, which is outside this subset." * leaks

    def _make(self, make: Callable[[], Cayley]) -> None:
        rule = make()
        model = direct_sum(self.state.experiment.model, rule) if self.summing.value else Model(table=rule)
        self.state.open(Experiment(model, _SITES, Patches(max(1, _SITES // model.p)), steps=127))
