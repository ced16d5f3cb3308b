"""Remake the screenshots of the manual, in real JupyterLab. Needs the test extra, and chromium on the path."""

import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import ca_explorer as ca

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests/browser"))
from driver import Notebook, Server  # noqa: E402


def shoot(notebook: Notebook, selector: str, name: str) -> None:
    notebook.page.mouse.move(0, 0)
    notebook.page.wait_for_timeout(1500)
    notebook.page.locator(selector).first.screenshot(path=ROOT / f"docs/images/{name}.png")


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        Server("lab", folder) as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
        )
        notebook = Notebook(browser.new_page(viewport={"width": 1366, "height": 1000}), server)
        notebook.run("ca.Explorer()")
        notebook.shows(ca.examples.chimera().run())
        notebook.page.add_style_tag(
            content=".ca-tabs > .widget-tab-contents { display: none }"
        )  # titles only
        shoot(notebook, ".ca-panel", "explorer")
        notebook.canvas().click(position=notebook.cell(30, 66))
        for _ in range(4):
            notebook.control("Zoom in").click()
        shoot(notebook, ".ca-right", "why")
        notebook.theme("Dark")
        notebook.choose("Open one of", next(title for title in ca.examples.MENU if "1b" in title))
        notebook.click("Fit")
        notebook.click_node(ca.examples.p630("b").model, (2, 1))
        shoot(notebook, ".ca-panel", "p630")


if __name__ == "__main__":
    main()
