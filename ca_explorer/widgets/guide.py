"""How to read the Explorer, for someone who has not seen the paper."""

from collections.abc import Iterable

import ipywidgets as w

from ca_explorer.widgets.panel import Panel

_GUIDE = """
<div class="ca-guide">
<p><b>The picture</b> shows a ring of sites, each holding a symbol, drawn as a colour. The top row is the start.
Each row below follows from the one above by a <i>rule</i> that looks only at nearby sites.</p>
<p><b>Layers</b> are the digits of a symbol. With three layers of two symbols, 5 is 1 + 2·0 + 4·1: the
<i>ground</i> layer holds 1, and the two <i>lifted</i> layers hold 0 and 1. The small pictures show each alone.</p>
<p><b>The diagram</b> has the whole model R at the top, and its layers A below, each with its (rank, index) and
its number of symbols. A solid node runs by itself. A hollow one depends on others, as the arrows show.</p>
<p><b>A code</b> is a rule written as one number. Its digits are the icons: each shows a neighbourhood, and under
it the value that the site takes next. The <i>radii</i> say how many neighbours count on each side.</p>
<p><b>Try this.</b> Click a node and change its rule. Click a cell to see why it has its colour. Press
<i>Arrow</i>, then click two layers. <i>Undo</i> takes back anything.</p>
</div>
"""


class GuidePanel(Panel):
    """A short key to the picture, the layers and the diagram.

    >>> GuidePanel().close()
    """

    watches = ("selected",)

    def build(self) -> Iterable[w.Widget]:
        return [w.HTML(_GUIDE)]

    def draw(self) -> None:
        """The text never changes."""
