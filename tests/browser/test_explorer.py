"""Building models by mouse and keyboard in real JupyterLab."""

import numpy as np
import paper
from driver import until
from playwright.sync_api import expect

import ca_explorer as ca

EXPLORER = "explorer = ca.Explorer({})\nexplorer"


def test_fig_6c_from_new_and_after_a_reload(lab):
    notebook = lab(EXPLORER.format(""))
    notebook.shows(ca.examples.chimera().run())
    notebook.click("New")
    notebook.shows(ca.Experiment(ca.Wolfram(30), seed=3).run())
    notebook.choose("The kind of rule", "Majority")
    notebook.type("Type: how far the rule looks", "30")
    notebook.shows(ca.Experiment(ca.Majority(30), seed=3).run())
    notebook.click("Add beside")
    graded = ca.Model(ca.Majority(30), ca.Wolfram(110))
    notebook.shows(ca.Experiment(graded, seed=3).run())
    notebook.type("The rule’s code", "54")
    notebook.shows(ca.Experiment(ca.Model(ca.Majority(30), ca.Wolfram(54)), seed=3).run())
    notebook.type("The rule’s code", "rule 110")
    notebook.click("Arrow")
    notebook.click_node(graded, (1, 0))
    expect(notebook.page.get_by_text("Now click the layer")).to_be_visible()
    notebook.click_node(graded, (1, 1))
    notebook.type("Steps in time", "400")
    figure = ca.examples.confined(110)
    history = figure.run()
    assert history[:4].tolist() == paper.run(figure.model, figure.initial, 3)
    until(lambda: notebook.value("len(explorer.history)") == 401)
    notebook.shows(history[:201])
    notebook.control("Zoom out").click()
    notebook.shows(history)
    assert notebook.value("sorted(explorer.experiment.model.arrows)") == [[[1, 0], [1, 1]]]

    notebook.reload()
    notebook.shows(history)
    notebook.type("The rule’s code", "150")
    notebook.shows(ca.examples.confined(150).run())


def test_arrows_by_keyboard_and_erased_by_a_click(lab):
    notebook = lab(EXPLORER.format("ca.examples.graded_majority()"))
    page = notebook.page
    graded, filtered = ca.examples.graded_majority(), ca.examples.filtered_majority()
    notebook.shows(graded.run())
    notebook.control("The selected layer").focus()
    for key in "Space", "ArrowUp", "Enter":
        page.keyboard.press(key, delay=200)
    expect(notebook.control("The layer’s name")).to_have_value("ground")
    for key in "Tab", "Space", "ArrowDown", "Enter":
        page.keyboard.press(key, delay=200)
    notebook.shows(filtered.run())
    notebook.click("Arrow")
    handle = page.locator(".ca-tree text", has_text="×")
    box = handle.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    notebook.shows(graded.run())


def test_an_icon_changes_the_code_and_a_wrong_entry_changes_nothing(lab):
    notebook = lab(EXPLORER.format("ca.Wolfram(30)"))
    notebook.control("Entry 7: 111 gives 0").click()
    expect(notebook.control("The rule’s code")).to_have_value("158")
    notebook.shows(ca.Experiment(ca.Wolfram(158)).run())
    notebook.type("The rule’s code", "256")
    expect(notebook.page.get_by_role("alert").filter(has_text="from 0 to 255, not 256")).to_be_visible()
    expect(notebook.control("The rule’s code")).to_have_value("256")
    notebook.shows(ca.Experiment(ca.Wolfram(158)).run())


def test_every_symbol_of_630_has_its_exact_colour_on_square_cells(lab):
    start = np.arange(630).reshape(21, 30)
    notebook = lab(
        "import numpy as np\n"
        + EXPLORER.format("ca.Experiment(ca.Constant(0, 630), start=np.arange(630).reshape(21, 30))")
    )
    notebook.shows(start)
    assert len(np.unique(notebook.pixels().reshape(-1, 3), axis=0)) == 630
    box = notebook.canvas().bounding_box()
    assert box["width"] / 30 == box["height"] / 21 == 13


def test_the_first_view_fits_the_window_and_every_control_has_a_tooltip(lab):
    notebook = lab(EXPLORER.format(""))
    notebook.shows(ca.examples.chimera().run())
    for part in ".ca-tree", ".ca-icons", "canvas.ca-raster":
        expect(notebook.page.locator(part)).to_be_in_viewport(ratio=1)
    notebook.click("Export ▾")
    expect(notebook.page.locator(".ca-formats")).to_be_visible()
    controls = notebook.page.locator(".ca-panel").first.locator("button, select, input, .noUi-handle")
    bare = "controls => controls.filter(c => !c.closest('.ca-panel [title]')).map(c => c.outerHTML)"
    assert controls.count() > 50
    assert controls.filter(visible=True).evaluate_all(bare) == []


def test_a_name_stays_text(lab):
    notebook, name = lab(EXPLORER.format("")), "<img src=x onerror=alert(1)>"
    notebook.type("The layer’s name", name)
    notebook.canvas().click(position=notebook.cell(50, 100))
    expect(notebook.page.locator(".ca-why")).to_contain_text(name)
    expect(notebook.page.locator('img[src="x"]')).to_have_count(0)
