"""The run of a grid as an animated GIF, with exact colours."""

import io

import numpy as np
from PIL import Image

from ca_explorer import limits
from ca_explorer.engine.digits import Array
from ca_explorer.pictures.palette import Chosen, rgb

FRAMES = 5_000
SIDE = 2**16 - 1  # pixels: the format's own limit
_MILLISECONDS = 100


def gif(frames: Array, chosen: Chosen = (), scale: int = 1) -> bytes:
    """The file of an array (frames, rows, columns). It loops; equal frames in a row become a longer one."""
    used = np.unique(np.concatenate([np.unique(frame) for frame in frames]))
    limits.at_most(len(used), 256, "The GIF", "colours")
    palette = rgb(used, chosen).tobytes()

    def picture(frame: Array) -> Image.Image:
        image = Image.fromarray(np.searchsorted(used, frame).astype(np.uint8))
        image.putpalette(palette)
        return image.resize((image.width * scale, image.height * scale), Image.Resampling.NEAREST)

    file = io.BytesIO()
    rest = map(picture, frames[1:])
    picture(frames[0]).save(
        file, "GIF", save_all=True, append_images=rest, duration=_MILLISECONDS, loop=0, optimize=False
    )
    return file.getvalue()
