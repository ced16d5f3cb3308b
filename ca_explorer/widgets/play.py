"""Play, pause, step, reset and speed, and a grid's time slider."""

from collections.abc import Iterable

import ipywidgets as w

from ca_explorer.widgets.clock import Clock
from ca_explorer.widgets.panel import Panel

# Seconds between frames, and steps in each.
_SPEEDS = {"slow": (0.25, 1), "steady": (0.05, 1), "fast": (0.01, 1), "very fast": (0.01, 7)}


class PlayPanel(Panel):
    """Time: a ring scrolls for ever, and a grid is animated.

    >>> PlayPanel().close()
    """

    watches = ("run", "frame", "playing")

    def build(self) -> Iterable[w.Widget]:
        self.clock = Clock(self.tick, _SPEEDS["steady"][0])
        self.play = self.control("play", w.Button(_dom_classes=["ca-play"]), "Play or pause", self._toggle)
        self.step = self.button("play", "Step", "One step forward", self.state.advance)
        self.reset = self.button("play", "Reset", "Back to the start", self._reset)
        self.speed = self.menu("play", "", "The speed of Play", self._pace, list(_SPEEDS))
        with self.quietly():
            self.speed.value = "steady"
        self.time = self.control("play", w.IntSlider(description="time"), "The frame shown", self._seek)
        return [self.row(self.play, self.step, self.reset, self.speed, self.time), self.clock]

    def draw(self) -> None:
        state = self.state
        self.clock.run(state.playing)
        self.play.description = "Pause" if state.playing else "Play"
        self.show(self.time, state.history.ndim > 2)
        if state.history.ndim > 2:
            with self.time.hold_sync(), self.time.hold_trait_notifications():
                self.time.min, self.time.max = state.run.origin, state.run.origin + len(state.history) - 1
                self.time.value = state.now

    def _toggle(self) -> None:
        self.state.playing = not self.state.playing

    def tick(self) -> None:
        """One frame of Play; an error pauses it."""
        if self.state.playing:
            with self.state.mutex, self.reporting(self.message):
                self.state.advance(_SPEEDS[self.speed.value][1])
                return
            self.state.playing = False

    def _reset(self) -> None:
        self.state.playing = False
        self.state.rewind()

    def _pace(self, speed: str) -> None:
        self.clock.interval = _SPEEDS[speed][0]

    def _seek(self, time: int) -> None:
        self.state.frame = time - self.state.run.origin
