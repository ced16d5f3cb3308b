"""Starting a front end, and using the Explorer in it as a person would."""

import base64
import io
import json
import os
import secrets
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import nbformat
import numpy as np
from PIL import Image

from ca_explorer.pictures.diagram import layout
from ca_explorer.pictures.palette import rgb

LATE = "new Promise(done => setTimeout(done, 60_000))"  # page.evaluate itself would wait for ever


def until(condition, what="the condition", seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Waited in vain for {what}."
        time.sleep(0.05)
    return result


class Server:
    """JupyterLab ("lab"), Notebook 7 ("notebook") or Voilà ("voila"), serving a folder."""

    def __init__(self, kind, folder):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        self.kind, self.folder, self.token = kind, Path(folder), secrets.token_hex(8)
        self.url = f"http://127.0.0.1:{port}"
        home = self.folder / ".jupyter"
        quiet = home / "settings/@jupyterlab/apputils-extension/notification.jupyterlab-settings"
        quiet.parent.mkdir(parents=True, exist_ok=True)
        quiet.write_text('{"fetchNews": "false", "checkForUpdates": false}')
        if kind == "voila":
            options = ["voila", "--Voila.ip=127.0.0.1", str(folder)]
        else:
            options = [
                "jupyterlab" if kind == "lab" else "notebook",
                "--ip=127.0.0.1",
                "--allow-root",
                f"--IdentityProvider.token={self.token}",
                "--LabApp.extension_manager=readonly",
                "--expose-app-in-browser",
            ]
        places = {"JUPYTERLAB_SETTINGS_DIR": "settings", "JUPYTERLAB_WORKSPACES_DIR": "workspaces"}
        places |= {
            "JUPYTER_CONFIG_DIR": "config",
            "JUPYTER_DATA_DIR": "data",
            "JUPYTER_RUNTIME_DIR": "runtime",
        }
        with (home / "log").open("w") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", *options, "--no-browser", f"--port={port}"],
                cwd=folder,
                env=os.environ | {name: str(home / place) for name, place in places.items()},
                stdout=log,
                stderr=log,
            )

        def listening():
            assert self.process.poll() is None, (home / "log").read_text()
            with socket.socket() as client:
                return client.connect_ex(("127.0.0.1", port)) == 0

        until(listening, "the server")

    def api(self, path, method="GET"):
        request = urllib.request.Request(f"{self.url}/api/{path}?token={self.token}", method=method)
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
            return json.loads(response.read() or "null")

    def stop_kernels(self):
        for session in self.api("sessions"):
            self.api(f"sessions/{session['id']}", "DELETE")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait(30)


class Notebook:
    """One notebook in a page. Controls are found by the start of their tooltips."""

    def __init__(self, page, server):
        self.page, self.server = page, server

    def run(self, *cells):
        name = f"{secrets.token_hex(4)}.ipynb"
        sources = [f"import ca_explorer as ca\n{cells[0]}", *cells[1:]]
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sources])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
        nbformat.write(notebook, self.server.folder / name)
        self.open(name)
        self.page.locator(".ca-panel").first.wait_for()
        self.page.locator(".ca-panel").first.evaluate("panel => panel.scrollIntoView()")
        return self

    def open(self, name):
        """Open a notebook of the server's folder, and run all of it."""
        server = self.server
        if server.kind == "voila":
            self.page.goto(f"{server.url}/voila/render/{name}")
            return self
        route = f"lab/workspaces/{secrets.token_hex(4)}/tree" if server.kind == "lab" else "notebooks"
        self.page.goto(f"{server.url}/{route}/{name}?token={server.token}")
        self.wait_for_kernel()
        self.command("notebook:run-all-cells")
        return self

    def wait_for_kernel(self):
        self.page.wait_for_function(
            """() => {
                const kernel = window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
                return kernel?.status === "idle" && kernel.connectionStatus === "connected";
            }"""
        )

    def command(self, name, **arguments):
        # Jupyter can lose the reply to a cell that did run; what a test waits for next shows whether it did.
        self.page.evaluate(
            f"async ([n, a]) => {{ await Promise.race([window.jupyterapp.commands.execute(n, a), {LATE}]) }}",
            [name, arguments],
        )

    def reload(self):
        self.command("docmanager:save")
        self.page.reload()
        self.wait_for_kernel()

    def theme(self, name):
        self.command("apputils:change-theme", theme=f"JupyterLab {name}")
        self.page.wait_for_selector(f'body[data-jp-theme-name="JupyterLab {name}"]', state="attached")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")

    def value(self, expression):
        """The value of a Python expression in the kernel, through JSON."""
        reply = self.page.evaluate(
            f"""async x => (await Promise.race([window.jupyterapp.shell.currentWidget.sessionContext.session.kernel
                .requestExecute({{code: "", silent: true, user_expressions: {{x}}}}).done, {LATE}]))
                ?.content.user_expressions.x""",
            f"__import__('json').dumps({expression}).encode().hex()",
        )
        assert reply and reply["status"] == "ok", reply or "The kernel did not answer."
        return json.loads(bytes.fromhex(reply["data"]["text/plain"].strip("'")))

    def control(self, tip, nth=0):
        titled = self.page.locator(f'.ca-panel [title^="{tip}"]')
        tags = "button, input, select, .noUi-handle, .widget-readout"
        found = titled.and_(self.page.locator(tags)).or_(titled.locator(tags))
        return found.filter(visible=True).nth(nth)

    def click(self, text):
        self.page.locator(".ca-panel").get_by_role("button", name=text, exact=True).first.click()

    def type(self, tip, text):
        self.control(tip).fill(text)
        self.control(tip).press("Enter")

    def choose(self, tip, label):
        self.control(tip).select_option(label=label)

    def tab(self, title):
        self.page.locator(".ca-tabs .lm-TabBar-tab", has_text=title).first.click()

    def click_node(self, model, layer):
        """Click where the node of a layer of `model` is drawn."""
        dot = next(dot for dot in layout(model).dots if dot.node is model.node(layer))
        self.page.locator(".ca-tree").first.click(position={"x": dot.x, "y": dot.y})

    def canvas(self, nth=0):
        return self.page.locator("canvas.ca-raster").nth(nth)

    def cell(self, row, column):
        """The position on the canvas of the middle of a cell in view."""
        scale = self.canvas().evaluate("canvas => canvas.clientWidth / canvas.width")
        return {"x": int((column + 0.5) * scale), "y": int((row + 0.5) * scale)}

    def pixels(self, nth=0):
        """The canvas read back: one RGB triple for each cell in view."""
        return decoded(self.canvas(nth).evaluate("canvas => canvas.toDataURL()"))

    def shows(self, cells, colours=(), nth=0):
        """Wait until the canvas holds exactly these cells."""
        return until(lambda: np.array_equal(self.pixels(nth), rgb(cells, colours)), "the right pixels")


def decoded(url):
    """The RGB pixels of a data URL."""
    return np.array(Image.open(io.BytesIO(base64.b64decode(url.split(",")[1]))).convert("RGB"))
