"""PNG pictures that carry their experiment in a text chunk."""

import io
import struct

from PIL import Image
from PIL.PngImagePlugin import PngImageFile, PngInfo

MAGIC = b"\x89PNG"
_KEY = "ca_explorer"


def to_png(picture: Image.Image, text: str) -> bytes:
    """The file of a picture with this text in it."""
    info, file = PngInfo(), io.BytesIO()
    info.add_itxt(_KEY, text)  # not compressed: Pillow would refuse to unpack more than a megabyte
    picture.save(file, "PNG", pnginfo=info)
    return file.getvalue()


def text_in(data: bytes) -> str:
    """The text that `to_png` put in a file. No pixel is decoded, so the picture may have any size."""
    try:
        text = PngImageFile(io.BytesIO(data)).info.get(_KEY)
    except (OSError, SyntaxError, ValueError, struct.error):
        raise ValueError("This PNG file is damaged.") from None
    if not isinstance(text, str):
        raise ValueError(
            "This picture carries no experiment. Only those saved by ca_explorer do, "
            "and an editor or a website may strip it."
        )
    return text
