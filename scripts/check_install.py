"""Check an installed ca_explorer: its command, its Explorer and its notebooks. Run it outside the checkout."""

import subprocess
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient

import ca_explorer as ca
from ca_explorer import cli

package = Path(ca.__file__).parent
assert "site-packages" in package.parts and (package / "py.typed").exists()

with tempfile.TemporaryDirectory() as name:
    folder = cli.copy_notebooks(Path(name))
    command = Path(sys.executable).with_name("ca-explorer")
    subprocess.run([command, "run", "chimera", "-o", folder / "out.png"], check=True)
    assert ca.load(folder / "out.png") == ca.examples.chimera()
    notebooks = sorted(folder.glob("*.ipynb"))
    assert folder / cli.FIRST in notebooks
    for path in notebooks:
        NotebookClient(nbformat.read(path, 4), resources={"metadata": {"path": folder}}).execute()

assert (ca.Explorer().history == ca.examples.chimera().run()).all()
print(f"The installed package runs its command, the Explorer and {len(notebooks)} notebooks.")
