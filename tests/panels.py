"""Using panels without a browser."""

import ipywidgets as w
from ipywidgets.widgets.widget import _instances

from ca_explorer.widgets.panel import Message, Panel


def widgets(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from widgets(child)


def messages(panel, kind):
    return [m.text for m in widgets(panel) if isinstance(m, Message) and m.text and m.kind == kind]


def usable(widget):
    """The controls that a person can see and use."""
    if widget.layout.display != "none" and getattr(widget, "shown", True):
        if hasattr(widget, "children"):
            for child in widget.children:
                yield from usable(child)
        elif not isinstance(widget, w.HTML | w.HTMLMath) and not getattr(widget, "disabled", True):
            yield widget


def live():
    return len(_instances)


def pick(menu, label):
    menu.label = next(text for text in menu._options_labels if label in text)


def pointer(panel: Panel, event, row, column):
    """A mouse event as the browser sends it, on a cell in view."""
    panel.canvas._handle_frontend_event(
        None, {"event": f"mouse_{event}", "x": column + 0.5, "y": row + 0.5}, []
    )
