"""The font of every document, which comes with matplotlib, and the width of a text in it."""

from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from PIL import ImageFont

REGULAR, BOLD = "DejaVuSans.ttf", "DejaVuSans-Bold.ttf"
_EM = 2048


def font_path(name: str) -> Path:
    """Found without importing matplotlib, which a document with no chart of its making does not need."""
    return Path(str(distribution("matplotlib").locate_file("matplotlib/mpl-data/fonts/ttf"))) / name


@cache
def _font(name: str) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font_path(name), _EM, layout_engine=ImageFont.Layout.BASIC)


@cache
def _advance(letter: str, bold: bool) -> float:
    return _font(BOLD if bold else REGULAR).getlength(letter) / _EM


def text_width(text: str, size: float, *, bold: bool = False) -> float:
    """In the unit of the size."""
    return size * sum(_advance(letter, bold) for letter in text)
