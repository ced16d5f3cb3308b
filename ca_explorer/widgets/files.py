"""Open, Save and Export. Files travel through the browser, so they outlive a server such as Binder."""

import mimetypes
import secrets
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial
from html import escape
from typing import Any

import ipywidgets as w

from ca_explorer import limits
from ca_explorer.engine.codes import read_code
from ca_explorer.engine.digits import Array
from ca_explorer.formats.golly import Unsupported, experiment_of
from ca_explorer.formats.reading import contents, naming, with_start
from ca_explorer.formats.rle import Drawing
from ca_explorer.formats.writing import FORMATS, Job
from ca_explorer.model.experiment import Experiment
from ca_explorer.pictures.pixels import data_url
from ca_explorer.widgets.panel import Panel
from ca_explorer.widgets.state import CELLS, STEPS

DOWNLOAD_BYTES = 2**25
_OPENS = ".json,.png,.rle,.cells,.csv,.tsv,.txt,.dat,.npy"
_SPECK = data_url(b'<svg xmlns="http://www.w3.org/2000/svg"/>', "image/svg+xml")


def _link(name: str, data: bytes) -> str:
    """A download link that follows itself once, though a reload or a second view draws it again."""
    url, key = (
        data_url(data, mimetypes.guess_type(name)[0] or "application/octet-stream"),
        secrets.token_hex(8),
    )
    follow = f"if (!sessionStorage.ca{key}) {{ sessionStorage.ca{key} = 1; this.previousSibling.click(); }}"
    return (
        f'<div class="ca-note" role="status">Download: <a download="{escape(name)}" href="{url}">'
        f'{escape(name)}</a><img hidden alt="" src="{_SPECK}" onload="{follow}"></div>'
    )


class FilesPanel(Panel):
    """Open an experiment or a start, save the experiment, or export it in any format of `save`.

    >>> panel = FilesPanel()
    >>> panel.take("row.csv", b"0,1,2,3")
    'row.csv is the start.'
    >>> panel.state.history[0].tolist()
    [0, 1, 2, 3]
    """

    watches = ("experiment",)

    def build(self) -> Iterable[w.Widget]:
        self.add_class("ca-files")
        tip = "Open an experiment (JSON, PNG, RLE) or a start (CSV, text, .npy, .cells), of up to 10 MB"
        self.upload = self.control(
            "open", w.FileUpload(description="Open", icon="", accept=_OPENS), tip, self._receive
        )
        self.saver = self.button(
            "save", "Save", "Download the whole experiment", partial(self.export, ".json")
        )
        self.exporter = self.control(
            "save", w.ToggleButton(description="Export ▾"), "Show the other formats", lambda _: self._unfold()
        )
        self.name = self.control("save", w.Text("experiment", description="name"), "The name of the file")
        self.scale = self.control(
            "save", w.Text("4", description="scale"), "Pixels to a cell, in PNG and GIF"
        )
        self.name.add_class("ca-width-100")
        self.scale.add_class("ca-width-35")
        self.exports = {
            suffix: self.button(
                "save", f"{kind.label} {suffix}", f"Download {kind.holds}", partial(self.export, suffix)
            )
            for suffix, kind in FORMATS.items()
            if suffix != ".json"
        }
        self.formats = w.VBox(
            [
                self.row(self.name, self.scale),
                w.Box(list(self.exports.values()), _dom_classes=["ca-format-list"]),
            ],
            _dom_classes=["ca-formats"],
        )
        self.link = w.HTML(_dom_classes=["ca-download"])
        return (
            w.HBox([self.upload, self.saver, self.exporter], _dom_classes=["ca-row"]),
            self.formats,
            self.link,
        )

    def draw(self) -> None:
        self.link.value = ""  # it held the experiment as it was
        self.exporter.value = False
        self.enable(self.exports[".gif"], len(self.state.experiment.lattice.shape) > 1)
        self._unfold()

    def _unfold(self) -> None:
        self.show(self.formats, self.exporter.value)

    def export(self, suffix: str) -> None:
        """Hand the experiment to the browser as a file in one of the `FORMATS`."""
        self.link.value = ""
        name = (self.name.value.strip().removesuffix(suffix) or "experiment") + suffix
        scale = read_code(self.scale.value, "The scale") if suffix in (".png", ".gif") else 1
        data = bytearray()
        try:
            chunks = Job(self.state.experiment, name, limits.whole(scale, "The scale", 1)).chunks()
        except ImportError as error:  # an extra is missing
            raise ValueError(str(error)) from None
        for chunk in chunks:
            data += chunk
            limits.at_most(len(data), DOWNLOAD_BYTES, "The download", "bytes or more")
        self.link.value = _link(name, bytes(data))
        with self.quietly():
            self.exporter.value = False
        self._unfold()

    def _receive(self, files: Sequence[Any]) -> str | None:
        with self.quietly():
            self.upload.value = ()  # or the same file could not be chosen again
        self.link.value = ""
        return self.take(files[0]["name"], bytes(files[0]["content"])) if files else None

    def take(self, name: str, data: bytes) -> str:
        """Show the experiment in a file, or start from its cells, and say which."""
        with naming(name):
            found = contents(data, name)
            whole, note = _understood(found, self.state.experiment, name)
            experiment, shortened = _fitted(whole)
            if whole.model is self.state.experiment.model:
                self.state.edit(experiment)
            else:
                self.state.open(experiment)
        return note + shortened


def _understood(
    found: Experiment | Drawing | Array, current: Experiment, name: str
) -> tuple[Experiment, str]:
    """What opening a file leads to, and a sentence that says so. Bare cells go to the current model."""
    if isinstance(found, Experiment):
        return found, f"Opened {name}."
    if isinstance(found, Drawing) and found.rule:
        try:
            return experiment_of(found), f"Opened {name}."
        except Unsupported as error:
            with suppress(ValueError):
                return with_start(current, found), f"Only the cells of {name} were taken. {error}"
            raise
    if isinstance(found, Drawing) and len(found.cells) > 1 and len(current.lattice.shape) == 1:
        return experiment_of(found), f"Opened {name} under Life, the rule of a pattern that names none."
    return with_start(current, found), f"{name} is the start."


def _fitted(experiment: Experiment) -> tuple[Experiment, str]:
    """The experiment with no more steps than the Explorer holds, and a sentence if it had more."""
    most = min(STEPS, CELLS // (experiment.cells // (experiment.steps + 1)) - 1)
    if not 1 <= most < experiment.steps:
        return experiment, ""
    return experiment.replace(steps=most), f" The Explorer holds {most:,} of its {experiment.steps:,} steps."
