"""What can be computed about a model or a run."""
