"""Draws the stored pictures with FreeType and Pillow: pip install freetype-py pillow."""

from pathlib import Path

import freetype
from PIL import Image, ImageChops, ImageDraw

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]


def text(font, size, string, left, baseline, spread=True):
    face = freetype.Face(str(ROOT / font))
    face.set_pixel_sizes(0, size)
    glass = Image.new("1", (128, 64))
    for character in string:
        face.load_char(character, freetype.FT_LOAD_RENDER | freetype.FT_LOAD_TARGET_MONO)
        glyph, bitmap = face.glyph, face.glyph.bitmap
        dots = Image.frombytes("1", (bitmap.width, bitmap.rows), bytes(bitmap.buffer), "raw", "1", bitmap.pitch)
        # embedded-graphics' baseline is the last row of a capital, and FreeType's the edge below it.
        glass.paste(1, (left + glyph.bitmap_left, baseline + 1 - glyph.bitmap_top), dots)
        left += glyph.advance.x >> 6 if spread else 0
    return glass


def image(file, left, top):
    dark = Image.open(ROOT / file).convert("L").point(lambda luma: 255 * (luma < 128), "1")
    glass = Image.new("1", (128, 64))
    glass.paste(1, (left, top), dark)
    return glass


def menu():
    """The first screen of examples/menu/screen.rs, without its fan."""
    font, advance = "examples/rp2040-blocking/assets/DejaVuSansMono.ttf", 6
    # A tight line is as high as its glyphs' ink, and Baseline::Middle is half way down it.
    _, top, _, bottom = text(font, 10, "".join(map(chr, range(32, 127))) + "°", 0, 30, spread=False).getbbox()
    drop = 30 - top - (bottom - top - 1) // 2
    glass = text(font, 10, "Thermostat", 3, 5 + drop)
    for row, (name, value) in enumerate([("Target", "21.5°C"), ("Fan", ""), ("Eco mode", ""), ("Trend", ">")]):
        baseline = 19 + 12 * row + drop
        glass.paste(1, mask=text(font, 10, name, 3, baseline))
        glass.paste(1, mask=text(font, 10, value, 125 - advance * len(value), baseline))
    pen = ImageDraw.Draw(glass)
    pen.line((0, 12, 127, 12), 1)
    pen.rectangle((81, 28, 124, 35), outline=1)
    pen.rectangle((83, 30, 98, 33), 1)
    pen.ellipse((117, 40, 124, 47), 1)
    highlight = Image.new("1", glass.size)
    highlight.paste(1, (0, 14, 128, 26))
    return ImageChops.logical_xor(glass, highlight)


def save(name, glass):
    (HERE / f"{name}.pbm").write_bytes(b"P4\n%d %d\n" % glass.size + glass.tobytes())


save("temperature", text("fonts/DejaVuSans.ttf", 16, "21.5°C", 4, 20))
save("thermometer", image("examples/rp2040-blocking/assets/thermometer.bmp", 48, 16))
save("menu", menu())
assets = "examples/rp2040-embassy/assets"
title = text(f"{assets}/DejaVuSerif.ttf", 14, "Embassy", 32, 36)
save("ball", ImageChops.logical_xor(title, image(f"{assets}/ball.bmp", 0, 0)))
save("clock", image(f"{assets}/clock.bmp", 0, 0).crop((0, 0, 5, 8)))
