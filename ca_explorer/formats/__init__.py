"""Files in and out."""

from ca_explorer.formats.cellpylib import cellpylib_rule
from ca_explorer.pictures.figure import figure

__all__ = ["cellpylib_rule", "figure"]
