"""Palettes, pixels and diagram geometry, with no widgets."""
