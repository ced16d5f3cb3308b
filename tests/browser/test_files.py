"""Downloads and uploads, in JupyterLab and in Voilà."""

import numpy as np
import pytest
from driver import Notebook, Server, until

import ca_explorer as ca

CODE = "ca.examples.confined(110).replace(lattice=120, steps=80, painted={5: 2}, colours={3: '#ff00aa'})"
EXPERIMENT = eval(CODE)


@pytest.fixture(params=["lab", "voila"])
def notebook(request, page, tmp_path):
    cell = f"explorer = ca.Explorer({CODE}); explorer"
    if request.param == "lab":
        yield request.getfixturevalue("lab")(cell)
    else:
        with Server("voila", tmp_path) as server:
            yield Notebook(page, server).run(cell)


def download(notebook, button, folder):
    with notebook.page.expect_download() as started:
        notebook.click(button)
    started.value.save_as(folder / started.value.suggested_filename)
    return folder / started.value.suggested_filename


def upload(notebook, path):
    with notebook.page.expect_file_chooser() as chooser:
        notebook.control("Open an experiment").click()
    chooser.value.set_files(path)


def test_save_reset_and_upload_give_the_same_pixels(notebook, tmp_path):
    notebook.shows(EXPERIMENT.run(), EXPERIMENT.colours)
    pixels = notebook.pixels()
    saved = download(notebook, "Save", tmp_path)
    notebook.click("Export ▾")
    picture = download(notebook, "Picture .png", tmp_path)
    assert ca.load(saved) == ca.load(picture) == EXPERIMENT
    for path in saved, saved, picture:
        notebook.click("New")
        until(lambda: not np.array_equal(notebook.pixels(), pixels), "the reset")
        upload(notebook, path)
        until(lambda: np.array_equal(notebook.pixels(), pixels), "the same pixels")


def test_a_start_a_bad_file_and_no_second_download(lab, tmp_path):
    notebook, downloads = lab(f"explorer = ca.Explorer({CODE}); explorer"), []
    notebook.page.on("download", lambda started: downloads.append(started))
    (tmp_path / "start.csv").write_text("1;3;0;1;3;3;" * 20 + "\r\n", "utf-16")
    upload(notebook, tmp_path / "start.csv")
    notebook.shows(EXPERIMENT.model.run([1, 3, 0, 1, 3, 3] * 20, 80), EXPERIMENT.colours)
    (tmp_path / "bad.csv").write_text("0,<img src=x>")
    upload(notebook, tmp_path / "bad.csv")
    notebook.page.get_by_text("Line 1, cell 2: '<img src=x>' is no number").wait_for()
    download(notebook, "Save", tmp_path)
    notebook.reload()
    notebook.page.wait_for_function("document.querySelector('.ca-download img')?.complete")
    assert notebook.value("explorer.history[0, :3].tolist()") == [1, 3, 0]
    assert len(downloads) == 1


def test_the_python_tab_copies_code_that_rebuilds_the_experiment(lab):
    notebook = lab(f"ca.Explorer({CODE})")
    notebook.page.context.grant_permissions(["clipboard-read"])
    notebook.tab("Python")
    notebook.click("Copy")
    scope = {}
    exec(notebook.page.evaluate("navigator.clipboard.readText()"), scope)
    assert scope["experiment"] == EXPERIMENT
