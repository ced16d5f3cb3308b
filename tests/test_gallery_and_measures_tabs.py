"""The Browse and Measures tabs, without a browser."""

import base64
import io
import re
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from ipywidgets.widgets.widget import _instances as live
from PIL import Image
from strategies import models

import ca_explorer as ca
from ca_explorer.analysis import variants
from ca_explorer.engine import batch
from ca_explorer.pictures.palette import rgb
from ca_explorer.widgets.gallery import GalleryPanel
from ca_explorer.widgets.measures import MEASURES, MeasuresPanel
from ca_explorer.widgets.state import State


def thumbnails(gallery):
    found = re.findall(r'base64,([^"]*)', gallery.thumbnails.pictures.value)
    return [np.array(Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB")) for data in found]


def labels(gallery):
    return re.findall(r">([^<]+)<", gallery.thumbnails.pictures.value)


@pytest.mark.parametrize(
    "experiment",
    [
        ca.examples.chimera(3, as_printed=True).replace(lattice=40, steps=20, colours={1: "#123456"}),
        ca.examples.cyclic().replace(lattice=30, steps=9),
        ca.examples.filtered_majority_2d(),
        ca.Experiment(ca.Life(), ca.Grid((9, 12), "hexagonal", "fixed"), steps=3),
        ca.Experiment(ca.Reversible(ca.Constant(1)), ca.Graph(nx.petersen_graph()), steps=5),
        ca.Experiment(ca.Wolfram(0, 2, 3, 3), 20, steps=0),
    ],
    ids=["applied", "four symbols", "vote on a grid", "life", "graph", "long codes"],
)
def test_a_thumbnail_is_the_run_that_adopting_it_gives(experiment):
    gallery = GalleryPanel(experiment)
    pictures = thumbnails(gallery)
    assert len(set(labels(gallery))) == len(pictures)
    for i in 1, 14, len(pictures) - 1:
        gallery.thumbnails.buttons[i].click()
        history = gallery.state.history
        assert np.array_equal(
            pictures[i], rgb(history if history.ndim == 2 else history[-1], experiment.colours)
        )
        assert (gallery.current, gallery.message.text) == (i, "")


def test_the_gallery_is_one_batch_and_adopting_does_not_run_it_again():
    with mock.patch.object(batch, "evolve", wraps=batch.evolve) as evolve:
        gallery = GalleryPanel(ca.examples.confined(30))
        assert (labels(gallery), gallery.current) == (list(map(str, range(256))), 30)
        gallery.next.click()
        assert gallery.state.experiment == ca.examples.confined(31)
        gallery.state.undo()
        assert (gallery.current, evolve.call_count) == (30, 1)


def test_classes_and_samples():
    gallery = GalleryPanel(ca.Wolfram(124))
    gallery.classes.value = True
    assert (len(labels(gallery)), gallery.current) == (88, None)
    gallery.previous.click()
    assert gallery.state.node.law == ca.Wolfram(232)
    gallery.state.open(ca.Totalistic(0, 3))
    first = labels(gallery)
    gallery.more.click()
    assert labels(GalleryPanel(ca.Totalistic(5, 3))) == first != labels(gallery)


def test_the_gallery_varies_the_case_being_edited():
    gallery = GalleryPanel(ca.examples.confined(30))
    gallery.state.case = 7  # beyond the cases: the default
    gallery.thumbnails.buttons[90].click()
    assert gallery.state.node.law == ca.Switch(
        ca.Reading("ground", "next"), {1: ca.Wolfram(30)}, ca.Wolfram(90)
    )


@pytest.mark.parametrize(
    ("lock", "layer", "disabled"), [("code", "inside", 1), ("kind", "inside", 0), ("kind", "ground", 1)]
)
def test_locks(lock, layer, disabled):
    gallery = GalleryPanel(State(ca.examples.confined(), layer=layer, lock=[lock]))
    assert gallery.thumbnails.buttons[9].disabled == gallery.next.disabled == disabled


def test_the_gallery_says_why_it_is_empty_or_smaller():
    assert "undivided" in GalleryPanel(State(layer="")).caption.value
    assert "too large" in GalleryPanel(ca.Constant(0, 2**40)).caption.value
    assert "64 × 64" in GalleryPanel(ca.Experiment(ca.Life(), (99, 99), steps=1)).caption.value


def test_the_curves_of_a_blinking_ring():
    panel = MeasuresPanel(ca.Experiment(ca.Wolfram(51), 8, ca.starts.Pattern("11"), steps=3))
    assert panel.chart.curves.y[:, ::2].tolist() == [[1] * 4, [0.75, 0.25] * 2]  # the tops of the bands
    panel.length.value = 1
    expected = {
        "Block entropy": [2 - 0.75 * np.log2(3)] * 4,
        "Activity": [np.nan, 1, 1, 1],
        "Domain size": [4] * 4,
    }
    for panel.measure.value, curve in expected.items():
        assert panel.chart.curves.y.ravel() == pytest.approx(curve, nan_ok=True)
    assert "their sizes: 6, 2" in panel.reading.value
    panel.measure.value = "Mutual information"
    assert "needs two layers" in panel.meaning.value


def test_a_copied_layer_shares_its_one_bit():
    model = ca.Model(a=ca.Wolfram(204), b=ca.Applied(ca.Wolfram(204), "a"))
    panel = MeasuresPanel(ca.Experiment(model, start=[0, 1, 2, 3], steps=2))
    panel.measure.value = "Mutual information"
    assert panel.chart.curves.y.ravel() == pytest.approx([0, 1, 1])


def test_the_cursor_and_the_plot_follow_each_other():
    panel = MeasuresPanel(ca.Experiment(ca.Wolfram(51), 8, steps=20))
    state = panel.state
    state.advance(100)
    state.pinned = 5, 2
    assert (panel.chart.curves.x[0], panel.chart.cursor.x[0]) == (99.5, 105)
    assert "at most 100" in panel.cycle.value
    panel.time.value = 9
    assert state.pinned == (9, 2)
    state.open(ca.examples.graded_majority_2d())
    panel.time.value = 2
    state.advance()
    assert (state.frame, panel.chart.cursor.x[0]) == (3, 3)


def test_a_long_run_is_thinned_and_still_oscillates():
    panel = MeasuresPanel(ca.Experiment(ca.Wolfram(51), start=[0], steps=2000))
    assert len(panel.chart.curves.x) <= 2 * 501
    assert panel.chart.curves.y[1, :8:2].tolist() == [1, 0, 1, 0]


@settings(max_examples=10)
@given(models(most=3))
def test_any_model_draws_without_a_message(model):
    state = State(ca.Experiment(ca.Life(), (2, 3, 4), steps=0))
    panel = MeasuresPanel(state)
    for experiment in state.experiment, ca.Experiment(model, 7, steps=4):
        state.open(experiment)
        for panel.measure.value in MEASURES:
            assert panel.message.text == ""
    assert GalleryPanel(state).message.text == ""


def test_hidden_tabs_compute_nothing_and_closed_ones_leave_no_widget():
    state, before = State(ca.examples.confined()), set(live)
    with (
        mock.patch.object(variants, "histories") as histories,
        mock.patch.object(MeasuresPanel, "draw") as draw,
    ):
        panels = GalleryPanel(state, shown=False), MeasuresPanel(state, shown=False)
        state.open(ca.examples.klein_four())
    assert not histories.called and not draw.called
    for panel in panels:
        panel.shown = True
    count = len(live)
    state.open(ca.examples.graded_majority_2d())
    assert len(live) == count
    for panel in panels:
        panel.close()
    assert set(live) <= before
