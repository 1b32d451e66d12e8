"""Plants what differs from the reflectance and is neither a thing nor a shadow: water, trodden sand, snow, glare and a camera's overlay."""

from __future__ import annotations

import cv2
import numpy as np

from . import pictures as p
from .pair import Pair
from .pictures import SIDE, Array, Dice
from .stock import Stock


def plant_water(dice: Dice, pair: Pair) -> None:
    """Waves, surf and glitter, over a reflectance in which they have averaged out. Like the sky, water gets no light."""
    rows, columns = np.mgrid[:SIDE, :SIDE].astype(np.float32) / SIDE - 0.5
    turn = dice.normal(0, 0.5)
    offshore = dice.uniform(-0.3, 0.7) - rows * np.cos(turn) - columns * np.sin(turn) + 0.05 * p.clouds(dice)
    usual_water = p.ramp(offshore, 0, dice.uniform(0.005, 0.1))
    water = p.ramp(offshore + dice.normal(0, 0.03), 0, dice.uniform(0.005, 0.05))

    colour = p.vector(dice.uniform(-2.8, -0.8), dice.uniform(-1.2, 0.1), dice.uniform(0, 0.2))
    usual = p.shifted(p.scaled(p.spread(_streaks(dice)), p.vector(dice.uniform(0, 0.1), 0.02, 0)), colour)
    weather = p.vector(dice.normal(0, 0.5), dice.normal(0, 0.3), dice.normal(0, 0.06))
    swell = _streaks(dice) * p.log_uniform(dice, 0.03, 0.4) + p.clouds(dice) * dice.uniform(0, 0.25)
    surface = p.shifted(p.scaled(p.spread(swell), p.vector(1, dice.uniform(0, 0.4), 0)), colour + weather)
    foam = p.ramp(_streaks(dice) + p.noise(dice, 3) - 4 * np.abs(offshore), dice.uniform(-0.3, 2), 2.5)
    surface = p.mix(surface, p.shifted(0 * surface, p.vector(dice.uniform(-0.7, 0) - pair.exposure, 0, 0)), foam)
    surface[..., 0] = np.minimum(surface[..., 0], -pair.exposure)

    pair.frame, pair.reflectance = p.mix(pair.frame, surface, water), p.mix(pair.reflectance, usual, usual_water)
    _cover(pair, np.maximum(water, usual_water))


def plant_tracks(dice: Dice, pair: Pair) -> None:
    """Sand or snow, trodden anew for each frame. Shadows on it are light, and its grain is not."""
    where = p.ramp(p.clouds(dice) + dice.uniform(0, 2), 0, 0.3) * (1 - pair.change)
    snow, sand = p.vector(dice.uniform(-1.3, -0.5), dice.normal(-0.05, 0.08), 0), p.vector(dice.uniform(-1.8, -0.8), dice.uniform(0.2, 0.7), 0)
    colour = snow if dice.random() < 0.4 else sand
    plain = p.shifted(p.scaled(p.spread(p.clouds(dice)), p.vector(0.06, 0.02, 0)), colour)
    grain = p.noise(dice, int(dice.integers(50, 150))) * p.log_uniform(dice, 0.02, 0.25) + _streaks(dice) * dice.uniform(0, 0.08)
    light = p.blur(pair.light, 0.8)
    trodden = plain + light + p.scaled(p.spread(grain), p.vector(1, 0.15, 0))
    trodden[..., 0] = np.minimum(trodden[..., 0], -pair.exposure)
    pair.frame, pair.reflectance = p.mix(pair.frame, trodden, where), p.mix(pair.reflectance, plain, where)
    pair.light = p.mix(pair.light, light, where)


def plant_thaw(dice: Dice, stock: Stock, pair: Pair) -> None:
    """Patches of snow on rough, dark ground, which reach further in one picture than in the other. Bare ground is no shadow."""
    field = p.ramp(p.clouds(dice) + dice.uniform(0.3, 2.5), 0, 0.2) * (1 - pair.change)
    level = dice.uniform(-2.2, -0.6)
    snow = p.shifted(p.scaled(p.spread(p.clouds(dice)), p.vector(dice.uniform(0.02, 0.15), 0.02, 0)), p.vector(level, dice.normal(-0.1, 0.1), 0))
    litter = p.scaled(stock.texture(dice), p.vector(dice.uniform(0.2, 0.8), 0.2, 0.2))
    litter += p.scaled(p.spread(p.noise(dice, int(dice.integers(40, 130)))), p.vector(dice.uniform(0.15, 0.6), 0.08, 0))
    bare = p.shifted(litter, p.vector(level - dice.uniform(0.7, 2.6), dice.uniform(0.1, 1), dice.uniform(-0.06, 0.2)))
    depth = p.clouds(dice) + 0.12 * p.noise(dice, 40)
    today, usually = (p.ramp(depth + dice.normal(0.3, 1.1), 0, rim) for rim in (0.06, p.log_uniform(dice, 0.06, 0.8)))
    changed = p.ramp(np.abs(today - usually), 0.1, 0.4) * field

    # The exposure is taken from the whole ground, and so it makes up for some of what has thawed or fallen.
    misjudged = p.vector(float(np.mean((usually - today) * field)) * dice.uniform(0, 1), 0, 0)
    light = p.mix(p.blur(pair.light, 0.8), p.blur(pair.light, 3), changed)
    frame = p.mix(bare, snow, today) + light
    frame[..., 0] = np.minimum(frame[..., 0], -pair.exposure)
    pair.frame = p.shifted(p.mix(pair.frame, frame, field), misjudged)
    pair.reflectance = p.mix(pair.reflectance, p.mix(p.blur(bare, dice.uniform(0.4, 1.2)), snow, usually), field)
    pair.light = p.shifted(p.mix(pair.light, light, field), misjudged)
    pair.exposure -= float(misjudged[0])
    pair.change, pair.unsettled = np.maximum(pair.change, changed), np.maximum(pair.unsettled, changed)


def plant_glare(dice: Dice, pair: Pair) -> None:
    """The sun's bloom in the lens, which adds light. Only its smooth part can be taken out, and only where the scene shows through."""
    rows, columns = np.mgrid[:SIDE, :SIDE].astype(np.float32)
    distance = np.hypot(columns - dice.uniform(-40, SIDE + 40), rows - dice.uniform(-60, SIDE / 2)) / p.log_uniform(dice, 15, 90)
    bloom = p.scaled(p.spread(p.log_uniform(dice, 0.05, 1.5) / (1 + distance**2)), p.gain_of(0, dice.uniform(-0.1, 0.6), dice.normal(0, 0.05)))
    linear = cv2.exp(cv2.transform(pair.frame, p.FROM_OPPONENT))
    frame = cv2.transform(cv2.log(np.minimum(linear + bloom, np.maximum(linear, np.exp(-pair.exposure)))), p.TO_OPPONENT)
    added = p.blur(frame - pair.frame, 5)
    visible = p.ramp(added[..., 0], 1.6, 0.7) * p.blur(1 - pair.change, 5)
    pair.light = (pair.light + added * p.spread(p.blur(1 - pair.change, 5))) * p.spread(p.ramp(added[..., 0], 1.6, 0.7))
    pair.frame, pair.change = frame, np.maximum(pair.change, p.ramp(added[..., 0], 1, 1.6))
    pair.attached = pair.attached * visible


def plant_overlay(dice: Dice, pair: Pair) -> None:
    """A line of text, of which the reflectance holds the letters that stay and a blur of those that change."""
    size, corner = dice.uniform(0.22, 0.7), (int(dice.integers(-20, SIDE - 60)), int(dice.integers(10, SIDE)))
    stem = "".join(dice.choice(list("ABCDEHKMNRSTaeo0123456789 :-"), int(dice.integers(2, 14))))

    def line() -> Array:
        text = stem + "".join(dice.choice(list("0123456789"), 8))
        drawn = cv2.putText(np.zeros((SIDE, SIDE), np.uint8), text, corner, cv2.FONT_HERSHEY_SIMPLEX, size, 255, 1 + (size > 0.5), cv2.LINE_AA)
        return np.asarray(drawn.astype(np.float32) / 255)

    letters, usual = line(), np.mean([line() for _ in range(4)], axis=0)
    ink = p.shifted(np.zeros_like(pair.frame), p.vector(dice.choice([0, 0, -6]), 0, 0))
    pair.frame = p.mix(pair.frame, p.shifted(ink, p.vector(-pair.exposure, 0, 0)), letters)
    pair.reflectance = p.mix(pair.reflectance, ink, usual * dice.uniform(0, 1))
    written = p.dilate(p.ramp(np.maximum(letters, usual), 0.05, 0.3), 1)
    pair.light = p.mix(pair.light, p.blur(pair.light, 3), written)
    pair.things, pair.change = np.maximum(pair.things, written), np.maximum(pair.change, written)
    pair.attached = pair.attached * (1 - written)


def _streaks(dice: Dice) -> Array:
    """Noise that is drawn out sideways, as waves are in perspective."""
    rows = int(p.log_uniform(dice, 12, 120))
    coarse = dice.standard_normal((rows, max(3, int(rows / dice.uniform(2, 8)))), np.float32)
    return np.asarray(cv2.resize(coarse, (SIDE, SIDE), interpolation=cv2.INTER_CUBIC))


def _cover(pair: Pair, where: Array) -> None:
    pair.light = pair.light * p.spread(1 - where)
    pair.things, pair.attached, pair.unknown = (plane * (1 - where) for plane in (pair.things, pair.attached, pair.unknown))
    pair.change = np.maximum(pair.change, where)
