"""The `ca-explorer` command."""
