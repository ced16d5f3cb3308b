"""The Equations tab: the diagram as the paper would write it."""

from collections.abc import Iterable
from html import escape

import ipywidgets as w

from ca_explorer.pictures.latex import equations
from ca_explorer.widgets.markup import quiet, title
from ca_explorer.widgets.panel import Panel

_KEY = (
    "Read from the bottom up: split x into layers y, step each layer, and join them. dₚ(k, R) is digit k of R "
    "in radix p, so dₚ(n − m, 1) is 1 just where n = m. H is 1 above 0, and 0 below. "
    "The site j + 1 is on the left. The selected layer is boxed."
)


class EquationsPanel(Panel):
    r"""The model's system of equations, with the selected layer marked.

    >>> from ca_explorer import Wolfram
    >>> r"\ 110\right)" in EquationsPanel(Wolfram(110)).latex
    True
    """

    def build(self) -> Iterable[w.Widget]:
        self.codes = self.control(
            None,
            w.Checkbox(True, description="fill in the codes and radii", indent=False),
            "Write numbers, or the letters of the general form",
            lambda _: self.refresh(force=True),
        )
        self.source = self.control(
            None,
            w.Checkbox(False, description="show the LaTeX", indent=False),
            "Show the equations as text to copy",
            lambda _: self.refresh(force=True),
        )
        # Names stay out of the typeset widget, where a $ in one would start a formula.
        self.latex, self.typeset = "", w.HTMLMath(_dom_classes=["ca-equations"])
        self.listing, self.names = w.HTML(), w.HTML()
        return self.row(self.codes, self.source), self.typeset, self.listing, self.names, w.HTML(quiet(_KEY))

    def draw(self) -> None:
        model, lattice = self.state.experiment.model, self.state.experiment.lattice
        self.latex = equations(model, lattice, codes=self.codes.value).latex
        marked = equations(model, lattice, codes=self.codes.value, mark=self.state.selected)
        self.typeset.value = f"$${escape(marked.latex, quote=False)}$$"
        self.listing.value = (
            f'<pre class="ca-copy" tabindex="0">{escape(self.latex)}</pre>' * self.source.value
        )
        shown = [node for node in model.nodes.values() if node.coordinates and node.parent is not None]
        self.names.value = quiet(" · ".join(map(title, shown)))
