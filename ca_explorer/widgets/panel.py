"""What every panel has in common: it turns gestures into edits, and redraws when the state changes."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from html import escape
from pathlib import Path
from typing import Any, ClassVar, TypeAlias

import ipywidgets as w
import traitlets

from ca_explorer.model.experiment import Experiment
from ca_explorer.model.tree import Layer
from ca_explorer.pictures.still import encoded, run_image
from ca_explorer.widgets.state import State

Action: TypeAlias = Callable[..., str | None]  # it may return a note for the user
_SHEETS = sorted(Path(__file__).with_name("styles").glob("*.css"))
STYLE = f"<style>{''.join(sheet.read_text('utf-8') for sheet in _SHEETS)}</style>"


class Message(w.HTML):
    """A line beside some controls, for a note or an error. It takes no room while empty."""

    def __init__(self) -> None:
        super().__init__(_dom_classes=["ca-message"])
        self.text, self.kind = "", "note"

    def say(self, text: str, kind: str = "note") -> None:
        """Show plain text: a "note", an "error" of the user's, or a "fault" of ours."""
        self.text, self.kind = text, kind
        role = "status" if kind == "note" else "alert"
        self.value = f'<div class="ca-{kind}" role="{role}">{escape(text)}</div>' if text else ""


class Panel(w.VBox):
    """A view of a State, of another panel's, or of its own if given an experiment, a model or nothing.

    A subclass makes all its widgets once in `build` and only updates them in `draw`, so their number
    stays flat. `draw` runs when one of the traits in `watches` has changed and the panel is `shown`.
    """

    watches: ClassVar[tuple[str, ...]] = ("experiment", "selected")
    shown = traitlets.Bool(True)

    def __init__(
        self, state: "State | Panel | Experiment | Layer | None" = None, *, shown: bool = True
    ) -> None:
        super().__init__(_dom_classes=["ca-panel"], shown=shown)
        state = state.state if isinstance(state, Panel) else state
        self.state: State = state if isinstance(state, State) else State(state)
        self.message = Message()  # for all that belongs to no row
        self._controls: dict[w.Widget, str | None] = {}
        self._messages: dict[w.Widget, Message] = {}
        self._seen: list[object] = []
        self._about: Experiment | None = None
        self._awaited: Message | None = None  # the one that the action in progress will write
        self._drawing = self._built = False
        self.state.observe(self.refresh, list(self.watches))
        self.observe(self.refresh, "shown")
        self.refresh()

    def build(self) -> Iterable[w.Widget]:
        """The panel's children. They are made when it is first shown."""
        raise NotImplementedError

    def draw(self) -> None:
        """Bring the widgets up to date. Setting their values here triggers no action."""
        raise NotImplementedError

    def refresh(self, _: object = None, *, force: bool = False) -> None:
        """Draw if needed; `force` is for a change in the panel's own settings."""
        with self.state.mutex:
            watched = [getattr(self.state, name) for name in self.watches]
            if force:
                self._seen = []
            if not self.shown or self.comm is None or watched == self._seen:
                return
            self._seen = watched
            if not self._built:
                self.children = [w.HTML(STYLE, _dom_classes=["ca-style"]), *self.build(), self.message]
                self._built = True
            if self.state.experiment is not self._about:  # the messages were about another
                self._about = self.state.experiment
                self._clear(but=self._awaited)
            elif self.message.kind != "note":
                self.message.say("")
            with self.reporting(self.message), self.quietly():
                self.draw()

    @contextmanager
    def quietly(self) -> Iterator[None]:
        """A block in which setting a control's value triggers no action."""
        before, self._drawing = self._drawing, True
        try:
            yield
        finally:
            self._drawing = before

    @contextmanager
    def busy(self) -> Iterator[None]:
        """A block that shows the busy sign if it takes long enough to notice."""
        self.add_class("ca-busy")
        try:
            yield
        finally:
            self.remove_class("ca-busy")

    @contextmanager
    def reporting(self, message: Message) -> Iterator[None]:
        """An exception in a callback would only reach a log, so every one becomes a message."""
        try:
            yield
        except ValueError as error:
            message.say(str(error), "error")
        except KeyboardInterrupt:
            message.say("Interrupted.", "error")
        except Exception as error:
            message.say(f"This is a fault in ca_explorer, not in your input: {error!r}", "fault")

    def _clear(self, but: Message | None) -> None:
        """Take down the messages, except a note that is about to be replaced: rows would jump under a slider."""
        for message in {self.message, *self._messages.values()}:
            if message is not but or message.kind != "note":
                message.say("")

    def act(self, action: Action, *arguments: Any, beside: w.Widget | None = None) -> None:
        """Do what a gesture asks, and show its note or its error in the row of the widget `beside`."""
        with self.state.mutex:
            if self._drawing:
                return
            message = self._messages.get(beside, self.message)
            self._clear(but=message)
            with self.busy(), self.reporting(message):
                self._awaited = message
                try:
                    note = action(*arguments)
                finally:
                    self._awaited = None
                if note or message.kind == "note":
                    message.say(note or "")
                return
            typed = beside.value if isinstance(beside, w.Text | w.Textarea) else None
            failure = message.text, message.kind
            self.refresh(force=True)
            message.say(*failure)
            if beside is not None and typed is not None:  # it stays, to be corrected
                with self.quietly():
                    beside.value = typed

    def control(self, name: str | None, widget: w.Widget, tip: str, action: Action | None = None) -> Any:
        """Wire a widget: a click calls `action()`, and a new value `action(value)`.

        `name` is the one of `CONTROLS` that hides or locks it, or None if it only changes the view.
        """
        self._controls[widget] = name
        widget.tooltip = tip
        self.show(widget, True)
        self.enable(widget, True)
        if action and isinstance(widget, w.Button):
            widget.on_click(lambda _: self.act(action, beside=widget))
        elif action:
            widget.observe(lambda change: self.act(action, change.new, beside=widget), "value")
        return widget

    def button(self, name: str | None, text: str, tip: str, action: Action) -> Any:
        """A button."""
        return self.control(name, w.Button(description=text), tip, action)

    def field(self, name: str | None, label: str, tip: str, action: Action, width: int = 50) -> Any:
        """A text field, `width` pixels wide, that acts on Enter. Numbers travel as text, to stay exact."""
        text = w.Text(description=label, continuous_update=False, _dom_classes=[f"ca-width-{width}"])
        return self.control(name, text, tip, action)

    def menu(self, name: str | None, label: str, tip: str, action: Action, options: Any = ()) -> Any:
        """A drop-down menu."""
        return self.control(name, w.Dropdown(description=label, options=options), tip, action)

    def row(self, *widgets: w.Widget) -> Any:
        """Controls side by side, with a line under them for their messages."""
        message = Message()
        self._messages.update(dict.fromkeys(widgets, message))
        return w.VBox([w.HBox([_tipped(widget) for widget in widgets], _dom_classes=["ca-row"]), message])

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """The widget, and a still picture for viewers that have no kernel."""
        still = encoded(run_image(self.state.experiment, self.state.history, self.state.frame))
        return {**(super()._repr_mimebundle_(**options) or {}), "image/png": still}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"

    def show(self, widget: w.Widget, visible: bool) -> None:
        """Show or hide a widget; one that the teacher hid stays hidden."""
        widget.layout.display = (
            None if visible and self._controls.get(widget) not in self.state.hidden else "none"
        )

    def enable(self, widget: w.Widget, enabled: bool) -> None:
        """Enable or disable a control; one that the teacher locked stays disabled."""
        widget.disabled = not (enabled and self.state.allows(self._controls.get(widget) or ""))

    def close(self) -> None:
        """Stop following the state, and free every widget of the panel."""
        if self.comm is not None:
            if hasattr(self, "_built"):
                self.state.unobserve(self.refresh, list(self.watches))
            parts = [self.layout, *vars(self).values(), *self.children]
            super().close()
            close_all(parts)


class _Tip(w.Box):
    """ipywidgets drops the tooltip of a field, menu or slider that has a label; a box around it shows it."""

    description = traitlets.Unicode().tag(sync=True)  # the front end fails on a tooltip without one


def _tipped(widget: w.Widget) -> w.Widget:
    labelled = getattr(widget, "description", "") or isinstance(widget, w.ColorPicker)
    if isinstance(widget, w.Button | w.ToggleButton) or not labelled:
        return widget
    return _Tip([widget], tooltip=widget.tooltip, _dom_classes=["ca-tip"])


def offer(menu: w.Dropdown, options: Iterable[Any], value: object) -> None:
    """Give a menu its options and its value."""
    options = tuple(options)
    with menu.hold_sync():
        if tuple(menu.options) != options:
            menu.options = options
        menu.value = value


def close_all(thing: object) -> None:
    """Close a widget with all the widgets that it holds, which ipywidgets leaves open."""
    if isinstance(thing, Panel):
        thing.close()
    elif isinstance(thing, w.Widget) and thing.comm is not None:
        # One canvas manager serves every canvas in the kernel.
        held = [value for key, value in thing._trait_values.items() if key != "_canvas_manager"]
        thing.close()
        close_all(held)
    elif isinstance(thing, list | tuple | dict):
        for part in [*thing, *thing.values()] if isinstance(thing, dict) else thing:
            close_all(part)
