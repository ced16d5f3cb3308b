"""What the panels do, without a browser."""

import subprocess
import sys

import numpy as np
import pytest
from panels import messages, pick, pointer, usable, widgets

import ca_explorer as ca
from ca_explorer.widgets.panel import Panel

R = ca.Wolfram(30)


@pytest.fixture
def opened():
    panels = []

    def open_(*arguments, kind=ca.Explorer, **options):
        panels.append(kind(*arguments, **options))
        return panels[-1]

    yield open_
    for panel in panels:
        assert not messages(panel, "fault")
        panel.close()


def test_importing_loads_no_widget_library():
    code = (
        "import sys, ca_explorer; print({'ipywidgets', 'bqplot', 'ipycanvas', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_the_chimera_from_new(opened):
    e = opened()
    e.toolbar.new.click()
    pick(e.layer.editor.kind, "Majority")
    e.layer.editor.radii.sliders["radius ξ"].value = 20
    e.diagram.beside.click()
    pick(e.layer.editor.kind, "Minority")
    e.layer.editor.radii.sliders["radius ξ"].value = 20
    pick(e.diagram.targets, "draw from (1,0)")
    e.layer.cases.key.value = "0"
    e.diagram.beside.click()
    e.layer.editor.code.value = "105"
    pick(e.diagram.targets, "draw from (1,0)")
    assert np.array_equal(e.history, ca.examples.chimera().run())


@pytest.mark.parametrize("title", ca.examples.MENU)
def test_every_tab_shows_every_example(opened, title):
    e = opened()
    e.toolbar.examples.value = title
    assert e.experiment == ca.examples.MENU[title]()
    for i in range(len(e.tabs)):
        e.tab_bar.selected_index = i
    assert all(tab.children for tab in e.tabs.values())


@pytest.mark.parametrize("name", [name for name in ca.widgets.__all__ if name.endswith("Panel")])
def test_any_panel_stands_alone(opened, name):
    panel = opened(ca.examples.cyclic(), kind=getattr(ca.widgets, name))
    panel.state.open(ca.examples.filtered_majority())
    assert panel.children and not messages(panel, "error")


def test_a_tab_that_is_not_shown_computes_nothing(opened, monkeypatch):
    e, drawn = opened(), []
    e.tab_bar.selected_index = list(e.tabs).index("Damage")
    e.tab_bar.selected_index = 0
    for title, tab in list(e.tabs.items())[1:]:
        monkeypatch.setattr(tab, "draw", lambda title=title: drawn.append(title))
    e.layer.editor.next.click()
    e.play.step.click()
    assert drawn == []
    e.tab_bar.selected_index = list(e.tabs).index("Damage")
    assert drawn == ["Damage"]


@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        ("layer.editor.code", "256", "from 0 to 255"),
        ("layer.editor.code", "1.5", "stray '.'"),
        ("layer.symbols", "1", "from 2"),
        ("layer.symbols", "1000", "limit"),
        ("layer.name", "ground", "already"),
        ("layer.cases.key", "2", "from 0 to 1"),
        ("start.steps", "1000000000000", "from 0 to"),
        ("start.sites", "10000000", "limit is 20,000,000"),
        ("start.sites", "9x9", "table for 3 cells"),
        ("start.seed", "", "empty"),
        ("spacetime.symbol", "8", "from 0 to 7"),
    ],
)
def test_a_wrong_entry_gets_a_message_beside_it_and_changes_nothing(opened, field, text, message):
    e = opened(tabs=[])
    control = eval(f"e.{field}")
    control.value = text
    rows = [box for box in widgets(e) if control in widgets(box) and messages(box, "error")]
    assert message in messages(rows[-1], "error")[0] and not isinstance(rows[-1], Panel)
    assert (e.experiment, control.value) == (ca.examples.chimera(), text)


def test_a_slider_that_goes_too_far_springs_back(opened):
    e = opened(ca.Wolfram(0, p=20), tabs=[])
    e.layer.editor.radii.sliders["left"].value = 7
    assert (e.layer.editor.radii.sliders["left"].value, len(messages(e, "error"))) == (1, 1)


def test_previous_and_next_carry_and_go_round(opened):
    rule = opened(ca.Wolfram(0, 3), kind=ca.widgets.RulePanel)
    rule.previous.click()
    assert rule.code.value == str(3**27 - 1)
    rule.code.value = "26"
    rule.next.click()
    assert rule.code.value == "27"


def test_a_code_of_thousands_of_digits_is_typed_and_shown_exactly(opened):
    rule = opened(ca.Wolfram(0, 2, 7, 7), kind=ca.widgets.RulePanel)
    rule.code.value = "1" + "0" * 8999
    rule.next.click()
    assert (rule.rule.code, rule.code.value) == (10**8999 + 1, "1" + "0" * 8998 + "1")


def test_a_drag_of_a_slider_is_undone_at_once(opened, monkeypatch):
    monkeypatch.setattr("ca_explorer.widgets.state.time.monotonic", lambda: 0.0)
    e = opened(ca.Majority(3), tabs=[])
    for radius in range(4, 9):
        e.layer.editor.radii.sliders["radius ξ"].value = radius
    e.toolbar.undo.click()
    assert e.experiment.model == ca.Model(ca.Majority(3)) and e.toolbar.undo.disabled


@pytest.mark.parametrize("shape", [(12,), (5, 6)])
@pytest.mark.parametrize("steps", [0, 1, 5])
def test_playing_equals_one_long_run(opened, shape, steps):
    experiment = ca.Experiment(ca.Reversible(ca.Totalistic(6)), shape, steps=steps)
    state, long = ca.widgets.State(experiment), experiment.replace(steps=60).run()
    for by in 1, 1, 1, 7, 1, 7, 7, 1:
        state.advance(by)
        assert np.array_equal(state.history, long[state.run.origin :][: steps + 1])
    assert state.now == 26


def test_an_edit_while_playing_goes_on_from_the_state_shown(opened):
    e = opened(ca.Experiment(R, 20, steps=5), tabs=[])
    e.play.play.click()
    for _ in range(9):
        e.play.tick()
    e.layer.editor.code.value = "110"
    ninth = ca.Experiment(R, 20, steps=9).run()[-1]
    assert e.state.playing and np.array_equal(e.history, ca.Model(ca.Wolfram(110)).run(ninth, 5))
    e.play.reset.click()
    assert np.array_equal(e.history, e.experiment.run())


def test_painting_one_layer_leaves_the_others(opened):
    e = opened(ca.Experiment(ca.Model(a=R, b=ca.Constant(0, 3)), 5, "10101"), tabs=[])
    pick(e.spacetime.layers, "b")
    e.spacetime.tool.value, e.spacetime.symbol.value = "Paint", "2"
    pointer(e.spacetime, "down", 3, 1)
    pointer(e.spacetime, "move", 3, 3)
    assert e.history[0].tolist() == [1, 4, 5, 4, 1]


def test_dragging_pans(opened):
    plot = opened(ca.Experiment(R, 1000, steps=1000), kind=ca.widgets.SpacetimePanel)
    plot.tool.value = "Pan"
    pointer(plot, "down", 300, 200)
    pointer(plot, "move", 100, 150)
    assert plot.view.corner == (200, 50)


def test_an_interrupted_run_leaves_the_explorer_working(opened, monkeypatch):
    e = opened(R, tabs=[])

    def interrupted(_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(ca.Experiment, "run", interrupted)
        e.start.steps.value = "9000"
    assert (messages(e, "error"), e.experiment.steps) == (["Interrupted."], 200)
    e.start.steps.value = "7"
    assert len(e.history) == 8


def test_only_the_radius_may_change(opened):
    e = opened(ca.examples.confined(), layer="ground", only=["radius"])
    for i in range(len(e.tabs)):
        e.tab_bar.selected_index = i
        for control in list(usable(e)):
            if hasattr(control, "click"):
                control.click()
            elif hasattr(control, "options") and control is not e.diagram.layers:
                control.index = len(control.options) - 1
        e.state.select("ground")
    assert e.experiment == ca.examples.confined()
    assert "Paint" not in e.spacetime.tool.options
    e.layer.editor.radii.sliders["radius ξ"].value = 9
    assert e.experiment == ca.examples.confined(radius=9)
    with pytest.raises(ValueError, match="no control 'xi'"):
        ca.Explorer(only=["xi"])


def test_hidden_controls_are_not_shown(opened):
    e = opened(hide=["examples", "code"], tabs=[])
    assert {
        e.toolbar.new.layout.display,
        e.layer.editor.code.layout.display,
        e.layer.editor.icons.layout.display,
    } == {"none"}


def test_lattices_from_the_panel(opened):
    e = opened(ca.Majority(1), tabs=["Lattice"])
    panel = e.tabs["Lattice"]
    panel.kind.value = "2D grid"
    panel.neighbourhood.value, panel.edges.value, panel.outside.value = "offsets", "fixed", "1"
    panel.offsets.value = "-1,0; 0,1"
    assert e.experiment.lattice == ca.Grid((100, 100), [(-1, 0), (0, 1)], "fixed", 1)
    panel.kind.value = "3D grid"
    e.spacetime.depth.value, e.play.time.value = 5, 2
    assert np.array_equal(e.spacetime.cells, e.experiment.run()[2, 5])
    panel.kind.value = "graph"
    panel.links.value = "0-1 2>1"
    assert e.experiment.lattice == ca.Graph({0: [1], 1: [0], 2: [1]})


def test_a_mystery_keeps_its_secret_until_it_is_solved(opened):
    mystery = opened(ca.Model(secret=ca.Wolfram(110)), kind=ca.widgets.Mystery)
    mystery.check.click()
    mystery.hint.click()
    assert not mystery.solved and "Wolfram" in mystery.hints.value
    assert "secret" not in repr(mystery.state.experiment) and "110" not in repr(mystery.state.experiment)
    mystery.explorer.layer.editor.code.value = "110"
    mystery.check.click()
    assert mystery.solved and "differs: 0 cells" in mystery.pictures.value


def test_sliding_a_radius_or_changing_the_kind_and_back_restores_the_rule(opened):
    e = opened(tabs=[])
    for left in 0, 3, 1:
        e.layer.editor.radii.sliders["left"].value = left
    for kind in "Majority", "Constant", "Wolfram":
        pick(e.layer.editor.kind, kind)
    assert e.experiment == ca.examples.chimera()


def test_a_typed_radius_may_exceed_the_slider(opened):
    panel = opened(ca.Majority(1), kind=ca.widgets.RadiusPanel)
    panel.numbers["radius ξ"].value = "300"
    assert (panel.rule, panel.sliders["radius ξ"].value) == (ca.Majority(300), 300)


def test_messages_go_when_the_model_that_they_were_about_does(opened):
    e = opened(ca.examples.graded_majority(), layer="ground", tabs=[])
    pick(e.diagram.targets, "lifted")
    e.start.steps.value = "x"
    assert messages(e, "note") and messages(e, "error")
    e.toolbar.new.click()
    assert not messages(e, "note") + messages(e, "error")


def test_locks_hold_on_the_side_roads(opened):
    e = opened(ca.examples.confined(), layer="ground", lock=["arrows", "select"], tabs=[])
    e.diagram.click("inside")
    e.spacetime.thumbnails.buttons[1].click()
    assert e.state.selected == "ground" and not [text for text in e.layer.more.options if "Apply" in text]
    life = opened(ca.Experiment(ca.Life(), (9, 9)), only=["code"], tabs=["Structure"])
    assert life.tabs["Structure"].random.disabled
    life.layer.editor.code.value = "R2,C0,M1,S3..5,B3..4,NM"
    assert life.experiment.model.radii == (1, 1)


def test_a_pinned_cell_of_a_grid_follows_the_frame():
    state = ca.widgets.State(ca.examples.graded_majority_2d())
    state.pinned = 0, 3, 4
    for _ in range(9):
        state.advance()
        assert state.pinned == (state.frame, 3, 4)
