"""The Explorer and its panels. Any panel stands alone, or joins others on one State."""

from ca_explorer.widgets.explorer import Explorer
from ca_explorer.widgets.mystery import Mystery
from ca_explorer.widgets.state import State

__all__ = ["Explorer", "Mystery", "State"]
