"""The Explorer and its panels."""
