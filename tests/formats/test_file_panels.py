"""Open, Save, Export and the Python tab, without a browser."""

import base64
import html
import re
from datetime import UTC, datetime

import ipywidgets as w
import pytest
from experiments import HOSTILE, hostile_model

import ca_explorer as ca
from ca_explorer.formats.document import to_json
from ca_explorer.formats.writing import FORMATS
from ca_explorer.widgets.files import FilesPanel
from ca_explorer.widgets.python import PythonPanel
from ca_explorer.widgets.state import State

GRID = ca.examples.graded_majority_2d((1, 1)).replace(lattice=(4, 5))
RING = ca.examples.klein_four()


def upload(panel, name, text):
    file = {"name": name, "type": "", "size": 0, "last_modified": datetime.now(UTC)}
    panel.upload.value = (file | {"content": memoryview(text.encode())},)
    assert panel.upload.value == ()
    return panel.message.text


@pytest.mark.parametrize("suffix", [suffix for suffix in FORMATS if suffix != ".json"])
def test_each_export_is_the_file_that_save_writes(tmp_path, suffix):
    panel = FilesPanel(GRID)
    panel.name.value, panel.scale.value = "Mine", "3"
    panel.exports[suffix].click()
    ca.save(GRID, tmp_path / f"Mine{suffix}", scale=3)
    name, data = re.search('download="(.*?)" href="data:.*?,(.*?)"', panel.link.value).groups()
    assert base64.b64decode(data) == (tmp_path / name).read_bytes()


def test_a_link_does_not_outlive_its_experiment():
    panel = FilesPanel(RING)
    panel.name.value = HOSTILE[3] + HOSTILE[0]
    panel.saver.click()
    assert "<img src=x" not in panel.link.value and "&lt;img src=x" in panel.link.value
    panel.state.edit(RING.replace(seed=1))
    assert panel.link.value == ""


@pytest.mark.parametrize(
    ("before", "name", "text", "note", "model", "shape"),
    [
        (RING, "e.json", to_json(GRID), "Opened e.json", GRID.model, (4, 5)),
        (RING, "s.csv", "0,1,3", "is the start", RING.model, (3,)),
        (GRID, "s.csv", "1,1\n3,0", "is the start", GRID.model, (2, 2)),
        (GRID, "p.cells", "OOOOOO\nO", "is the start", GRID.model, (4, 6)),
        (RING, "p.cells", "OO\nO", "under Life", ca.Model(ca.Life()), (102, 102)),
        (GRID, "p.rle", "x = 1, y = 1, rule = W30:T9,0\no!", "Opened", ca.Model(ca.Wolfram(30)), (9,)),
        (GRID, "p.rle", "x = 1, y = 2, rule = Codd\nC$A!", "'Codd' is not supported", GRID.model, (4, 5)),
        (
            GRID,
            "e.json",
            to_json(RING.replace(steps=10**6)),
            "20,000 of its 1,000,000 steps",
            RING.model,
            (200,),
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_open_and_undo(before, name, text, note, model, shape):
    panel = FilesPanel(before)
    assert note in upload(panel, name, text)
    assert (panel.state.experiment.model, panel.state.history.shape[1:]) == (model, shape)
    panel.state.undo()
    assert panel.state.experiment == before


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("s.csv", "0,4", "the symbols are 0 to 3"),
        ("p.rle", "x = 1, y = 2, rule = Codd\nC$A!", "'Codd' is not supported"),
        ("p.rle", "x = 9000, y = 9000, rule = B3/S23\no!", "the limit is"),
        ("<b>.json", "{", "line 1, column 2"),
    ],
)
def test_a_bad_file_leaves_the_experiment(name, text, message):
    panel = FilesPanel(RING)
    assert message in upload(panel, name, text)
    assert panel.message.kind == "error" and "<b>" not in panel.message.value
    assert panel.state.experiment == RING


def test_too_large_a_download_is_refused(monkeypatch):
    monkeypatch.setattr("ca_explorer.widgets.files.DOWNLOAD_BYTES", 1000)
    panel = FilesPanel(RING)
    panel.exports[".csv"].click()
    assert "the limit is 1000" in panel.message.text and panel.link.value == ""


def test_a_teacher_can_lock_and_hide_them():
    panel = FilesPanel(State(RING, lock=["open"], hide=["save"]))
    assert panel.upload.disabled
    assert panel.saver.layout.display == panel.exporter.layout.display == "none"


def test_no_widget_is_left_behind():
    before = len(w.widgets.widget._instances)
    panel = FilesPanel(RING)
    panel.saver.click()
    upload(panel, "s.csv", "0,1")
    panel.close()
    assert len(w.widgets.widget._instances) == before


def test_the_python_tab_shows_code_that_runs_and_follows_edits():
    panel = PythonPanel(RING)
    panel.state.open(hostile_model())
    shown = re.search("<pre.*?>(.*)</pre>", panel.listing.value, re.S)[1]
    assert "<img" not in shown
    scope = {}
    exec(html.unescape(re.sub("</?span.*?>", "", shown)), scope)
    assert scope["experiment"] == panel.state.experiment


def test_the_python_tab_leaves_a_mass_of_data_to_export():
    assert ".py file" in PythonPanel(RING.replace(lattice=10**5, start=[1] * 10**5, steps=1)).listing.value
