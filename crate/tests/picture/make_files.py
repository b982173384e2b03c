#!/usr/bin/env python3
"""Writes files/, a tiny picture in every kind of file, and expected.ppm, what Pillow and LittleCMS
make of each, stacked in the order of their names.

Needs Pillow, ImageMagick's convert and libjpeg-turbo's cjpeg. The tests use only its output.
"""
import io
import itertools
import os
import struct
import subprocess
from pathlib import Path

from PIL import Image, ImageCms, ImageOps

WIDTH, HEIGHT = 21, 13
D50 = (0.9642, 1.0, 0.8249)


def fixed(*values):
    return b"".join(struct.pack(">i", round(value * 65536)) for value in values)


def samples(values, width):
    return b"".join(round(min(max(value, 0), 1) * (256**width - 1)).to_bytes(width, "big") for value in values)


def profile(space, connection, tags, version=2, kind=b"mntr"):
    tags = {b"wtpt": b"XYZ \0\0\0\0" + fixed(*D50), **tags}
    table, data = struct.pack(">I", len(tags)), b""
    start = 132 + 12 * len(tags)
    for name, tag in tags.items():
        table += name + struct.pack(">II", start + len(data), len(tag))
        data += tag + bytes(-len(tag) % 4)
    header = struct.pack(">I4xB3x4s4s4s12x4s28x", start + len(data), version, kind, space, connection, b"acsp")
    return (header + fixed(*D50)).ljust(128, b"\0") + table + data


def gamma(exponent):
    return b"curv\0\0\0\0" + struct.pack(">IH2x", 1, round(exponent * 256))


def matrix_profile(primaries, curve):
    tags = {name + b"XYZ": b"XYZ \0\0\0\0" + fixed(*xyz) for name, xyz in zip((b"r", b"g", b"b"), primaries)}
    return profile(b"RGB ", b"XYZ ", tags | {name: curve for name in (b"rTRC", b"gTRC", b"bTRC")})


def made_up_lab(r, g, b):
    """An encoded CIELAB that is linear in the channels, so that all interpolations agree."""
    return 0.3 * r + 0.6 * g + 0.1 * b, (128 + 45 * (r - g)) / 255, (128 + 25 * (r + g) - 50 * b) / 255


def grid(channels, width, scale=1.0):
    def lab(node):
        if channels == 3:
            return made_up_lab(*node)
        return made_up_lab(*(1 - 0.5 * ink - 0.4 * node[3] for ink in node[:3]))

    return samples((value * scale for node in itertools.product((0, 0.5, 1), repeat=channels) for value in lab(node)), width)


def fixed_table(channels, width):
    length = 256 if width == 1 else 5
    ramp = lambda exponent: samples(((i / (length - 1)) ** exponent for i in range(length)), width)
    head = b"mft%d\0\0\0\0" % width + bytes([channels, 3, 3, 0]) + fixed(1, 0, 0, 0, 1, 0, 0, 0, 1)
    lengths, scale = (b"", 1.0) if width == 1 else (struct.pack(">HH", length, length), 65280 / 65535)
    return head + lengths + ramp(0.9) * channels + grid(channels, width, scale) + ramp(1) * 3


def staged_table():
    parts = [gamma(1) * 3, fixed(0.9, 0, 0, 0, 1, 0, 0, 0, 1, 0.035, 0, 0), gamma(1) * 3,
             bytes([3, 3, 3] + [0] * 13 + [2, 0, 0, 0]) + grid(3, 2) + b"\0\0", gamma(1.2) * 3]
    offsets = itertools.accumulate((len(part) for part in parts[:-1]), initial=32)
    return b"mAB \0\0\0\0\3\3\0\0" + struct.pack(">5I", *offsets) + b"".join(parts)


SRGB_CURVE = b"para\0\0\0\0\0\3\0\0" + fixed(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045)
P3 = matrix_profile([(0.5151, 0.2412, -0.0011), (0.2920, 0.6922, 0.0419), (0.1571, 0.0666, 0.7841)], SRGB_CURVE)
ADOBE = matrix_profile([(0.6097, 0.3111, 0.0195), (0.2053, 0.6257, 0.0609), (0.1492, 0.0632, 0.7446)], gamma(2.2))
SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB"))


def colour_at(x, y):
    if x < 4 and y < 3:
        return [(255, 0, 0), (0, 0, 0), (255, 255, 255)][y]
    return 40 + x * 10, 30 + y * 17, 220 - x * 4 - y * 6


def write_files():
    source = Image.new("RGB", (WIDTH, HEIGHT))
    source.putdata([colour_at(x, y) for y in range(HEIGHT) for x in range(WIDTH)])
    grey, cmyk, clear = source.convert("L"), source.convert("CMYK"), source.copy()
    cmyk.paste((20, 60, 10, 150), (12, 0, WIDTH, 8))
    clear.putalpha(Image.linear_gradient("L").resize(source.size))

    def through(command, picture=source, kind="PNG"):
        picture.save(file := io.BytesIO(), kind)
        subprocess.run(command, shell=True, check=True, input=file.getvalue())

    def convert(options, name, picture=source):
        through(f"convert - -strip {options} {name}", picture)

    source.save("rgb.png")
    source.convert("1").save("grey1.png")
    clear.save("rgba.png")
    clear.convert("LA").save("grey-alpha.png")
    clear.quantize(16).save("palette-alpha.png", bits=4)
    source.save("colour-key.png", transparency=(0, 0, 0))
    for depth in (2, 4):
        convert(f"-depth {depth} pgm:- | convert - -strip", f"grey{depth}.png", grey)
    convert("-define png:bit-depth=16 -define png:color-type=0", "grey16.png", grey)
    convert("-interlace PNG", "PNG48:rgb16-interlaced.png")
    convert("", "PNG64:rgba16.png", clear)
    source.save("animated.png", save_all=True, append_images=[ImageOps.invert(source)])

    source.save("baseline.jpg", optimize=True)
    source.save("progressive.jpg", progressive=True)
    source.save("restarts.jpg", restart_marker_blocks=1, subsampling=0, optimize=True)
    source.save("rgb.jpg", keep_rgb=True, optimize=True)
    grey.save("grey.jpg", optimize=True)
    cmyk.save("cmyk.jpg", optimize=True)
    convert("-colorspace CMYK", "ycck.jpg")
    scans = "cjpeg -optimize -sample 2x1 -scans $script -outfile separate-scans.jpg"
    through(f"script=$(mktemp); echo '0;1;2;' > $script; {scans}; rm $script", kind="PPM")
    stored = Image.Transpose
    turns = [stored.FLIP_LEFT_RIGHT, stored.ROTATE_180, stored.FLIP_TOP_BOTTOM, stored.TRANSPOSE,
             stored.ROTATE_90, stored.TRANSVERSE, stored.ROTATE_270]
    for orientation, turn in enumerate(turns, 2):
        exif = Image.Exif()
        exif[0x0112] = orientation
        for kind in ("jpg", "png", "webp") if orientation == 6 else ("jpg",):
            source.transpose(turn).save(f"orientation{orientation}.{kind}", exif=exif, subsampling=0, optimize=True)

    source.save("rgb.bmp")
    source.convert("1").save("mono.bmp")
    convert("", "BMP2:os2.bmp")
    convert("-colors 40 -compress RLE", "BMP3:rle.bmp")
    convert("", "alpha.bmp", clear)
    source.quantize(16).save("interlaced.gif", transparency=3)
    source.quantize(16).save("animated.gif", save_all=True, append_images=[ImageOps.invert(source).quantize(4)])
    source.save("lossy.webp")
    clear.save("lossless-alpha.webp", lossless=True)
    source.save("animated.webp", lossless=True, save_all=True, append_images=[ImageOps.invert(source)])

    source.save("profile-srgb.png", icc_profile=SRGB.tobytes())
    source.save("profile-p3.jpg", icc_profile=P3, subsampling=0, optimize=True)
    clear.save("profile-adobe-alpha.png", icc_profile=ADOBE)
    source.save("profile-adobe.webp", icc_profile=ADOBE, lossless=True)
    grey.save("profile-grey.png", icc_profile=profile(b"GRAY", b"XYZ ", {b"kTRC": gamma(1.8)}))
    source.save("profile-table8.png", icc_profile=profile(b"RGB ", b"Lab ", {b"A2B0": fixed_table(3, 1)}, kind=b"scnr"))
    source.save("profile-staged.png", icc_profile=profile(b"RGB ", b"Lab ", {b"A2B0": staged_table()}, 4, b"spac"))
    cmyk.save("profile-cmyk.jpg", optimize=True, icc_profile=profile(b"CMYK", b"Lab ", {b"A2B0": fixed_table(4, 2)}, kind=b"prtr"))


def shown(path):
    picture = Image.open(path)
    embedded = picture.info.get("icc_profile")
    picture = ImageOps.exif_transpose(picture)
    if picture.mode.startswith("I"):
        picture = picture.point(lambda value: value / 257 + 0.5).convert("L")
    if embedded:
        exact = ImageCms.Flags.NOOPTIMIZE
        mode = "RGBA" if picture.mode == "RGBA" else "RGB"
        picture = ImageCms.profileToProfile(picture, io.BytesIO(embedded), SRGB, outputMode=mode, flags=exact)
    return Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture.convert("RGBA")).convert("RGB")


if __name__ == "__main__":
    os.chdir(Path(__file__).parent / "files")
    write_files()
    names = sorted(os.listdir())
    sheet = Image.new("RGB", (WIDTH, HEIGHT * len(names)))
    for index, name in enumerate(names):
        sheet.paste(shown(name), (0, HEIGHT * index))
    sheet.save("../expected.ppm")
