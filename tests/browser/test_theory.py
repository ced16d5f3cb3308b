"""Split, the equations and the Cayley table, by clicking."""

import numpy as np
from driver import until

import ca_explorer as ca


def test_splitting_c4_gives_one_arrow_the_paper_s_codes_and_the_same_pixels(lab):
    blank = "ca.examples.cyclic().replace(model=ca.Wolfram(0, p=4, left=0, right=1))"
    notebook = lab(f"explorer = ca.Explorer({blank})\nexplorer")
    notebook.type("The rule’s code", "2471377380")
    notebook.shows(ca.examples.cyclic().run())
    before = notebook.pixels()

    notebook.choose("Split this layer", "2 × 2")
    until(lambda: notebook.value("len(explorer.experiment.model.layers)") == 2, "the split")
    assert notebook.value("list(explorer.experiment.model.arrows)") == [[[1, 0], [1, 1]]]
    assert notebook.value("[rule.code for _, rule in explorer.experiment.model.layers[1].cases]") == [
        6,
        6,
        6,
        9,
    ]

    notebook.tab("Equations")
    typeset = notebook.page.locator(".ca-equations mjx-container")
    until(lambda: "6,6,6,9" in "".join(typeset.text_content().split()), "the typeset codes")
    assert notebook.page.locator(".ca-equations mjx-merror").count() == 0
    assert np.array_equal(notebook.pixels(), before)

    notebook.click("Merge")
    until(lambda: "2471377380" in typeset.text_content(), "the merged code")
    assert np.array_equal(notebook.pixels(), before)


def test_the_cayley_table_and_its_subsets_can_be_clicked(lab):
    notebook = lab("explorer = ca.Explorer(ca.examples.cyclic())\nexplorer")
    notebook.tab("Algebra")
    notebook.click("{0, 2}")
    until(lambda: notebook.value("sorted(set(explorer.history.ravel().tolist()))") == [0, 2], "the new start")
    square = notebook.page.locator(".ca-squares i").nth(1 * 4 + 2)
    for symbol in "01":
        square.click(force=True)  # it lands on the transparent button above the square
        until(lambda: square.text_content() == symbol, "the new entry")  # noqa: B023
    assert notebook.value("explorer.experiment.model.layers[0].table[1].tolist()") == [1, 2, 1, 0]
