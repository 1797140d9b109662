#!/usr/bin/env python3
"""Cuts the stand-in for the ST7920's ROMs out of Unifont. Needs Pillow.

Usage: make-st7920.py unifont.otf
"""

import sys
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

FONT = ImageFont.truetype(sys.argv[1], 16, layout_engine=ImageFont.Layout.BASIC)
HALF_WIDTH = " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼" + bytes(range(0x20, 0x7F)).decode() + "⌂"


def rows(character, width):
    image = Image.new("1", (width, 16))
    left = (width - int(FONT.getlength(character))) // 2
    ImageDraw.Draw(image).text((left, 14), character, font=FONT, fill=1, anchor="ls")
    return image.tobytes()


def characters(encoding, codes):
    decoded = (code.to_bytes(2, "big").decode(encoding, "replace") for code in codes)
    return {c for c in decoded if len(c) == 1 and c < "\ufffd" and not "\ue000" <= c <= "\uf8ff"}


big5 = range(0xA140, 0xD760)
gb2312 = [code for code in range(0xA1A0, 0xF800) if code & 0xFF >= 0xA0]
full_width = characters("cp950", big5) | characters("big5hkscs", big5) | characters("gbk", gb2312)

here = Path(__file__).parent
(here / "st7920-half-width.bin").write_bytes(b"".join(rows(c, 8) for c in HALF_WIDTH))
(here / "st7920-full-width.bin").write_bytes(
    b"".join(ord(c).to_bytes(2, "big") + rows(c, 16) for c in sorted(full_width))
)
