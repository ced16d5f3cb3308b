"""The Browse and Measures tabs in JupyterLab."""

import io

import numpy as np
from driver import until
from PIL import Image
from playwright.sync_api import expect

import ca_explorer as ca
from ca_explorer.pictures.palette import rgb


def screenshot(locator):
    return np.array(Image.open(io.BytesIO(locator.screenshot())).convert("RGB"))


def holds(screen, picture):
    """Whether the picture is somewhere near the top left corner of the screen, pixel for pixel."""
    rows, columns, _ = picture.shape
    return any(np.array_equal(screen[y : y + rows, x : x + columns], picture) for y, x in np.ndindex(8, 8))


def test_a_thumbnail_shows_its_run_and_is_adopted_by_mouse_or_keyboard(lab, page):
    def experiment(code):
        return ca.examples.confined(code, 3).replace(lattice=100, steps=63)

    notebook = lab("ca.Explorer(ca.examples.confined(30, 3).replace(lattice=100, steps=63))")
    notebook.tab("Browse")
    buttons = page.locator(".ca-gallery button")
    expect(buttons).to_have_count(256, timeout=60_000)
    until(
        lambda: holds(screenshot(buttons.nth(110)), rgb(experiment(110).run())), "the thumbnail of rule 110"
    )
    buttons.nth(110).click()
    notebook.shows(experiment(110).run())
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    notebook.shows(experiment(111).run())
    expect(page.locator(".ca-gallery .mod-primary")).to_have_attribute("title", "Adopt rule 111")
    page.get_by_label("show", exact=True).select_option(label="the 88 classes")
    expect(buttons).to_have_count(88, timeout=60_000)


def test_a_chart_in_a_tab_that_started_hidden_is_drawn_and_moves_the_plot(lab, page):
    notebook = lab("explorer = ca.Explorer(ca.Experiment(ca.Life(), (9, 9), '111', steps=10))\nexplorer")
    expect(page.locator(".ca-chart")).to_have_count(0)
    notebook.tab("Measures")
    chart, bars = page.locator(".ca-chart"), page.locator(".ca-chart .bar")
    expect(bars).to_have_count(11, timeout=60_000)
    # The blinker always covers the same share, so the band of the symbol 1 is level and as wide as the chart.
    until(lambda: (screenshot(chart) == rgb(1)).all(axis=2).sum(axis=1).max() > 600, "the band")
    bars.nth(7).click()
    expect(page.locator(".ca-reading")).to_contain_text("At t = 7:", timeout=60_000)
    notebook.shows(ca.starts.Pattern("1/1/1").state(2, (9, 9)))
    assert notebook.value("explorer.state.frame") == 7
