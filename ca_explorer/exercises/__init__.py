"""Exercises that check themselves. The course's own are in `lesson0` to `lesson7`."""

from ca_explorer.exercises.feedback import Feedback, exercise

__all__ = ["Feedback", "exercise"]
