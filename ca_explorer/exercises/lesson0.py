"""The checks of lesson 0. Reading on gives the answers away."""

from ca_explorer.exercises.feedback import exercise
from ca_explorer.model.experiment import Experiment


@exercise("explorer.experiment", Experiment, "You changed one layer, and the other two never noticed.")
def silence(experiment: Experiment) -> str | None:
    """Make the chimera's noisy band plain light blue."""
    late = set(experiment.run()[-2:].ravel().tolist())
    if experiment.model.p != 8 or not {0, 2} <= late or not late & {1, 5}:
        return "This is no longer a band between stripes. Run the first cell again to get it back."
    if 5 not in late:
        return "The band is plain, but navy: the layer noise is 0 there. Light blue needs it to be 1."
    if 1 in late:
        return "The band still has navy cells, where the layer noise is 0. Click the icons with a blank lower cell."
    return None
