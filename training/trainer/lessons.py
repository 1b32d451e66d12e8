"""The endless mixture of pairs that the network learns from."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from . import pictures as p
from .loss import Batch, collate, lesson
from .pair import Pair
from .photographed import camera_pair, photograph_pair
from .pictures import Array, Dice
from .planting import plant_box, plant_ghosts, plant_things, plant_veil
from .rendered import rendered_pair
from .stock import Stock
from .surfaces import plant_glare, plant_overlay, plant_thaw, plant_tracks, plant_water

BATCH = 4
FRESH, REMEMBERED = 2, 600
"""A pair costs as much to make as to learn from. So a batch has only some new ones, and the rest are recent ones again."""


def random_pair(dice: Dice, stock: Stock) -> Pair:
    kind = dice.random()
    source = rendered_pair if kind < 0.58 else camera_pair if kind < 0.86 else photograph_pair
    pair = source(dice, stock)
    if source is not camera_pair and dice.random() < 0.1:
        plant_tracks(dice, pair)
    elif source is not camera_pair and dice.random() < 0.08:
        plant_thaw(dice, stock, pair)
    if dice.random() < 0.08:
        plant_water(dice, pair)
    for _ in range(2):
        if dice.random() < (0.22 if source is rendered_pair else 0.45):
            plant_things(dice, stock, pair)
    if dice.random() < (0.05 if source is rendered_pair else 0.25):
        plant_ghosts(dice, stock, pair)
    if dice.random() < 0.04:
        plant_veil(dice, pair)
    if dice.random() < 0.05:
        plant_glare(dice, pair)
    if dice.random() < 0.06:
        plant_overlay(dice, pair)
    if dice.random() < 0.04:
        plant_box(dice, pair)
    if dice.random() < 0.5:
        for name in ("frame", "reflectance", "light", "things", "change", "attached", "unsettled", "unknown"):
            setattr(pair, name, np.ascontiguousarray(getattr(pair, name)[:, ::-1]))
    return pair


def turnover(dice: Dice, pair: Pair) -> Array:
    """What a job's sample might have said of how often each place changes: often where things gather, but by no means always."""
    share = np.zeros((p.SIDE, p.SIDE), np.float32)
    if dice.random() < 0.2:
        return share
    if dice.random() < 0.9:
        share = p.dilate(pair.unsettled, int(dice.integers(1, 8))) * dice.uniform(0.2, 0.9)
    if dice.random() < 0.6:
        around = p.dilate(p.moved(pair.things, *dice.normal(0, 5, 2)), int(dice.integers(6, 30)))
        share = np.maximum(share, around * dice.uniform(0.05, 0.5))
    if dice.random() < 0.35:
        share = np.maximum(share, p.ramp(p.clouds(dice), dice.uniform(-1, 1), 1.5) * p.log_uniform(dice, 0.05, 0.5))
    return np.asarray(np.clip(p.box(share, 2) * (1 + 0.25 * p.noise(dice, 14)), 0, 1))


def batches(dice: Dice, stock: Stock) -> Iterator[Batch]:
    recent: list[list[Array]] = []
    while True:
        pairs = [random_pair(dice, stock) for _ in range(FRESH if len(recent) > 100 else BATCH)]
        fresh = [lesson(pair, turnover(dice, pair)) for pair in pairs]
        yield collate(fresh + [recent[dice.integers(len(recent))] for _ in range(BATCH - len(fresh))])
        recent = recent[-REMEMBERED:] + fresh
