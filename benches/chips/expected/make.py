"""Draws the stored pictures with FreeType and Pillow: pip install freetype-py pillow."""

from pathlib import Path

import freetype
from PIL import Image, ImageChops

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]


def text(font, size, string, left, baseline):
    face = freetype.Face(str(ROOT / font))
    face.set_pixel_sizes(0, size)
    glass = Image.new("1", (128, 64))
    for character in string:
        face.load_char(character, freetype.FT_LOAD_RENDER | freetype.FT_LOAD_TARGET_MONO)
        glyph, bitmap = face.glyph, face.glyph.bitmap
        dots = Image.frombytes("1", (bitmap.width, bitmap.rows), bytes(bitmap.buffer), "raw", "1", bitmap.pitch)
        # embedded-graphics' baseline is the last row of a capital, and FreeType's the edge below it.
        glass.paste(1, (left + glyph.bitmap_left, baseline + 1 - glyph.bitmap_top), dots)
        left += glyph.advance.x >> 6
    return glass


def image(file, left, top):
    dark = Image.open(ROOT / file).convert("L").point(lambda luma: 255 * (luma < 128), "1")
    glass = Image.new("1", (128, 64))
    glass.paste(1, (left, top), dark)
    return glass


def save(name, glass):
    (HERE / f"{name}.pbm").write_bytes(b"P4\n128 64\n" + glass.tobytes())


save("temperature", text("fonts/DejaVuSans.ttf", 16, "21.5°C", 4, 20))
