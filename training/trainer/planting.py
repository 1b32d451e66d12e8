"""Plants things in a pair: in the frame, where some cast a shadow, or as ghosts in the reflectance."""

from __future__ import annotations

import cv2
import numpy as np

from . import pictures as p
from .camera import record
from .pair import Pair
from .pictures import SIDE, Array, Dice
from .rendered import AMBIENT, DIRECT, UNVISITED, VISITORS, colours, cut, shot_of, shots_in
from .stock import Stock

DARKEST = -6.8
"""In log light: nearly black."""

Layer = tuple[Array, Array]
"""Things' logs against the ground's, and where they are."""


def plant_things(dice: Dice, stock: Stock, pair: Pair) -> None:
    look, where, shadow, forerunners = _things(dice, stock)
    for forerunner in forerunners:
        _haunt(dice, pair, *forerunner)
    is_sunny = float(np.std(pair.light[::4, ::4, 0])) > 0.3 or dice.random() < 0.4
    around = p.blur(pair.light, 3)
    if is_sunny:
        # A shadow cannot fall where there is no sun.
        falls = shadow * (1 - where) * (1 - pair.change) * p.ramp(pair.light[..., 0], -0.9, -0.3)
        shade = p.gain_of(-p.log_uniform(dice, 0.4, 3.2), dice.uniform(-0.6, 0.1), 0)
        cast = cv2.transform(cv2.log(1 + p.scaled(p.spread(falls), shade - 1)), p.TO_OPPONENT)
        pair.frame, pair.light = pair.frame + cast, pair.light + cast
        pair.attached = np.maximum(pair.attached, falls)
    level = p.vector(float(np.median(pair.reflectance[::4, ::4, 0])) * 0.6 - 0.8 + dice.normal(0, 0.3), dice.normal(0, 0.1), 0)
    lit = p.shifted(p.scaled(look, p.vector(dice.uniform(0.85, 1.3) if is_sunny else 1, 1, 1)), level) + around
    lit[..., 0] = np.clip(lit[..., 0], DARKEST, 0) + dice.standard_normal((SIDE, SIDE), np.float32) * dice.uniform(0, 0.04)
    pair.frame = p.GAMMA * cv2.log(p.mix(cv2.exp(pair.frame / p.GAMMA), cv2.exp(lit / p.GAMMA), where))
    pair.light = p.mix(pair.light, around, p.ramp(where, 0.1, 0.5))
    pair.things = np.maximum(pair.things, p.ramp(where, 0.3, 0.7))
    pair.change = np.maximum(pair.change, p.ramp(where, 0.1, 0.4))
    pair.attached = pair.attached * (1 - pair.change)


def plant_ghosts(dice: Dice, stock: Stock, pair: Pair) -> None:
    _haunt(dice, pair, *_things(dice, stock)[:2])


def plant_veil(dice: Dice, pair: Pair) -> None:
    """Fog all over, or a wet lens. What hardly shows through it must not be brought back."""
    clear = np.clip(p.log_uniform(dice, 0.01, 0.3) * np.exp(p.noise(dice, 2) * dice.uniform(0, 1)), 0, 1)
    air = p.vector(float(np.median(pair.reflectance[::4, ::4, 0])) + dice.uniform(-0.1, 1), dice.normal(-0.1, 0.2), 0)
    veil = p.shifted(np.dstack([0.15 * p.noise(dice, 2), 0 * clear, 0 * clear]), air)
    linear = p.mix(cv2.exp(cv2.transform(veil, p.FROM_OPPONENT)), cv2.exp(cv2.transform(pair.frame, p.FROM_OPPONENT)), clear)
    frame = p.opponent_of_codes(record(dice, p.codes_of_opponent(cv2.transform(cv2.log(linear), p.TO_OPPONENT)), most_noise=2))
    visible = p.ramp(clear, 0.2, 0.6) * (1 - p.dilate(pair.change, 1))
    pair.light, pair.frame = (pair.light + frame - pair.frame) * p.spread(p.blur(visible, 2)), frame
    pair.change, pair.attached = np.maximum(pair.change, 1 - visible), 0 * pair.attached


def plant_box(dice: Dice, pair: Pair) -> None:
    """A privacy mask, or a glare that shows as little. It gets no light at all."""
    (top, left), (height, width) = dice.integers(0, SIDE - 20, 2), dice.integers(20, 170, 2)
    place = slice(top, top + height), slice(left, left + width)
    code = dice.choice([0, 255, 255, dice.uniform(20, 220)])
    pair.frame[place] = p.opponent_of_codes(np.full((1, 1, 3), code)) - p.vector(pair.exposure * dice.random(), 0, 0)
    pair.light[place], pair.attached[place], pair.things[place], pair.change[place] = 0, 0, 1, 1


def _haunt(dice: Dice, pair: Pair, look: Array, where: Array) -> None:
    where = p.blur(where, dice.uniform(0.3, 1.5))
    ghost = p.shifted(p.blur(look, dice.uniform(0.3, 1.2)), p.vector(float(pair.reflectance[..., 0].mean()), 0, 0))
    ghost[..., 0] = np.clip(ghost[..., 0], DARKEST, 0)
    pair.reflectance = p.mix(pair.reflectance, ghost, where * np.clip(dice.uniform(0.3, 1.4) + 0.2 * p.noise(dice, 12), 0, 1))
    haunted = p.ramp(where, 0.05, 0.4)
    pair.light = p.mix(pair.light, p.blur(pair.light, 1.5), haunted)
    pair.change, pair.unsettled = np.maximum(pair.change, haunted), np.maximum(pair.unsettled, haunted)


def _things(dice: Dice, stock: Stock) -> tuple[Array, Array, Array, list[Layer]]:
    """Their logs against the ground's, where they are, where their shadows would fall, and what stood in their places before."""
    kind = dice.random()
    if kind < 0.26:
        return *_rendered(dice, stock), []
    is_far = 0.52 <= kind < 0.76
    if kind < 0.76 and stock.cutouts:
        (look, where), *forerunners = _far_away(dice, _cut_out(dice, stock)) if is_far else _cut_out(dice, stock)
    else:
        (look, where), forerunners = (_shapes if kind < 0.88 else _figures)(dice, stock), []
    reach = dice.normal(0, 1, 2) * (p.log_uniform(dice, 1, 5) if is_far else p.log_uniform(dice, 3, 30)) * [1, 0.4]
    shadow = np.maximum.reduce([p.moved(where, *(reach * share)) for share in (0.25, 0.5, 0.75, 1)])
    return look, where, p.blur(shadow, dice.uniform(0.4, 1.5)) * float(dice.random() < 0.55), forerunners


def _rendered(dice: Dice, stock: Stock) -> tuple[Array, Array, Array]:
    for _ in range(8):
        town = stock.towns[dice.integers(len(stock.towns))]
        layers = shot_of(town, int(dice.integers(shots_in(town))))
        if layers[VISITORS, ::4, ::4].max() > 0:
            break
    shot = cut(layers, p.window(dice, *town.shape[1:]))
    if dice.random() < 0.45:
        # From further away, and so more of them.
        tiles = int(dice.integers(2, 4))
        shot = np.stack([np.tile(cv2.resize(plane, (SIDE // tiles,) * 2, interpolation=cv2.INTER_AREA), (tiles, tiles)) for plane in shot])
        shot[VISITORS] *= p.noise(dice, 3) > 0
        shot[DIRECT] = p.mix(shot[UNVISITED], shot[DIRECT], p.dilate(p.ramp(shot[VISITORS], 0, 0.2), 5))
    strength = dice.uniform(0, 5)
    light = (shot[AMBIENT] + strength * shot[DIRECT]) / (0.2 * (1 + 0.5 * strength))
    look = cv2.transform(cv2.log(p.blur(colours(shot) * p.spread(light), 0.5) + 0.01), p.TO_OPPONENT)
    look += p.scaled(stock.texture(dice), p.vector(dice.uniform(0, 0.5), 0.1, 0.1))
    shadow = p.ramp(1 - (shot[DIRECT] + 0.01) / (shot[UNVISITED] + 0.01), 0.05, 0.95)
    return look, p.blur(shot[VISITORS], 0.5), p.blur(shadow, dice.uniform(0.4, 1.2))


def _cut_out(dice: Dice, stock: Stock) -> list[Layer]:
    """Real things; and often the same place at other times, when the same cars or others stood in its bays."""
    first = int(dice.integers(len(stock.cutouts)))
    others = [(first + int(dice.normal(0, 9))) % len(stock.cutouts) for _ in range(dice.choice([0, 0, 1, 1, 2]))]
    things = stock.cutouts[first][1]
    side = min(int(SIDE * p.log_uniform(dice, 0.55, 1.9)), len(things))
    place = max((p.window(dice, len(things), things.shape[1], side) for _ in range(2)), key=lambda each: float(things[each][::4, ::4].sum()))

    # Squeezed, tilted and tinted, a car passes for a machine or a person.
    is_disguised = dice.random() < 0.35
    warp = cv2.getRotationMatrix2D((SIDE / 2, SIDE / 2), dice.uniform(-90, 90), dice.uniform(0.4, 0.9))
    warp[0] *= dice.uniform(0.6, 1)
    contrast, dust = p.vector(dice.uniform(0.5, 1), 1, 1), p.vector(dice.uniform(-0.6, 0.2), dice.uniform(0, 0.8), 0)

    def layer(frame: Array, mask: Array) -> Layer:
        logs = p.opponent_of_codes(cv2.resize(frame[place], (SIDE, SIDE), interpolation=cv2.INTER_AREA))
        look = p.shifted(logs, -np.median(logs[::4, ::4], axis=(0, 1)) + p.vector(dice.uniform(-0.8, 0.2), 0, 0))
        where = cv2.resize(mask[place], (SIDE, SIDE), interpolation=cv2.INTER_AREA)
        if is_disguised:
            look, where = (cv2.warpAffine(p.blur(each, 0.7), warp, (SIDE, SIDE)) for each in (look, where))
            look = p.shifted(p.scaled(look, contrast), dust)
        return look, where

    return [layer(*stock.cutouts[index]) for index in (first, *others)]


def _far_away(dice: Dice, layers: list[Layer]) -> list[Layer]:
    """The same things so small that a car is a few cells long: alone, along a road or filling a car park."""
    tiles = int(dice.choice([2, 3, 3, 4, 4, 6]))
    turn = cv2.getRotationMatrix2D((SIDE / 2, SIDE / 2), dice.normal(0, 20), 1)
    turn[1] *= dice.uniform(0.6, 1)
    present = p.ramp(p.noise(dice, 4) + 0.7 * p.noise(dice, 20), 0, 0.15) if dice.random() < 0.6 else p.ramp(p.noise(dice, 20), 1, 1.1)
    contrast = p.vector(dice.uniform(0.55, 1), *[dice.uniform(0.4, 1)] * 2)

    def shrunk(picture: Array) -> Array:
        tile = cv2.resize(picture, (SIDE // tiles,) * 2, interpolation=cv2.INTER_AREA)
        return np.asarray(cv2.warpAffine(tile, turn, (SIDE, SIDE), borderMode=cv2.BORDER_REFLECT))

    return [(p.scaled(shrunk(look), contrast), p.ramp(shrunk(where), 0.1, 0.8) * present) for look, where in layers]


def _shapes(dice: Dice, stock: Stock) -> Layer:
    """Patches of other pictures, and flat ones, such as a privacy box, a plain van or a glaring parasol."""
    look, where = np.zeros((SIDE, SIDE, 3), np.float32), np.zeros((SIDE, SIDE), np.float32)
    for _ in range(dice.integers(1, 7)):
        size = p.log_uniform(dice, 4, 120)
        centre, turn = dice.uniform(0, SIDE, 2).tolist(), dice.uniform(0, 180) * (dice.random() < 0.8)
        sides = size, size * dice.uniform(0.3, 0.8)
        for part in range(dice.integers(1, 3)):
            colour = dice.uniform(-3.5, 3), *(dice.normal(0, 0.6, 2) * (dice.random() < 0.4)).tolist()
            corners = cv2.boxPoints((centre, (sides[0] * 0.4**part, sides[1] * 0.8**part), turn)).astype(np.int32)
            cv2.fillConvexPoly(look, corners, colour)
            cv2.fillConvexPoly(where, corners, 1)
    look += p.scaled(stock.texture(dice), p.vector(1, 0.5, 0.5) * dice.uniform(0.3, 1.2) * (dice.random() < 0.6))
    return p.blur(look, 0.5), p.blur(where, 0.5)


def _figures(dice: Dice, stock: Stock) -> Layer:
    """People so far away that they are a coat and trousers of a few pixels."""
    look, where = np.zeros((SIDE, SIDE, 3), np.float32), np.zeros((SIDE, SIDE), np.float32)
    tall = p.log_uniform(dice, 4, 16)
    for _ in range(dice.integers(4, 30)):
        left, top = dice.integers(0, SIDE, 2)
        height = int(tall * dice.uniform(0.8, 1.2))
        width = max(2, int(height * dice.uniform(0.22, 0.4)))
        where[top : top + height, left : left + width] = 1
        for start, brightest in ((top, 1.8), (top + height // 2, 0.3)):
            colour = dice.normal(0, 0.9, 2) * (1 if dice.random() < 0.5 else 0.12)
            look[start : top + height, left : left + width] = dice.uniform(-3, brightest), *colour
    return look + p.scaled(stock.texture(dice), p.vector(0.3, 0.1, 0.1)), p.blur(where, dice.uniform(0.3, 0.6))
