#!/usr/bin/env python3
"""Compares `monolcd font` with FreeType's monochrome rendering, at each size from 8 to 16 px.

    benches/hinting.py MONOLCD FONT...

It takes the 94 visible ASCII glyphs, or an icon font's first 94 icons, and needs freetype-py from
PyPI. The last column is against FreeType with two of its own settings changed: curves at full
precision, which it drops for the glyphs that it hints automatically, and dropout control on where
the font leaves it off.
"""
import subprocess
import sys
import tempfile
from pathlib import Path

import freetype

IGNORE_DROPOUTS, SMART_DROPOUTS, HIGH_PRECISION = 0x8, 0x10, 0x100


def ours(monolcd, path, size, codes):
    """Each glyph's lit dots and advance."""
    with tempfile.TemporaryDirectory() as folder:
        bdf = Path(folder, "font.bdf")
        options = ["--size", str(size), "--range", ",".join(map(str, codes)), "-o", bdf]
        subprocess.run([monolcd, "font", path, *options], check=True, capture_output=True)
        parts = bdf.read_text().split("\nENCODING ")[1:]
    glyphs = {}
    for part in parts:
        code, _, advance, box, _, *rows = part.split("\n")
        width, height, left, bottom = map(int, box.split()[1:])
        bits = [f"{int(row, 16):0{4 * len(row)}b}" for row in rows[:height]]
        places = ((x, y) for y in range(height) for x in range(width) if bits[y][x] == "1")
        lit = {(left + x, bottom + height - y) for x, y in places}
        glyphs[int(code)] = lit, int(advance.split()[1])
    return glyphs


def theirs(face, code, like_ours):
    face.load_char(chr(code), freetype.FT_LOAD_TARGET_MONO)
    glyph = face.glyph
    outline = glyph._FT_GlyphSlot.contents.outline
    if like_ours:
        if outline.flags & IGNORE_DROPOUTS:
            outline.flags ^= IGNORE_DROPOUTS | SMART_DROPOUTS
        outline.flags |= HIGH_PRECISION
    glyph.render(freetype.FT_RENDER_MODE_MONO)
    bitmap, bits = glyph.bitmap, glyph.bitmap.buffer
    places = ((x, y) for y in range(bitmap.rows) for x in range(bitmap.width))
    places = ((x, y) for x, y in places if bits[y * bitmap.pitch + x // 8] << x % 8 & 0x80)
    return {(glyph.bitmap_left + x, glyph.bitmap_top - y) for x, y in places}, glyph.advance.x >> 6


monolcd, *paths = sys.argv[1:]
print("font\tglyphs\tidentical\twith_like_settings")
for path in paths:
    face = freetype.Face(path)
    icons = [code for code, _ in face.get_chars() if 0xE000 <= code < 0xF900]
    codes = icons[:94] if len(icons) > 300 else range(0x21, 0x7F)
    total, identical = 0, [0, 0]
    for size in range(8, 17):
        face.set_pixel_sizes(0, size)
        glyphs = ours(monolcd, path, size, codes)
        total += len(codes)
        for like_ours in False, True:
            identical[like_ours] += sum(glyphs.get(c) == theirs(face, c, like_ours) for c in codes)
    print(Path(path).name, total, *identical, sep="\t")
