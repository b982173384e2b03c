"""Prints the mean score of each ditherer over the reference photos, or over the photos named as arguments."""
import os
import sys
from functools import partial
from pathlib import Path
from statistics import mean

from PIL import Image, ImageOps

import ditherers

REFERENCE = Path(os.environ["INKWIRE_REFERENCE"])
sys.path.append(str(REFERENCE / "tools"))
from score import score

METHODS = "best floyd-steinberg burkes stucki sierra jarvis atkinson blue-noise bayer".split()
ROWS = {f"Inkwire `{name}`": partial(ditherers.inkwire, dither=name) for name in METHODS} | {
    "epaper-dithering, direct binary search": ditherers.direct_binary_search,
    "dithering, linear serpentine Floyd-Steinberg": ditherers.linear_floyd_steinberg,
    "Pillow": ditherers.pillow,
}

paths = sys.argv[1:] or sorted((REFERENCE / "pictures").glob("*.png"))
photos = [ImageOps.fit(Image.open(path).convert("RGB"), (648, 480), Image.Resampling.LANCZOS) for path in paths]
print(f"\n| Mean score of {len(photos)} photos | B/W | B/W/R |\n|---|---|---|")
for name, dither in ROWS.items():
    bw, bwr = (mean(score(kind, photo, dither(photo, kind)) for photo in photos) for kind in ("bw", "bwr"))
    print(f"| {name} | {bw:.2f} | {bwr:.2f} |", flush=True)
