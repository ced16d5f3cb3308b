"""Real front ends in real Chromium. Each server listens on loopback and is ended by its own id."""

import os
import shutil

import pytest
from driver import Notebook, Server


@pytest.fixture(scope="session")
def browser():
    def unavailable(reason):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)

    names = os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome", "chrome"
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        unavailable("No browser: put chromium on PATH, or set CHROMIUM to its path.")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(60_000)
    page, logged = context.new_page(), []
    page.on("console", lambda message: logged.append(message.text))
    yield page
    context.close()
    assert not [line for line in logged if "Could not create a view" in line]


@pytest.fixture(scope="session")
def lab_server(browser, tmp_path_factory):
    with Server("lab", tmp_path_factory.mktemp("lab")) as server:
        yield server


@pytest.fixture
def lab(page, lab_server):
    """`lab(code)` runs cells in a new notebook in JupyterLab, with `ca` imported, and gives its driver."""
    yield lambda *cells: Notebook(page, lab_server).run(*cells)
    lab_server.stop_kernels()
