"""Asking why and what if, in real JupyterLab."""

import numpy as np
from driver import decoded, until
from playwright.sync_api import expect

import ca_explorer as ca
from ca_explorer.pictures.palette import rgb


def test_pointing_at_a_cell_and_pinning_it(lab):
    notebook = lab("ca.Explorer(ca.Experiment(ca.Wolfram(30), 21, ca.starts.Single(), steps=10))")
    page = notebook.page
    until(lambda: notebook.pixels().shape == (11, 21, 3))
    notebook.canvas().hover(position=notebook.cell(1, 9))
    expect(page.locator(".ca-status")).to_have_text("t = 1, site 9: 1")
    notebook.canvas().click(position=notebook.cell(1, 9))
    expect(page.locator(".ca-why")).to_contain_text("rule 30 sees 001, and its entry 1 is 1")
    canvas, outline = (
        notebook.canvas().bounding_box(),
        page.locator(".ca-read").evaluate("r => r.getBoundingClientRect().toJSON()"),
    )
    assert [outline["x"] - canvas["x"], outline["y"] - canvas["y"], outline["width"]] == [8 * 19, 0, 3 * 19]
    page.keyboard.press("ArrowDown")
    expect(page.locator(".ca-why")).to_contain_text("rule 30 sees 011, and its entry 3 is 1")
    page.keyboard.press("Tab")
    expect(notebook.canvas()).not_to_be_focused()


def test_painting_while_playing_in_two_views_and_beside_another_explorer(lab):
    still = "ca.Experiment(ca.Wolfram(204), 20, '0', steps=5)"
    notebook = lab(
        f"a, b = ca.Explorer({still}, tabs=[]), ca.widgets.SpacetimePanel({still})\ndisplay(a, a, b)"
    )
    cells = np.zeros((6, 20), int)
    notebook.shows(cells, nth=2)
    notebook.click("Play")
    until(lambda: notebook.value("a.state.now") > 5)
    notebook.choose("What a click on the plot does", "Paint")
    notebook.canvas().hover(position=notebook.cell(2, 4))
    notebook.page.mouse.down()
    notebook.canvas().hover(position=notebook.cell(2, 8))
    notebook.page.mouse.up()
    notebook.shows(cells, nth=2)
    cells[:, 4:9] = 1
    notebook.shows(cells)
    notebook.shows(cells, nth=1)
    notebook.type("The rule’s code", "170")
    for view in 0, 1:
        until(lambda: len({notebook.pixels(view).tobytes() for _ in range(20)}) > 1)  # noqa: B023
    assert notebook.value("[a.state.playing, b.state.now, int(b.state.history.sum())]") == [True, 0, 0]
    notebook.reload()
    now = notebook.value("a.state.now")
    until(lambda: notebook.value("a.state.now") > now + 5, "Play to go on after a reload")


def test_pause_holds_on_the_largest_picture(lab):
    notebook = lab("e = ca.Explorer(ca.examples.chimera().replace(lattice=4000, steps=4999), tabs=[])\ne")
    notebook.choose("The speed of Play", "fast")
    notebook.click("Play")
    until(lambda: notebook.value("e.state.now") > 20)
    notebook.click("Pause")
    now = notebook.value("e.state.now")  # the kernel's very next message: no frames were queued before it
    notebook.page.wait_for_timeout(700)
    assert notebook.value("[e.state.now, e.state.playing]") == [now, False]
    notebook.shows(ca.examples.chimera().replace(lattice=4000, steps=now + 401).run()[now:, :400])


def test_a_grid_has_a_time_slider_and_explanations(lab):
    notebook, history = (
        lab("ca.Explorer(ca.examples.filtered_majority_2d())"),
        ca.examples.filtered_majority_2d().run(),
    )
    notebook.shows(history[0])
    notebook.control("The frame shown").press("ArrowRight")
    notebook.shows(history[1])
    notebook.canvas().click(position=notebook.cell(20, 30))
    ones = int((history[0, 17:24, 27:34] % 2).sum())
    expect(notebook.page.locator(".ca-why")).to_contain_text(f"({max(ones, 49 - ones)} of 49 cells)")


def test_fig_5a_against_5b_in_two_clicks(lab):
    notebook = lab("ca.Explorer(ca.examples.graded_majority())")
    notebook.tab("Compare")
    notebook.choose("Run an example’s model", "Filtered majority (Fig. 5B)")
    pictures = notebook.page.locator(".ca-figure img")
    expect(pictures).to_have_count(3)
    other, current, difference = (decoded(picture.get_attribute("src")) for picture in pictures.all())
    a, b = ca.examples.graded_majority().run(), ca.examples.filtered_majority().run()
    assert np.array_equal(current, rgb(a)) and np.array_equal(other, rgb(b))
    assert np.array_equal((difference != 255).any(axis=-1), a != b)
