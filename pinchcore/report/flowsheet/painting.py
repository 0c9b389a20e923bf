"""A drawing as a matplotlib figure. Make and save it inside `drawing()`."""

from typing import cast

from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from pinchcore.report.flowsheet.shapes import Anchor, Drawing
from pinchcore.report.toolkit.drawing import PIXELS_PER_INCH, POINTS_PER_PIXEL
from pinchcore.report.toolkit.lettering import Alignment, Inscription, Lettering

ALIGNMENTS: dict[Anchor, Alignment] = {"start": "left", "middle": "center", "end": "right"}


def paint_drawing(drawing: Drawing) -> Figure:
    figure = Figure((drawing.width / PIXELS_PER_INCH, drawing.height / PIXELS_PER_INCH))
    inscriptions = [
        Inscription(
            label.x, label.baseline, label.text, ALIGNMENTS[label.anchor], label.size, label.colour, label.is_bold
        )
        for label in drawing.labels
    ]
    figure.add_artist(_Painter(drawing))
    figure.add_artist(Lettering(inscriptions, drawing.height))
    return figure


class _Painter(Artist):
    """It draws straight on the renderer, which spares making an artist for each of a thousand shapes."""

    def __init__(self, drawing: Drawing) -> None:
        super().__init__()
        self._drawing = drawing

    def draw(self, renderer: RendererBase) -> None:
        scale = cast(float, renderer.points_to_pixels(POINTS_PER_PIXEL))
        upwards = Affine2D().translate(0, -self._drawing.height).scale(scale, -scale)
        for shape in self._drawing.shapes:
            pen = renderer.new_gc()
            pen.set_foreground(f"#{shape.stroke}")
            pen.set_linewidth(shape.width * POINTS_PER_PIXEL)
            if shape.is_dashed:
                pen.set_dashes(0, [3 * POINTS_PER_PIXEL, 2 * POINTS_PER_PIXEL])
            if shape.fill:
                outline = Path([*shape.points, shape.points[0]], closed=True)
                renderer.draw_path(pen, outline, upwards, to_rgba(f"#{shape.fill}"))
            else:
                renderer.draw_path(pen, Path(shape.points), upwards)
            pen.restore()
