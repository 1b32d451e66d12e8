"""The material that pairs are made from: rendered towns, real cameras, photographs and cut-out things."""

from __future__ import annotations

import csv
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from scipy import ndimage

from .pictures import SIDE, Array, Dice, blur, box, dilate, opponent_of_codes, ramp, window

WIDTHS = (480, 640, 900)
"""At which real pictures are kept. The grids of real jobs have 400 to 800 cells across."""

SPOT, BUSY = 0.3, 0.02
"""In log light, the least contrast of a thing; and the share of the time for which things cover a busy place."""


@dataclass(frozen=True)
class Subsequence:
    """Registered frames of a real camera and their reflectance, in codes."""

    reflectance: Array
    frames: list[Array]
    sky: Array
    levels: list[Array]
    """For each frame, quantiles of its difference from the reflectance: the median, and the sunlit part."""
    busy: Array
    """1 where things come and go, so that a difference there may be light or not."""


@dataclass(frozen=True)
class Stock:
    towns: list[Array]
    cameras: list[list[Subsequence]]
    photographs: list[Array]
    cutouts: list[tuple[Array, Array]]
    """Real frames in codes, and where their things are."""

    def patch(self, dice: Dice) -> Array:
        """A random piece of a photograph or of a real scene, in codes."""
        if dice.random() < 0.5:
            picture = self.photographs[dice.integers(len(self.photographs))]
        else:
            camera = self.cameras[dice.integers(len(self.cameras))]
            subsequence = camera[dice.integers(len(camera))]
            below_sky = min(int(subsequence.sky.mean(axis=1).sum()), len(subsequence.sky) - SIDE)
            picture = subsequence.reflectance[below_sky:]
        piece = picture[window(dice, *picture.shape[:2])]
        return np.ascontiguousarray(np.rot90(piece, int(dice.integers(4))))

    def texture(self, dice: Dice) -> Array:
        """The same in log brightness, warmth and tint, about its mean."""
        logs = opponent_of_codes(self.patch(dice))
        return np.asarray(cv2.subtract(logs, cv2.mean(logs)))


def read_town(path: Path) -> Array:
    """The layers that TownLayers describes."""
    shape = tuple(np.fromfile(path, np.int32, 3))
    return np.asarray(np.memmap(path, np.float16, "r", offset=12, shape=shape))


def read_picture(path: Path, width: int) -> Array:
    picture = cv2.imread(str(path))
    if picture is None:
        raise SystemExit(f"{path}: not a readable picture")
    size = width, max(SIDE, round(width * picture.shape[0] / picture.shape[1]))
    return np.ascontiguousarray(cv2.resize(picture, size, interpolation=cv2.INTER_AREA)[..., ::-1])


def read_photographs(folder: Path) -> list[Array]:
    return [read_picture(path, width) for path in sorted(folder.glob("*.jpg")) for width in (420, 800, 1500)]


def read_camera(results: Path) -> list[Subsequence]:
    """From the output folder of a run that made the `registered` product."""
    rows = _rows(results)
    subsequences = []
    for name in sorted({row["reflectance"] for row in rows}):
        for width in WIDTHS:
            # The rim is left out, since a shaken camera does not always show it and prints its clock there.
            def read(path: str, width: int = width) -> Array:
                picture = read_picture(results / path, width)
                return picture[len(picture) // 16 : -len(picture) // 9, width // 25 : -width // 25]

            reflectance = read(name)
            frames = [read(row["registered"]) for row in rows if row["reflectance"] == name]
            logs = opponent_of_codes(reflectance)
            sky = _sky(logs[..., 0])
            ground = sky[::4, ::4] < 0.5
            differences = [(opponent_of_codes(frame[::4, ::4]) - logs[::4, ::4])[ground] for frame in frames]
            levels = [np.quantile(each, [0.5, 0.75], axis=0).astype(np.float32) for each in differences]
            subsequences.append(Subsequence(reflectance, frames, sky, levels, _busy(logs, frames) * (1 - sky)))
    return subsequences


def read_cutouts(results: Path) -> list[tuple[Array, Array]]:
    """Things in a camera's frames, with their own short shadows: whatever differs strongly from the emptiest overcast frame."""
    rows = _rows(results)
    frames = [read_picture(results / row["registered"], 640) for row in rows]
    logs = [opponent_of_codes(frame) for frame in frames]
    overcast = [own for own, row in zip(logs, rows) if float(row["shadow_share"]) == 0]
    empty = min(overcast, key=lambda each: float(np.abs(each - blur(each, 4))[..., 0].mean() / np.std(each[..., 0]) ** 0.3))
    cutouts = []
    for frame, own in zip(frames, logs):
        difference = own - empty
        slow = ndimage.median_filter(difference[::8, ::8], (17, 17, 1))
        difference = blur(difference - cv2.resize(slow, own.shape[1::-1]), 0.7)
        distance = np.linalg.norm(difference, axis=2)
        solid = ndimage.binary_fill_holes(ndimage.binary_closing(distance > 0.65, iterations=2))
        labels, count = ndimage.label(ndimage.binary_opening(solid, iterations=4))

        # A tree's shadow has no glints, and a patch of low sun has no dark windows.
        def share(where: Array, labels: Array = labels, count: int = count) -> Array:
            return np.asarray(ndimage.mean(where, labels, np.arange(count + 1)))

        strong = (share(difference[..., 0] > 0.4) > 0.02) & (share(difference[..., 0] < -0.7) > 0.1)
        things = strong[labels] & (labels > 0)
        if things.mean() > 0.008:
            cutouts.append((frame, blur(things.astype(np.float32), 0.6)))
    return cutouts


def _rows(results: Path) -> list[dict[str, str]]:
    with (results / "frames.csv").open(newline="", encoding="utf-8-sig") as file:
        return [row for row in csv.DictReader(file) if row["status"] == "ok"]


def _busy(reflectance: Array, frames: list[Array]) -> Array:
    """Where small spots appear even in the dullest frames, which have no shadows to explain them."""

    def spots(frame: Array) -> Array:
        difference = blur(opponent_of_codes(frame) - reflectance, 0.8)
        return np.asarray(np.linalg.norm(difference - cv2.medianBlur(box(difference, 3), 5), axis=2))

    dullest = sorted(map(spots, frames), key=lambda each: float(each.mean()))[: max(3, len(frames) // 4)]
    contrast = box(np.abs(reflectance[..., 0] - box(reflectance[..., 0], 1)), 1)
    share = np.mean([each > SPOT + contrast for each in dullest], axis=0, dtype=np.float32)
    return dilate((box(share, 3) > BUSY).astype(np.float32), 4)


def _sky(brightness: Array) -> Array:
    """What is smooth and bright in a reflectance, and reaches its top."""
    smooth = box(np.abs(brightness - box(brightness, 1)), 1) < 0.02
    open_sky = ndimage.binary_opening(smooth & (brightness > np.median(brightness) + 0.8), iterations=2)
    labels, _ = ndimage.label(open_sky)
    sky = np.isin(labels, labels[4][labels[4] > 0]).astype(np.float32)
    sky[:5] = sky[5]
    return ramp(blur(dilate(sky, 2), 1), 0.3, 0.7) if sky.mean() > 0.05 else np.zeros_like(sky)
