"""A beat for animation that waits for the browser, so frames are never queued."""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress

import ipywidgets as w

from ca_explorer.widgets.panel import close_all


class Clock(w.Box):
    """Calls `tick` every `interval` seconds while it runs, but only once the browser has had the last frame.

    After each tick a number goes to the browser, where a link copies it to a widget that sends it back.
    ipywidgets' own Play stops when it has a second view, and after a reload.
    """

    def __init__(self, tick: Callable[[], None], interval: float) -> None:
        self.interval, self._tick, self._running = interval, tick, False
        self._due = 0.0
        self._timer: asyncio.TimerHandle | None = None
        self._ping, self._pong = w.IntText(), w.IntText()
        self._link = w.jsdlink((self._ping, "value"), (self._pong, "value"))
        self._pong.observe(self._answered, "value")
        super().__init__(layout={"display": "none"})

    def run(self, running: bool) -> None:
        """Start or stop."""
        if running != self._running:
            self._running = running
            self._ping.value += running

    def _answered(self, _: object) -> None:
        if self._timer is None and self._pong.value == self._ping.value:
            with suppress(RuntimeError):  # outside a kernel there is no loop, and nothing to animate
                self._timer = asyncio.get_running_loop().call_later(self._due - time.monotonic(), self._beat)

    def _beat(self) -> None:
        self._due, self._timer = time.monotonic() + self.interval, None
        if self._running:
            self._tick()
            self._ping.value += 1

    def close(self) -> None:
        self._running = False
        close_all([self._link, self._ping, self._pong])
        super().close()
