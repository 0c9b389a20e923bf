"""Thousands of short texts on one figure, drawn without an artist for each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal, cast

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from pinchcore.report.toolkit.drawing import POINTS_PER_PIXEL

Alignment = Literal["left", "center", "right"]
SHIFTS = {"left": 0.0, "center": 0.5, "right": 1.0}  # the share of a text that lies left of its place
PLAIN_TEXT = re.compile("[ -~°-ÿ…]+")  # letters that need no other font and no shaping
TRACED_SIZE = 200  # points


@dataclass(frozen=True, slots=True)
class Inscription:
    """Lengths are in pixels of a sheet, from the top left."""

    x: float
    baseline: float
    text: str
    alignment: Alignment
    size: float
    colour: str
    is_bold: bool


class Lettering(Artist):
    def __init__(self, inscriptions: Sequence[Inscription], height: float) -> None:
        super().__init__()
        self.inscriptions, self._height = inscriptions, height
        self.set_zorder(10)

    def draw(self, renderer: RendererBase) -> None:
        scale, is_raster = cast(float, renderer.points_to_pixels(POINTS_PER_PIXEL)), isinstance(renderer, RendererAgg)
        for each in self.inscriptions:
            pen, shift = renderer.new_gc(), SHIFTS[each.alignment]
            pen.set_foreground(f"#{each.colour}")
            x, y = each.x * scale, (self._height - each.baseline) * scale
            if is_raster and PLAIN_TEXT.fullmatch(each.text):
                outline, width = _trace_text(each.text, each.is_bold)
                pen.set_linewidth(0)
                pen.set_snap(False)
                transform = Affine2D().translate(-shift * width, 0).scale(each.size * scale)
                renderer.draw_path(pen, outline, transform.translate(x, y), to_rgba(f"#{each.colour}"))
            elif each.text:
                font = FontProperties(size=each.size * POINTS_PER_PIXEL, weight="bold" if each.is_bold else "normal")
                width = renderer.get_text_width_height_descent(each.text, font, ismath=False)[0] if is_raster else 0
                # An SVG takes the anchor from this, so that the text stays in place in whatever font it is shown.
                anchored = Text(x, y, horizontalalignment=each.alignment)
                renderer.draw_text(pen, x - shift * width, each.baseline * scale, each.text, font, 0, mtext=anchored)
            pen.restore()


@lru_cache(maxsize=4096)
def _trace_text(text: str, is_bold: bool) -> tuple[Path, float]:
    """Its outline and width at size 1. Outlines that are kept fill a picture several times faster than set type."""
    outlines, width = [], 0.0
    for letter in text:
        outline, advance = _trace_letter(letter, is_bold)
        outlines.append(Path(np.add(outline.vertices, (width, 0.0)), outline.codes))
        width += advance
    return Path.make_compound_path(*outlines), width


@cache
def _trace_letter(letter: str, is_bold: bool) -> tuple[Path, float]:
    font = get_font(findfont(FontProperties(family="DejaVu Sans", weight="bold" if is_bold else "normal")))
    font.set_size(TRACED_SIZE, 72)
    advance = font.load_char(ord(letter)).linearHoriAdvance / 65536
    vertices, codes = font.get_path()
    return Path(vertices / TRACED_SIZE, codes), advance / TRACED_SIZE
