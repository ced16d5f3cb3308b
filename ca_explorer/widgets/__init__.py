"""The Explorer's panels. Any panel stands alone, or joins others on one State."""

from ca_explorer.widgets.algebra import AlgebraPanel
from ca_explorer.widgets.board import Board
from ca_explorer.widgets.cases import CasesPanel
from ca_explorer.widgets.compare import ComparePanel
from ca_explorer.widgets.damage import DamagePanel
from ca_explorer.widgets.diagram import DiagramPanel
from ca_explorer.widgets.equations import EquationsPanel
from ca_explorer.widgets.explanation import ExplanationPanel
from ca_explorer.widgets.files import FilesPanel
from ca_explorer.widgets.fixed_points import FixedPointsPanel
from ca_explorer.widgets.gallery import GalleryPanel
from ca_explorer.widgets.guide import GuidePanel
from ca_explorer.widgets.lattice import LatticePanel
from ca_explorer.widgets.layer import LayerPanel
from ca_explorer.widgets.measures import MeasuresPanel
from ca_explorer.widgets.mystery import Mystery
from ca_explorer.widgets.play import PlayPanel
from ca_explorer.widgets.python import PythonPanel
from ca_explorer.widgets.radius import RadiusPanel
from ca_explorer.widgets.rule import RulePanel
from ca_explorer.widgets.spacetime import SpacetimePanel
from ca_explorer.widgets.start import StartPanel
from ca_explorer.widgets.state import State
from ca_explorer.widgets.structure import StructurePanel
from ca_explorer.widgets.toolbar import ToolbarPanel

__all__ = [
    "AlgebraPanel",
    "Board",
    "CasesPanel",
    "ComparePanel",
    "DamagePanel",
    "DiagramPanel",
    "EquationsPanel",
    "ExplanationPanel",
    "FilesPanel",
    "FixedPointsPanel",
    "GalleryPanel",
    "GuidePanel",
    "LatticePanel",
    "LayerPanel",
    "MeasuresPanel",
    "Mystery",
    "PlayPanel",
    "PythonPanel",
    "RadiusPanel",
    "RulePanel",
    "SpacetimePanel",
    "StartPanel",
    "State",
    "StructurePanel",
    "ToolbarPanel",
]
