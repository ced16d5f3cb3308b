"""Thousands of gestures through the panels: no fault, and always the picture of the model."""

import io

import ipywidgets as w
import numpy as np
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test
from panels import live, messages, pointer, usable
from PIL import Image
from strategies import models

import ca_explorer as ca
from ca_explorer.pictures.palette import rgb

TYPED = (
    "0",
    "1",
    "2",
    "3",
    "4",
    "6",
    "30",
    "110",
    "-1",
    "",
    "x",
    "1;1",
    "0.5",
    "3 1",
    "6x7",
    "A",
    "<b>",
    "9" * 30,
)
numbers = st.integers(0, 10**6)


def test_any_gestures():
    explorer = ca.Explorer(tabs=["Lattice", "Damage", "Compare"])
    state, plot, gestures = explorer.state, explorer.spacetime, []
    editors = [explorer.diagram, explorer.layer, explorer.layer, explorer.start, explorer.play, plot]

    def use(control, n):
        gestures.append(control)
        if isinstance(control, w.Button):
            control.click()
        elif isinstance(control, w.Text):
            control.value = TYPED[n % len(TYPED)]
        elif isinstance(control, w.IntSlider):
            control.value = control.min + n % min(4, control.max - control.min + 1)
        elif isinstance(control, w.Dropdown | w.Select):
            control.index = n % len(control.options)
        elif isinstance(control, w.ColorPicker):
            control.value = f"#{n:06x}"
        else:
            control.value = not control.value

    class Gestures(RuleBasedStateMachine):
        @initialize(model=models(most=3, radius=1))
        def open(self, model):
            state.playing = False
            explorer.experiment = ca.Experiment(model, 12, steps=6)

        @rule(panel=st.sampled_from([*editors, explorer.tab_bar]), which=numbers, n=numbers)
        def control(self, panel, which, n):
            if controls := list(usable(panel)):
                use(controls[which % len(controls)], n)

        @rule(which=numbers, n=numbers, m=numbers)
        def edit(self, which, n, m):
            self.control(explorer.diagram, which, n)
            self.control(explorer.layer, which // 50, m)

        @rule(n=numbers)
        def node(self, n):
            shown = [name for name, node in state.experiment.model.nodes.items() if node.coordinates]
            explorer.diagram.act(explorer.diagram.click, shown[n % len(shown)])

        @rule(row=st.integers(0, 6), column=st.integers(0, 12))
        def cell(self, row, column):
            for event in "down", "move", "up":
                pointer(plot, event, row, column + (event != "down"))

        @rule(n=st.integers(0, 2))
        def tab(self, n):
            explorer.tab_bar.selected_index = n

        @rule()
        def undo_then_redo(self):
            before, possible = state.experiment, not explorer.toolbar.undo.disabled
            explorer.toolbar.undo.click()
            if possible:
                explorer.toolbar.redo.click()
            assert state.experiment == before

        @rule(back=st.booleans())
        def travel(self, back):
            use(explorer.toolbar.undo if back else explorer.toolbar.redo, 0)

        @invariant()
        def the_picture_is_the_models(self):
            assert not messages(explorer, "fault")
            experiment, run = state.experiment, state.run
            first = run.history[0] if run.origin else experiment.initial
            truth = experiment.model.run(first, experiment.steps, experiment.lattice, past=run.past)
            assert np.array_equal(explorer.history, truth)
            sent = Image.open(io.BytesIO(plot.canvas._picture.value)).convert("RGB")
            assert np.array_equal(
                sent, rgb(plot.layer.values(plot.view.crop(plot.cells)), experiment.colours)
            )

    run_state_machine_as_test(
        Gestures, settings=settings(max_examples=120, stateful_step_count=80, phases=[Phase.generate])
    )
    assert len(gestures) > 2000
    explorer.close()


def test_edits_and_frames_leave_the_number_of_widgets_flat_and_close_frees_them():
    ca.Explorer(tabs=[]).close()  # the first canvas brings some that all share
    before = live()
    explorer = ca.Explorer(ca.examples.confined(radius=3).replace(lattice=30, steps=20))
    for i in range(len(explorer.tabs)):
        explorer.tab_bar.selected_index = i
    explorer.tab_bar.selected_index = 0
    opened = live()
    for i in range(1000):
        explorer.layer.editor.code.value = str(i % 256)
    explorer.play.play.click()
    for _ in range(1000):
        explorer.play.tick()
    assert (live(), explorer.state.now, explorer.history.shape) == (opened, 1000, (21, 30))
    explorer.close()
    assert live() == before
