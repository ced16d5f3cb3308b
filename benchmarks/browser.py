"""The Explorer in JupyterLab in Chromium, beside a bare widget that sends ready pictures of the same size."""

import os
import shutil
import tempfile
import time
from statistics import median

from playwright.sync_api import sync_playwright

import ca_explorer as ca
from benchmarks.timing import Row, ms
from tests.browser.driver import Notebook, Server

BARE = """
import ipywidgets as w
from ipycanvas import Canvas
from ca_explorer.pictures.pixels import png

pictures = [png(cells[:{rows}, :{columns}]) for cells in {frames}]
image = w.Image(value=pictures[0])
canvas = Canvas(width={columns}, height={rows}, layout={{"width": "{width}px"}}, _dom_classes=["ca-raster"])
slider, clock = w.IntSlider(30, max=50, description="radius ξ"), w.Play(max=2**30, interval=10)

def show(change):
    image.value = pictures[change.new % len(pictures)]
    canvas.draw_image(image)

slider.observe(show, "value")
clock.observe(show, "value")
w.VBox([slider, clock, canvas], _dom_classes=["ca-panel"])
"""
# Calls `window.drawn` whenever the plot's pixels change; ipycanvas may draw one picture several times.
WATCH = """canvas => {
    const context = canvas.getContext("2d"), draw = context.drawImage.bind(context);
    const read = () => new Uint32Array(context.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
    let before = read();
    context.drawImage = (...args) => {
        draw(...args);
        const now = read();
        if (now.some((pixel, i) => pixel !== before[i])) window.drawn?.();
        before = now;
    };
}"""
SLIDE = """async (slider, value) => {
    const start = performance.now();
    await new Promise(done => { window.drawn = done; slider.noUiSlider.set(value) });
    await new Promise(requestAnimationFrame);
    return (performance.now() - start) / 1000;
}"""
RATE = """async seconds => {
    let frames = 0;
    window.drawn = () => frames++;
    await new Promise(done => setTimeout(done, 1000 * seconds));
    return frames / seconds;
}"""


def opened(browser, server, code):
    # Each page has a window of its own, because Chromium slows down a tab that is behind another.
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(60_000)
    notebook = Notebook(page, server).run(code)
    notebook.canvas().wait_for()
    time.sleep(3)
    notebook.canvas().evaluate(WATCH)
    return notebook


def pair(browser, server, arguments, frames):
    """An Explorer, and the bare widget with as much of each of `frames` as the Explorer shows."""
    ours = opened(browser, server, f"explorer = ca.Explorer({arguments})\nexplorer")
    rows, columns, width = ours.canvas().evaluate(
        "canvas => [canvas.height, canvas.width, canvas.clientWidth]"
    )
    return ours, opened(browser, server, BARE.format(frames=frames, rows=rows, columns=columns, width=width))


def slider_row(browser, server):
    frames = "(ca.examples.confined(110, radius).run() for radius in range(51))"
    notebooks = pair(browser, server, "ca.examples.confined(110), layer='ground'", frames)
    times = [], []
    for radius in range(10, 30):
        for notebook, own in zip(notebooks, times, strict=True):
            slider = notebook.page.locator(".widget-slider:has-text('radius ξ') .noUi-target").first
            own.append(slider.evaluate(SLIDE, radius))
            time.sleep(0.2)
    for notebook in notebooks:
        notebook.shows(ca.examples.confined(110, radius).run()[: len(notebook.pixels())])
    a, b = map(median, times)
    return Row("Slider to pixels, the whole Explorer, Fig. 6", ms(a), f"bare slider: {ms(b)}", a / b, high=2)


def play_row(browser, server, work, experiment, frames):
    ours, bare = pair(browser, server, experiment, frames.format(experiment))
    ours.value("setattr(explorer.play.speed, 'value', 'fast')")
    rates = [], []
    for _ in range(3):
        for notebook, player, own in zip((ours, bare), ("explorer.state", "clock"), rates, strict=True):
            notebook.value(f"setattr({player}, 'playing', True)")
            time.sleep(0.5)
            own.append(notebook.page.evaluate(RATE, 2.5))
            notebook.value(f"setattr({player}, 'playing', False)")
            time.sleep(0.5)
    a, b = map(median, rates)
    return Row(
        f"Play, {work}", f"{a:.0f} frames/s", f"bare widget: {b:.0f} frames/s", 100 * a / b, 80, unit="%"
    )


def gallery_row(browser, server):
    times = []
    for _ in range(3):
        notebook = opened(browser, server, "ca.Explorer(ca.examples.confined(110))")
        start = time.perf_counter()
        notebook.tab("Browse")
        notebook.page.wait_for_function(
            "document.querySelectorAll('.ca-gallery :is(img, button)').length == 512"
        )
        times.append(time.perf_counter() - start)
        notebook.page.close()
    return Row("Click on Browse to 256 thumbnails, Fig. 6", ms(median(times)), "1 s", median(times), high=1.5)


def rows():
    ring = "200×400 ring", "ca.examples.confined(150)", "(run[t:] for run in [{}.run()] for t in range(100))"
    grid = "256×256 grid", "ca.Experiment(ca.Life(), (256, 256))", "{}.run()"
    chromium = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    with (
        tempfile.TemporaryDirectory() as folder,
        Server("lab", folder) as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(
            executable_path=chromium, args=["--disable-background-networking"]
        )
        for row, *arguments in (slider_row,), (play_row, *ring), (play_row, *grid), (gallery_row,):
            yield row(browser, server, *arguments)
            for window in browser.contexts:
                window.close()
            server.stop_kernels()
