"""The Python tab: the current experiment as code to copy."""

import re
from collections.abc import Iterable
from html import escape

import ipywidgets as w

from ca_explorer.formats.python import to_python
from ca_explorer.widgets.markup import quiet
from ca_explorer.widgets.panel import Panel

LONGEST = 50_000  # characters; more is no longer code to read
_TOKENS = re.compile(
    r"""(?P<string>"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')|(?P<keyword>^import\b| as\b|\bTrue\b)"""
    r"|(?P<number>\b\d[\d.e+-]*)|\w+|[^\w\"']"
)
# The clipboard is closed to pages without HTTPS, but copying a selection is not.
_COPY = "getSelection().selectAllChildren(this.nextSibling); document.execCommand('copy');"


def _coloured(token: re.Match[str]) -> str:
    text = escape(token[0])
    return f'<span class="ca-{token.lastgroup}">{text}</span>' if token.lastgroup else text


class PythonPanel(Panel):
    """Python that rebuilds the experiment on the screen.

    >>> from ca_explorer import Wolfram
    >>> print(PythonPanel(Wolfram(30)).code.splitlines()[2])
    model = ca.Model(A=ca.Wolfram(30))
    """

    watches = ("experiment",)

    def build(self) -> Iterable[w.Widget]:
        self.code, self.listing = "", w.HTML()
        hint = "Paste this into a cell to rebuild the experiment; ca.Explorer(experiment) then shows it."
        return w.HTML(quiet(hint)), self.listing

    def draw(self) -> None:
        experiment = self.state.experiment
        self.code = to_python(experiment) if len(repr(experiment)) <= LONGEST else ""
        self.listing.value = (
            '<div class="ca-python"><button class="jupyter-button" title="Copy the code" '
            f'onclick="{_COPY}">Copy</button><pre tabindex="0" aria-label="Python code">'
            f"{_TOKENS.sub(_coloured, self.code)}</pre></div>"
            if self.code
            else quiet("This experiment holds too much data to read as code. Export has it as a .py file.")
        )
