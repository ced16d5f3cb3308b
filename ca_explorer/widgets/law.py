"""What the panels that edit the selected layer's law have in common."""

from ca_explorer.model.couplings import Case, Parts
from ca_explorer.model.edits import Edited, with_layer
from ca_explorer.widgets.panel import Panel


class LawPanel(Panel):
    """A panel on the law of the selected layer, and on the one of its cases that is being edited."""

    watches = ("experiment", "selected", "case")

    @property
    def parts(self) -> Parts:
        """The selected layer's law."""
        if (law := self.state.node.law) is None:
            raise ValueError("Select an undivided layer first.")
        return Parts.of(law)

    @property
    def index(self) -> int:
        """Which of `parts.choices` is being edited."""
        return min(self.state.case, len(self.parts.cases))

    @property
    def case(self) -> Case:
        """The rule being edited, with the layer that it is applied to if that is another."""
        return self.parts.choices[self.index]

    def set_parts(self, parts: Parts, note: str = "", gesture: object = None) -> str:
        """Give the selected layer another law."""
        name = self.state.selected
        return self.state.edit(
            Edited(with_layer(self.state.experiment.model, name, parts.law), name, note), gesture
        )

    def set_case(self, case: Case, note: str = "", gesture: object = None) -> str:
        """Replace the case being edited."""
        choices = self.parts.choices
        choices[self.index] = case
        return self.set_parts(self.parts.choosing(choices), note, gesture)
