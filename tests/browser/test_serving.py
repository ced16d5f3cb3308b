"""`ca-explorer` and `ca-explorer app`, started as a user starts them, from some other folder."""

import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress

import numpy as np
from driver import Notebook, until

import ca_explorer as ca

COMMAND = [sys.executable, "-P", "-m", "ca_explorer.cli"]


@contextmanager
def serving(home, *arguments):
    """The address that the command prints. The server listens where it does by default: on loopback."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    log = home / "log"
    places = {name: str(home / name) for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR")}
    with log.open("w") as file:
        process = subprocess.Popen(
            [*COMMAND, *arguments, "--no-browser", f"--port={port}"],
            cwd=home,
            env=os.environ | places | {"HOME": str(home)},
            stdout=file,
            stderr=file,
        )

    def address():
        assert process.poll() is None, log.read_text()
        with socket.socket() as client:
            listening = client.connect_ex(("127.0.0.1", port)) == 0
        return listening and re.search(rf"http://localhost:{port}/\S*", log.read_text())

    try:
        yield until(address, "the server")[0]
    finally:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):  # Jupyter can hang if it is stopped as a kernel starts
            process.wait(5)
        process.kill()
        process.wait()


def test_the_command_opens_the_first_notebook_behind_a_token(page, tmp_path):
    offline = ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    offline.append("--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate")
    with serving(tmp_path, "--allow-root", *offline) as address:
        assert re.search(r"\?token=\w{16}", address)
        page.goto(address.split("?")[0])
        assert "/login" in page.url
        page.goto(address)
        page.locator(".lm-DockPanel-tabBar .lm-mod-current", has_text="0-start-here.ipynb").wait_for()
    assert (tmp_path / "ca-explorer" / "0-start-here.ipynb").is_file()


def test_the_app_shows_no_code_and_takes_a_large_file(page, tmp_path):
    with serving(tmp_path, "app") as address:
        page.goto(address)
        app = Notebook(page, None)
        app.shows(ca.examples.chimera().run())
        assert "import ca_explorer" not in page.inner_text("body")
        np.save(tmp_path / "large.npy", np.ones(1_500_000))  # 12 MB, which Jupyter's defaults would drop
        with page.expect_file_chooser() as chooser:
            app.control("Open an experiment").click()
        chooser.value.set_files(tmp_path / "large.npy")
        page.get_by_text("large.npy is the start").wait_for()
