"""Prints how long Inkwire and its peers take for the same jobs, and whether each target is met.

A time is the shortest of several runs, since other work on the machine can only add to it.
"""
import json
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image

import ditherers

BENCH = Path(__file__).parent
PHOTO = Image.open(BENCH.parent / "www/src/editor/coffee.png").convert("RGB")
NAMES = {"bw": "B/W", "bwr": "B/W/R"}


def shortest_ms(runs, *jobs):
    """The jobs take turns, so that they meet the same conditions."""

    def once(job):
        start = time.perf_counter()
        job()
        return (time.perf_counter() - start) * 1000

    return [min(times) for times in zip(*([once(job) for job in jobs] for _ in range(runs)))]


def report(job, ours, peer, theirs, most_ms):
    against = f"{theirs:.1f} ms, {peer}" if peer else ""
    verdict = "met" if ours <= most_ms else "MISSED"
    print(f"| {job} | {ours:.1f} ms | {against} | {most_ms:.1f} ms, {verdict} |", flush=True)


def in_chromium(folder):
    PHOTO.resize((648, 480)).save(folder / "photo.bmp")
    # Grain gives the file the 3 MB of a phone's.
    grain = np.random.default_rng(1).integers(-6, 7, (3000, 4000, 1))
    large = (np.asarray(PHOTO.resize((4000, 3000))) + grain).clip(0, 255).astype(np.uint8)
    exif = Image.Exif()
    exif[0x0112] = 6
    p3 = Image.open(BENCH.parent / "crate/tests/picture/files/profile-p3.jpg").info["icc_profile"]
    Image.fromarray(large).save(folder / "large.jpg", quality=92, exif=exif, icc_profile=p3)
    return json.loads(subprocess.run(["node", BENCH / "wasm.js", folder], check=True, stdout=subprocess.PIPE).stdout)


def time_dithers(wasm):
    photo = PHOTO.resize((648, 480))
    for kind, name in NAMES.items():
        [pillow] = shortest_ms(200, lambda: ditherers.pillow(photo, kind))
        report(f"Default dither in wasm, {name}", wasm[kind]["default"], "Pillow", pillow, pillow)
    for kind, name in NAMES.items():
        ours, peer = shortest_ms(
            2, lambda: ditherers.inkwire(photo, kind, "best"), lambda: ditherers.direct_binary_search(photo, kind)
        )
        report(f"`best`, whole process, {name}", ours, "epaper-dithering", peer, peer / 5)
        report(f"`best` in wasm, {name}", wasm[kind]["best"], "epaper-dithering", peer, peer / 5)


def time_command(folder, panel, size, kind, allowance):
    source, output = folder / "in.bmp", folder / "out.bin"
    PHOTO.resize(size).save(source)
    ours, pillow = shortest_ms(
        100,
        lambda: ditherers.encode(source, output, panel),
        lambda: output.write_bytes(ditherers.pillow(Image.open(source), kind).tobytes()),
    )
    job = f"`inkwire encode`, {size[0]}x{size[1]} {NAMES[kind]}, BMP to `bin`"
    report(job, ours, "Pillow, already running", pillow, allowance * pillow)


with tempfile.TemporaryDirectory() as temporary:
    wasm = in_chromium(Path(temporary))
    print("\n| Job | Inkwire | Peer | Target |\n|---|---|---|---|")
    time_dithers(wasm)
    time_command(Path(temporary), "js1020hn01", (960, 640), "bwr", 1)
    time_command(Path(temporary), "gdeq0426t82", (800, 480), "bw", 2)
    report("Sharpen, tone and dither in wasm, 960x640 B/W/R", wasm["slider"], None, None, 50)
    report("12-megapixel JPEG, turned and in Display P3, to that frame in wasm", wasm["large"], None, None, 1000)
