"""Files in and out."""

from ca_explorer.formats.cellpylib import cellpylib_rule
from ca_explorer.formats.reading import load, read_state
from ca_explorer.formats.writing import save
from ca_explorer.pictures.figure import figure

__all__ = ["cellpylib_rule", "figure", "load", "read_state", "save"]
