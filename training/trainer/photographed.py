"""Pairs from real pictures: a camera's own light, or planted light on a photograph."""

from __future__ import annotations

import cv2
import numpy as np

from . import pictures as p
from .camera import misgrading, record
from .pair import Pair
from .pictures import SIDE, Array, Dice
from .rendered import UNVISITED, cut, shot_of, shots_in
from .stock import Stock


def camera_pair(dice: Dice, stock: Stock) -> Pair:
    """A real frame against its reflectance. All of the difference is light, but for sky, fog, the green of plants and busy places."""
    camera = stock.cameras[dice.integers(len(stock.cameras))]
    subsequence = camera[dice.integers(len(camera))]
    place = p.window(dice, *subsequence.sky.shape)

    # Of two frames, the one with more to remove: dull days teach little.
    reflectance = p.opponent_of_codes(subsequence.reflectance[place])
    choices = [(p.opponent_of_codes(subsequence.frames[i][place]), i) for i in dice.integers(len(subsequence.frames), size=2)]
    frame, index = max(choices, key=lambda choice: float(np.std((choice[0] - reflectance)[::4, ::4, 0])))
    middle, sunlit = subsequence.levels[index]
    grade = middle + (sunlit - middle) * p.vector(dice.random(), 0, 0) + misgrading(dice)
    frame = p.shifted(frame, -grade)
    light = frame - reflectance

    def contrast(logs: Array) -> Array:
        return p.box(np.abs(logs[..., 0] - p.box(logs[..., 0], 2)), 7) + 0.01

    veiled = p.ramp(contrast(frame) / contrast(reflectance), 0.4, 0.18) * p.ramp(p.box(light[..., 0], 7), -0.4, 0)
    hidden = np.maximum(subsequence.sky[place], veiled)
    broad = p.box(light, 3)
    green = p.ramp(p.box(np.maximum(_greenness(frame), _greenness(reflectance)), 3), 0.1, 0.22)
    season = green * p.ramp(np.abs(broad[..., 2]), 0.06, 0.18)
    light = p.mix(light, p.scaled(p.blur(light, 1.2), p.vector(1, 0.8, 0.1)), green)
    light = p.mix(light, p.scaled(broad, p.vector(0.7, 0.4, 0)), season) * p.spread(1 - hidden)

    # Other cameras have other contrast and colours, and other places other paint.
    look = p.vector(p.log_uniform(dice, 0.8, 1.35), *[p.log_uniform(dice, 0.5, 1.3)] * 2)
    cast = p.vector(dice.uniform(-0.3, 0.9) + 2 * (look[0] - 1), dice.normal(0.1, 0.25), dice.normal(0, 0.03))
    frame, reflectance = (p.shifted(p.scaled(logs, look), cast) for logs in (frame, reflectance))
    frame[..., 0], reflectance[..., 0] = np.minimum(frame[..., 0], 0.3), np.minimum(reflectance[..., 0], 0)
    none = np.zeros((SIDE, SIDE), np.float32)
    change, busy = np.maximum(hidden, season), subsequence.busy[place]
    light = p.mix(light, p.blur(light, 3), p.box(busy, 1))
    return Pair(frame, reflectance, p.scaled(light, look), none, change, 0 * none, 0 * none, float(grade[0]), exact=0.4, unknown=busy * (1 - hidden))


def photograph_pair(dice: Dice, stock: Stock) -> Pair:
    """Shadows, hard and soft, planted on a real picture; and sometimes another season over part or all of it."""
    scene = p.opponent_of_codes(stock.patch(dice))
    scene = p.shifted(scene, p.vector(dice.uniform(-2.6, -1) - float(scene[..., 0].mean()), dice.normal(0, 0.15), 0))
    scene = p.opponent_of_codes(p.codes_of_opponent(scene))
    depth, blueness = dice.uniform(0.4, 2.8), dice.uniform(0, 0.9)
    shade = p.gain_of(-depth, -blueness, dice.normal(0, 0.03))
    linear = 1 + p.scaled(p.spread(_shadow(dice, stock)), shade - 1)
    light = cv2.transform(cv2.log(linear), p.TO_OPPONENT)
    light[..., 0] += p.noise(dice, 2) * dice.uniform(0, 0.2)
    light = p.shifted(light, p.vector(depth * dice.uniform(0, 1) * (dice.random() < 0.2), dice.normal(0, 0.1), dice.normal(0, 0.025)))

    content, change = scene, np.zeros((SIDE, SIDE), np.float32)
    if dice.random() < 0.2:
        change = p.ramp(p.clouds(dice) + dice.uniform(0, 3), 0, 0.4)
        leaves = p.scaled(stock.texture(dice), p.vector(0.6, 0.2, 0.2))
        grown = p.mix(scene, p.blur(scene, 3) + leaves - p.blur(leaves, 5), np.full_like(change, dice.random()))
        tint = dice.choice([-1, 1]) * dice.uniform(0.15, 0.6)
        content = p.mix(scene, p.shifted(grown, p.vector(dice.normal(0, 0.2), dice.normal(-tint / 2, 0.25), tint)), change)

    exposure = dice.normal(-0.1, 0.3)
    codes = record(dice, p.codes_of_opponent(p.shifted(content + light, p.vector(exposure, 0, 0))), most_noise=3)
    frame = p.shifted(p.opponent_of_codes(codes), p.vector(-exposure, 0, 0))
    reflectance = p.blur(scene, dice.uniform(0.2, 0.55))
    none = np.zeros_like(change)
    return Pair(frame, reflectance, light, none, change, 0 * none, 0 * none, exposure, exact=1)


def _greenness(logs: Array) -> Array:
    """The tint, but for yellow and orange, which low sun gives to walls."""
    return np.asarray(logs[..., 2] - 0.5 * np.maximum(logs[..., 1], 0))


def _shadow(dice: Dice, stock: Stock) -> Array:
    kind = dice.random()
    if kind < 0.15:
        return np.zeros((SIDE, SIDE), np.float32)
    if kind < 0.5:
        town = stock.towns[dice.integers(len(stock.towns))]
        direct = cut(shot_of(town, int(dice.integers(shots_in(town)))), p.window(dice, *town.shape[1:]))[UNVISITED]
        return p.blur(p.ramp(direct, 0.6 * float(direct.max()) + 0.01, 0), dice.uniform(0.3, 1.2))
    shape = np.zeros((SIDE, SIDE), np.float32)
    for _ in range(dice.integers(1, 4)):
        corners = dice.uniform(0, SIDE, 2) + dice.normal(0, dice.uniform(15, 60), (4, 2))
        cv2.fillConvexPoly(shape, cv2.convexHull(corners.astype(np.int32)), 1)
    if kind < 0.75:
        shape *= p.noise(dice, int(dice.integers(8, 40))) > dice.uniform(-1.2, 0)
    for _ in range(dice.integers(0, 3)):
        start, end = dice.integers(-20, SIDE + 20, (2, 2)).tolist()
        cv2.line(shape, start, end, 1, int(dice.integers(1, 6)))
    return p.blur(shape, p.log_uniform(dice, 0.5, 3))
