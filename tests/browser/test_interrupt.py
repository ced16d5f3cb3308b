"""Jupyter's Interrupt button during a long run."""

from driver import until
from playwright.sync_api import expect

import ca_explorer as ca


def test_the_explorer_carries_on_after_an_interrupt(lab, page):
    # A vote among thousands of symbols takes many minutes for 20,000 steps.
    notebook = lab("explorer = ca.Explorer(ca.Experiment(ca.Majority(1, 4096), 20, steps=1))\nexplorer")
    steps = page.get_by_label("steps", exact=True)
    steps.fill("20000")
    steps.press("Enter")
    until(lambda: page.locator(".ca-busy").count(), "the busy sign")
    notebook.command("notebook:interrupt-kernel")
    expect(page.get_by_role("alert").filter(has_text="Interrupted.")).to_be_visible(timeout=60_000)
    assert notebook.value("explorer.experiment.steps") == 1
    steps.fill("3")
    steps.press("Enter")
    notebook.shows(ca.Experiment(ca.Majority(1, 4096), 20, steps=3).run())
