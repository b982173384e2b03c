"""Cuts the built-in font from DejaVu Sans: outlines for large text, hinted bitmaps for small.

    pip install fonttools freetype-py
    python3 crate/fonts/make.py /usr/share/fonts/truetype/dejavu

The layout of a .strikes file is described in crate/src/scene/text/strikes.rs.
"""

import struct
import sys
from pathlib import Path

import freetype
from fontTools import subset
from fontTools.ttLib import TTFont

FIRST_SIZE, LAST_SIZE = 8, 16
RANGES = [
    (0x20, 0x7E), (0xA0, 0x17F), (0x218, 0x21B),  # Latin
    (0x384, 0x3CE),  # Greek
    (0x400, 0x45F), (0x490, 0x491),  # Cyrillic
]
SIGNS = "ẞ–—‘’‚“”„•…‰‹›€₴₹₺₽№™←↑→↓−≈≠≤≥■●★♥✓✗"


def outlines(source, target):
    options = subset.Options(hinting=False, layout_features=[], notdef_outline=True, name_IDs=[0, 1, 2])
    options.drop_tables += ["GPOS", "GSUB", "GDEF", "MATH", "FFTM"]
    font = TTFont(source, recalcTimestamp=False)
    cutter = subset.Subsetter(options)
    cutter.populate(text=SIGNS, unicodes=[c for first, last in RANGES for c in range(first, last + 1)])
    cutter.subset(font)
    font.save(target)
    return font.getGlyphOrder()


def hinted(face, glyph, size):
    """A glyph as (advance, left, top, width, rows), each row a number with its left pixel highest."""
    face.set_pixel_sizes(0, size)
    face.load_glyph(glyph, freetype.FT_LOAD_RENDER | freetype.FT_LOAD_TARGET_MONO)
    slot, bitmap = face.glyph, face.glyph.bitmap
    data, pitch = bytes(bitmap.buffer), bitmap.pitch
    rows = [int.from_bytes(data[y * pitch:][:pitch], "big") >> (8 * pitch - bitmap.width) for y in range(bitmap.rows)]
    return slot.advance.x >> 6, slot.bitmap_left, slot.bitmap_top, bitmap.width, rows


def strikes(source, names):
    face, full = freetype.Face(str(source)), TTFont(source)
    out = bytearray(struct.pack("<BBH", FIRST_SIZE, LAST_SIZE, len(names)))
    glyphs = [hinted(face, full.getGlyphID(name), size) for size in range(FIRST_SIZE, LAST_SIZE + 1) for name in names]
    for field in range(4):
        out += bytes(glyph[field] & 0xFF for glyph in glyphs)
    out += bytes(len(rows) for *_, rows in glyphs)
    for *_, width, rows in glyphs:
        for byte in range((width + 7) // 8):
            out += bytes((row << 8) >> (width - 8 * byte) & 0xFF for row in rows)
    return out


here, folder = Path(__file__).parent, Path(sys.argv[1])
for name, file in [("regular", "DejaVuSans.ttf"), ("bold", "DejaVuSans-Bold.ttf")]:
    names = outlines(folder / file, here / f"{name}.ttf")
    (here / f"{name}.strikes").write_bytes(strikes(folder / file, names))
