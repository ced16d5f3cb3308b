"""Measure, print the table, and with --write put it into docs/performance.md."""

import argparse
import os
import platform
import re
import subprocess
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "performance.md"
BEGIN, END = "<!-- measured -->", "<!-- end of measured -->"
HEAD = "| Work (sites × steps) | ca_explorer | Against | Ratio | Target | Met |\n|---|---|---|---|---|---|"
GROUPS = {
    "engine": ("engine", "rows"),
    "browser": ("browser", "rows"),
    "memory": ("memory", "rows"),
    "goal": ("engine", "goal_rows"),
}


def machine(load):
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "cellpylib", "cax", "jax", "numba"))
    golly, chromium = (
        re.search(r"\w+ \d[\d.]*", subprocess.run(command, capture_output=True, text=True).stdout)[0]
        for command in (["bgolly"], [os.environ.get("CHROMIUM", "chromium"), "--version"])
    )
    return (
        f"{processor[1] if processor else platform.machine()}, {os.cpu_count()} cores, no GPU used, "
        f"load {load:.1f} at the start.\nPython {platform.python_version()}, {packages}, {golly}, {chromium}."
    )


def main():
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--only", choices=GROUPS, nargs="+", help="measure only these groups of rows")
    choice.add_argument("--write", action="store_true", help="replace the table in docs/performance.md")
    options = parser.parse_args()
    lines = [machine(os.getloadavg()[0]), "", HEAD]
    print(*lines, sep="\n")
    for module, function in (GROUPS[group] for group in options.only or GROUPS):
        for row in getattr(import_module(f"benchmarks.{module}"), function)():
            lines.append(str(row))
            print(row, flush=True)
    if options.write:
        page = PAGE.read_text("utf-8")
        before, after = page[: page.index(BEGIN)], page[page.index(END) :]
        PAGE.write_text("\n".join([before + BEGIN, *lines, "", after]), "utf-8")


main()
