"""Writes the pictures that the benchmarks read into the folder BENCH_FILES."""
import os
from pathlib import Path

import numpy as np
from PIL import Image

ROOT = Path(__file__).parent.parent
ORIENTATION = 0x0112

folder = Path(os.environ["BENCH_FILES"])
folder.mkdir(parents=True, exist_ok=True)
photo = Image.open(ROOT / "www/src/editor/coffee.png").convert("RGB")
for width, height in (648, 480), (800, 480), (960, 640):
    photo.resize((width, height)).save(folder / f"{width}x{height}.bmp")

# As a phone saves it: on its side and in Display P3, with grain that makes the file 3 MB.
grain = np.random.default_rng(1).integers(-6, 7, (3000, 4000, 1))
large = (np.asarray(photo.resize((4000, 3000))) + grain).clip(0, 255).astype(np.uint8)
exif = Image.Exif()
exif[ORIENTATION] = 6
p3 = Image.open(ROOT / "crate/tests/picture/files/profile-p3.jpg").info["icc_profile"]
Image.fromarray(large).save(folder / "phone.jpg", quality=92, exif=exif, icc_profile=p3)
