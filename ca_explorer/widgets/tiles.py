"""Small pictures that can be clicked or reached with the keyboard."""

from collections.abc import Callable, Sequence

import ipywidgets as w

from ca_explorer.widgets.panel import close_all


class Tiles(w.Box):
    """Pictures in one HTML widget, under a fixed pool of transparent buttons in the same arrangement."""

    def __init__(self, most: int, on_click: Callable[[int], None], css_class: str) -> None:
        self.pictures, self._cover = w.HTML(), w.Box(_dom_classes=["ca-cover"])
        layout, style = w.Layout(), w.ButtonStyle()
        self.buttons = [w.Button(layout=layout, style=style) for _ in range(most)]
        for i, button in enumerate(self.buttons):
            button.on_click(lambda _, i=i: on_click(i))
        super().__init__([self.pictures, self._cover], _dom_classes=["ca-tiles", css_class])

    def show(
        self, pictures: Sequence[str], tips: Sequence[str], size: tuple[int, int], enabled: bool = True
    ) -> None:
        """Show pieces of HTML, each in `size` (width, height) pixels and with a tooltip."""
        width, height = (f"{side}px" for side in size)
        self.pictures.value = "".join(
            f'<div style="width:{width};height:{height}">{html}</div>' for html in pictures
        )
        self.buttons[0].layout.width, self.buttons[0].layout.height = width, height
        for button, tip in zip(self.buttons, tips, strict=False):
            button.tooltip, button.disabled = tip, not enabled
        self._cover.children = self.buttons[: len(pictures)]

    def close(self) -> None:
        close_all(self.buttons)
        super().close()
