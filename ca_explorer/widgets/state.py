"""The one observable state that panels share."""

import threading
import time
from collections import deque
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import traitlets

from ca_explorer import examples, limits
from ca_explorer.engine.digits import Array
from ca_explorer.model.carry import carried, with_model
from ca_explorer.model.diagram import shown_as
from ca_explorer.model.edits import Edited
from ca_explorer.model.experiment import Experiment, Site, as_experiment
from ca_explorer.model.nodes import Node
from ca_explorer.model.paint import painted
from ca_explorer.model.tree import Layer

CELLS = 20_000_000  # of a history: with the copies that panels make, well inside Binder's 2 GB
STEPS = 20_000
UNDOS = 100

# The controls that a teacher can hide or lock. Those in VIEWING leave the experiment as it is.
VIEWING = ("select", "play", "zoom", "undo", "save")
CONTROLS = (
    *("examples", "open", "layers", "symbols", "arrows", "decompose", "kind", "code", "radius", "cases"),
    *("lattice", "steps", "start", "seed", "paint", "colours", *VIEWING),
)


@dataclass(frozen=True, eq=False)
class Run:
    """The states on the screen. `history[0]` is at time `origin`, and `past` holds the states before it."""

    history: Array
    origin: int = 0
    past: tuple[Array, ...] = ()

    def before(self, row: int, order: int) -> tuple[Array, ...]:
        """The states before `history[row]` that a rule of this order in time reads."""
        states = (*self.past, *self.history[max(0, row + 1 - order) : row].copy())
        return states[max(0, len(states) + 1 - order) :]


class State(traitlets.HasTraits):
    """An experiment with its run, the selection and the undo stack. Panels on one State move together.

    Controls named in `hide` are not shown and those in `lock` cannot be used; `only` locks all others
    that would change the experiment. The names are listed in `CONTROLS`. `layer` is selected first.

    >>> state = State(examples.confined(110), only=["radius"])
    >>> state.history.shape, state.allows("radius"), state.allows("code")
    ((401, 200), True, False)
    """

    experiment: Experiment = traitlets.Any(read_only=True)  # type: ignore[assignment]
    run: Run = traitlets.Any(read_only=True)  # type: ignore[assignment]
    selected = traitlets.Unicode()  # a layer's name
    case = traitlets.Int()  # which of that layer's `Parts.choices` is being edited
    frame = traitlets.Int()  # the row of the history that a grid shows
    pinned: tuple[int, ...] | None = traitlets.Any()  # type: ignore[assignment]  # an index into the history
    playing = traitlets.Bool()

    def __init__(
        self,
        experiment: Experiment | Layer | None = None,
        *,
        layer: str | None = None,
        hide: Collection[str] = (),
        lock: Collection[str] = (),
        only: Collection[str] | None = None,
    ) -> None:
        super().__init__()
        self.hidden, self.locked = _controls(hide), _controls(lock)
        if only is not None:
            self.locked |= set(CONTROLS) - set(VIEWING) - _controls(only)
        # Some versions of JupyterLab run widgets' callbacks on another thread than cells.
        self.mutex = threading.RLock()
        self.undos: deque[tuple[Experiment, str]] = deque(maxlen=UNDOS)
        self.redos: list[tuple[Experiment, str]] = []
        self._gesture: tuple[object, float] = (None, 0.0)
        self.open(examples.chimera() if experiment is None else experiment)
        if layer is not None:
            self.select(layer)

    @property
    def history(self) -> Array:
        """The array on the screen."""
        return self.run.history

    @property
    def node(self) -> Node:
        """The selected node."""
        return self.experiment.model.nodes[self.selected]

    @property
    def now(self) -> int:
        """The time of the frame shown, or of a ring's top row."""
        return self.run.origin + self.frame

    @traitlets.observe("frame", "pinned")
    def _pin_follows_frame(self, _: object) -> None:
        if self.pinned and len(self.pinned) > 2:
            self.pinned = self.frame, *self.pinned[1:]

    def allows(self, control: str) -> bool:
        """Whether the user may use a control."""
        return control not in self.hidden | self.locked

    def select(self, layer: str) -> None:
        """Select a layer, and its first case."""
        model = self.experiment.model
        with self.mutex, self.hold_trait_notifications():
            self.selected, self.case = shown_as(model.nodes, model.node(layer).name).name, 0

    def open(self, experiment: Experiment | Layer) -> None:
        """Show another experiment from its start, with its last layer selected; Undo brings back this one."""
        experiment = as_experiment(experiment)
        with self.mutex:
            self._record(experiment, _fresh(experiment), list(experiment.model.nodes)[-1], 0)
            self.pinned = None

    def edit(self, change: Experiment | Edited, gesture: object = None) -> str:
        """Make an edit that can be undone, and return its note. If it cannot run, nothing changes.

        Edits in quick succession with the same `gesture`, such as a slider, are undone as one.
        """
        with self.mutex:
            old = self.experiment
            edited = change if isinstance(change, Edited) else Edited(change.model, self.selected)
            new = with_model(old, change.model) if isinstance(change, Edited) else change
            if new == old:
                return edited.note
            same_start = (
                isinstance(change, Edited) or new.replace(steps=old.steps, colours=old.colours) == old
            )
            if same_start and self.now and (self.playing or self.run.origin):
                self._record(new, self._continued(new), edited.layer, 0, gesture)
            else:
                self._record(new, _fresh(new), edited.layer, self.frame, gesture)
            return edited.note

    def paint(self, layer: Node, sites: Iterable[Site], symbol: int, gesture: object = None) -> str:
        """Paint the start. Later in a run, the state that is shown becomes the start first."""
        with self.mutex:
            base, moved = self.experiment, self.now > 0
            if moved:
                base = base.replace(start=self.history[self.frame], layer_starts=(), painted=())
            new = painted(base, layer, sites, symbol)
            self._record(new, _fresh(new), self.selected, 0, gesture)
            past = ", and stands for its own past too" * (new.model.order > 1)
            return f"The state that was shown is the start now{past}. Undo brings back the old one." * moved

    def undo(self) -> None:
        """Go back to the experiment before the last edit."""
        self._travel(self.undos, self.redos)

    def redo(self) -> None:
        """Make the last undone edit again."""
        self._travel(self.redos, self.undos)

    def advance(self, steps: int = 1) -> None:
        """Move on in time: a ring scrolls, and a grid shows a later frame. The history keeps its size."""
        with self.mutex:
            run, model, rows = self.run, self.experiment.model, len(self.history)
            frame = self.frame + steps
            if self.history.ndim > 2 and frame < rows:
                self.frame = frame
                return
            # A grid drops half of its frames at once, so that most steps copy nothing.
            shift = frame if self.history.ndim == 2 else frame - rows // 2
            past = run.before(rows - 1, model.order)
            more = model.run(run.history[-1], shift, self.experiment.lattice, past=past)
            longer = Run(np.concatenate([run.history, more[1:]]), run.origin, run.past)
            moved = Run(longer.history[shift:], run.origin + shift, longer.before(shift, model.order))
            self._show(self.experiment, moved, self.selected, frame - shift)

    def rewind(self) -> None:
        """Go back to the start."""
        with self.mutex:
            self._show(self.experiment, _fresh(self.experiment), self.selected, 0)

    def _continued(self, new: Experiment) -> Run:
        """The run of an edited experiment from the state that is shown now."""
        _check(new)
        old = self.experiment.model
        states = (*self.run.before(self.frame, old.order), self.history[self.frame])
        *past, first = (carried(state, old, new.model) for state in states)
        return Run(new.model.run(first, new.steps, new.lattice, past=past), self.now, tuple(past))

    def _record(self, new: Experiment, run: Run, selected: str, frame: int, gesture: object = None) -> None:
        last, then = self._gesture
        self._gesture = gesture, time.monotonic()
        if self.experiment is not None and (
            gesture is None or gesture is not last or self._gesture[1] - then > 1
        ):
            self.undos.append((self.experiment, self.selected))
        self.redos.clear()
        self._show(new, run, selected, frame)

    def _travel(self, source: Any, sink: Any) -> None:
        with self.mutex:
            if source:
                run = _fresh(source[-1][0])
                sink.append((self.experiment, self.selected))
                experiment, selected = source.pop()
                self._gesture = None, 0.0
                self._show(experiment, run, selected, self.frame)

    def _show(self, experiment: Experiment, run: Run, selected: str, frame: int) -> None:
        nodes, history = experiment.model.nodes, run.history
        history.flags.writeable = False
        selected = shown_as(nodes, selected).name if selected in nodes else experiment.model.root.name
        pinned = self.pinned
        if pinned and self.run.history.shape == history.shape and run.origin > self.run.origin:
            pinned = (pinned[0] + self.run.origin - run.origin, *pinned[1:])
        if pinned and (
            len(pinned) != history.ndim or pinned[0] < 0 or not np.less(pinned, history.shape).all()
        ):
            pinned = None
        with self.hold_trait_notifications():
            self.set_trait("experiment", experiment)
            self.set_trait("run", run)
            self.case = self.case if selected == self.selected else 0
            self.selected, self.pinned = selected, pinned
            self.frame = min(frame, len(history) - 1) if history.ndim > 2 else 0


def _controls(names: Collection[str]) -> set[str]:
    chosen = {names} if isinstance(names, str) else set(names or ())
    if unknown := chosen - set(CONTROLS):
        raise ValueError(f"There is no control {unknown.pop()!r}; there are {', '.join(CONTROLS)}.")
    return chosen


def _check(experiment: Experiment) -> None:
    limits.at_most(experiment.steps, STEPS, "The Explorer’s run", "steps")
    limits.at_most(experiment.cells, CELLS, "The Explorer’s picture", "cells")


def _fresh(experiment: Experiment) -> Run:
    _check(experiment)
    return Run(experiment.run())
