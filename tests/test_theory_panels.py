"""The tabs of the theory, without a browser."""

import ipywidgets as w
import numpy as np
import pytest

import ca_explorer as ca
from ca_explorer.widgets.algebra import AlgebraPanel
from ca_explorer.widgets.equations import EquationsPanel
from ca_explorer.widgets.fixed_points import FixedPointsPanel
from ca_explorer.widgets.panel import Message
from ca_explorer.widgets.state import State
from ca_explorer.widgets.structure import StructurePanel

PANELS = EquationsPanel, StructurePanel, AlgebraPanel, FixedPointsPanel
NAME = "<img src=x>$a$"
ODD = [
    ca.Experiment(ca.Model.of([(NAME, ca.Majority(1)), ("b", ca.Gate(NAME, ca.Majority(2)))]), 20),
    ca.Experiment(ca.Reversible(ca.Wolfram(30)), 20),
    ca.Experiment(ca.Model(ca.Life(), ca.Majority(1)), ca.Grid((8, 8), "hexagonal", "fixed", 3), steps=3),
    ca.Experiment(ca.Model(ca.Majority(1), ca.Majority(1, 3)), ca.Graph({0: [1], 1: [0, 2], 2: [1]})),
    ca.Experiment(ca.Constant(5, 2**30), 5),
    ca.Experiment(ca.analysis.cyclic_group(40), 5),
]


def parts(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from parts(child)


def complaints(panel):
    return [x.text for x in parts(panel) if isinstance(x, Message) and x.text and x.kind != "note"]


def press(panel, text):
    next(x for x in parts(panel) if isinstance(x, w.Button) and x.description == text).click()


@pytest.mark.parametrize("kind", PANELS)
def test_every_experiment_is_shown_with_no_new_widget(kind):
    panel = kind()
    count = len(w.widget._instances)
    for experiment in [*(make() for make in ca.examples.MENU.values()), *ODD]:
        panel.state.open(experiment)
        assert complaints(panel) == []
        assert not any("<img src=x" in x.value for x in parts(panel) if isinstance(x, w.HTML | w.HTMLMath))
    assert len(w.widget._instances) == count


def test_equations_follow_edits_and_the_selection():
    panel = EquationsPanel(ca.examples.confined(110))
    panel.state.open(ca.examples.confined(54))
    panel.state.select("ground")
    assert r"\ 54\right)" in panel.typeset.value and r"\boxed{y_{t+1}^{(1,0),j}}" in panel.typeset.value
    panel.codes.value = False
    assert "54" not in panel.typeset.value and "A_{2}^{(1,1)}" in panel.typeset.value


def test_a_click_on_the_table_of_a_layered_model_changes_that_entry_and_keeps_the_layers():
    panel = AlgebraPanel(ca.examples.klein_four())
    for symbol in 1, 2:
        panel.cells.value = (1, 1)
        model = panel.state.experiment.model
        assert ca.analysis.algebra_of(model).table.tolist() == [
            [0, 1, 2, 3],
            [1, symbol, 3, 2],
            [2, 3, 0, 1],
            [3, 2, 1, 0],
        ]
        assert model.names == ("ground", "lifted") and model.arrows
    assert "Magma" in panel.verdict.value
    panel.ink.value = 0
    panel.cells.value = (1, 1)
    assert panel.state.experiment == ca.examples.klein_four()


def test_a_click_on_a_closed_subset_starts_a_run_inside_it():
    panel = AlgebraPanel(ca.examples.moufang())
    panel.subsets.value = (0, 3, 4)
    assert np.unique(panel.state.history).tolist() == [0, 3, 4]
    layer = AlgebraPanel(State(ca.examples.p630(), layer="five"))
    layer.subsets.value = (0,)
    history, nodes = layer.state.history, layer.state.experiment.model.nodes
    assert not nodes["five"].values(history).any() and nodes["seven"].values(history).any()


def test_building_tables():
    panel = AlgebraPanel()
    assert "Build a table" in panel.hint.value
    press(panel, "S₃")
    panel.summing.value, panel.order.value = True, "2"
    press(panel, "Cₙ")
    assert "Group of order 12" in panel.verdict.value
    panel.order.value = "1"
    press(panel, "Cₙ")
    assert complaints(panel) == ["The order of the group must be at least 2, not 1."]


def test_random_models_and_direct_sums():
    panel = StructurePanel(ca.examples.chimera())
    old = panel.state.experiment.model
    press(panel, "Random model")
    new = panel.state.experiment.model
    assert new != old and (new.arrows, new.names) == (old.arrows, old.names)
    panel.summand.value = "Cyclic group C₄ (Fig. 4B)"
    assert panel.state.experiment.model.p == 32 and "Class a" in panel.report.value
    assert panel.summand.index == 0


def test_fixed_points_of_the_run_and_of_a_small_ring():
    panel = FixedPointsPanel(ca.Experiment(ca.Wolfram(170), start=[0, 0, 0, 0, 1]))
    assert "period 5, after a transient of 0 steps" in panel.ending.value
    panel.state.open(ca.examples.confined())
    assert "8,710,902" in panel.large.value
    panel.state.open(ca.Majority(3))
    panel.side.value = "16"
    assert "162 fixed" in panel.small.value and "F misses 8" in panel.small.value
    panel.side.value = "99"
    assert "2^99 states" in panel.small.value
