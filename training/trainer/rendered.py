"""Pairs from rendered towns: unlimited light on real geometry, with exact truth."""

from __future__ import annotations

import dataclasses

import cv2
import numpy as np

from . import pictures as p
from .camera import Camera, misgrading, record
from .pair import Pair
from .pictures import SIDE, Array, Dice
from .stock import Stock

# The layers of the empty town, and those of each shot after them.
AMBIENT, DISTANCE, UP, KIND, LAYERS = 3, 4, 5, 6, 7
DIRECT, UNVISITED, VISITORS = 4, 5, 6


def colours(layers: Array) -> Array:
    return np.asarray(cv2.merge(list(layers[:3])))


def cut(layers: Array, place: tuple[slice, slice]) -> Array:
    return layers[:, place[0], place[1]].astype(np.float32)


def shot_of(town: Array, shot: int) -> Array:
    return town[LAYERS * (shot + 1) : LAYERS * (shot + 2)]


def shots_in(town: Array) -> int:
    return len(town) // LAYERS - 1


def rendered_pair(dice: Dice, stock: Stock) -> Pair:
    town = stock.towns[dice.integers(len(stock.towns))]
    place = p.window(dice, *town.shape[1:])
    order = [int(shot) for shot in dice.permutation(shots_in(town))]
    empty, shot = cut(town[:LAYERS], place), cut(shot_of(town, order[0]), place)
    if dice.random() < 0.15:
        shot[:4], shot[DIRECT], shot[VISITORS] = empty[:4], shot[UNVISITED], 0
    if dice.random() < 0.14:
        above = _above_skyline(dice)
        empty[DISTANCE], shot[VISITORS] = p.mix(empty[DISTANCE], np.ones_like(above), above), shot[VISITORS] * (1 - above)
    things, sky = shot[VISITORS], p.ramp(empty[DISTANCE], 0.9, 1)

    wear = _wear(dice, stock, empty)
    surface = colours(empty) * wear
    changed_wear, altered = _alter(dice, stock, empty, wear)
    gloss = cv2.exp(cv2.transform(stock.texture(dice), p.FROM_OPPONENT * p.vector(dice.uniform(0, 0.9), 0.2, 0.2)))
    frame_wear, usual_wear = (changed_wear, wear) if dice.random() < 0.6 else (wear, changed_wear)
    content = colours(shot) * p.mix(frame_wear, gloss, things)
    if dice.random() < 0.3:
        # Dusty machines have the colour of the ground that they stand on.
        dusty = p.blur(surface, 10) * p.spread((np.maximum(content[..., 1], 1e-3) / 0.25) ** 0.7)
        content = p.mix(content, dusty, things * dice.uniform(0.3, 1))

    # A video's reflectance has the light of every frame in it, and only what passes by differs.
    is_video = dice.random() < 0.14
    strength = p.log_uniform(dice, 1, 16) if is_video or dice.random() < 0.82 else dice.uniform(0, 0.6)
    low = dice.random() ** 2
    sun, shade = p.gain_of(np.log(strength + 1e-3), 0.1 + 0.8 * low, dice.normal(0, 0.03)), p.gain_of(0, dice.uniform(-0.45, 0.25), 0)
    others = order[:1] if is_video else order[1 : dice.integers(3, len(order) + 1)]
    suns = np.stack([shot_of(town, each)[UNVISITED] for each in others])
    usual_sun = sun if is_video else p.gain_of(np.log(p.log_uniform(dice, 0.05, 5)), 0.2, 0)
    power = dice.choice([1, 2, 4])
    usual_direct = np.mean(cut(suns, place) ** power, axis=0) ** (1 / power)
    usual_shade = shade if is_video else p.gain_of(0, -0.1, 0)

    # As a job's grade would: the light of the whole frame decides the exposure, not that of this window.
    rough = town[:, ::8, ::8]
    ambient = rough[AMBIENT].astype(np.float32)
    usual = ambient + usual_sun[1] * suns[:, ::8, ::8].astype(np.float32).mean(axis=0)
    now = ambient + sun[1] * shot_of(rough, order[0])[UNVISITED].astype(np.float32)
    key = p.log_uniform(dice, 0.35, 1.5) / float(np.median(usual))
    level = float(np.quantile(now / usual, dice.uniform(0.4, 0.8)))
    exposure = 0.0 if is_video else float(np.clip(dice.normal(-0.15, 0.55), -2, 1))
    balance = p.gain_of(0, -dice.uniform(0, 1) * (0.6 * low if strength > 1 else 0), 0)
    gain = (p.vector(1, 1, 1) if is_video else balance) * np.float32(key * np.exp(exposure) / level)
    cloud = p.ramp(p.noise(dice, 2), -0.3, dice.uniform(-0.25, 0.6)) if not is_video and dice.random() < 0.25 else np.float32(1)

    def lit(ambient: Array, direct: Array, shade: Array, sun: Array) -> Array:
        return np.asarray(cv2.transform(cv2.merge([ambient, direct, direct]), np.stack([shade, sun, 0 * sun], axis=1)))

    frame = content * lit(shot[AMBIENT], shot[DIRECT] * cloud, shade * gain, sun * gain)
    unvisited = surface * lit(empty[AMBIENT], shot[UNVISITED] * cloud, shade * gain, sun * gain)
    usual_light = lit(empty[AMBIENT], usual_direct.astype(np.float32), usual_shade * key, usual_sun * key)
    scene = surface * usual_light
    haunted, ghosts = _haunt(dice, town, place, order, colours(empty) * usual_wear * usual_light, key * float(np.median(usual)))

    air, usual_air, clear, usual_clear = _air(dice, empty[DISTANCE], sky, is_video)
    air *= np.exp(exposure)
    frame = p.mix(air, frame, p.mix(clear, np.maximum(clear, clear.max()), things * sky))
    unvisited = p.mix(air, unvisited, clear)
    scene, haunted = p.mix(usual_air, scene, usual_clear), p.mix(usual_air, haunted, usual_clear)

    camera = Camera.random(dice)
    today = camera if is_video else dataclasses.replace(camera, contrast=camera.contrast * float(np.exp(dice.normal(0, 0.06))))
    codes = today.develop(frame)
    truth = p.opponent_of_codes(camera.develop(scene))
    graded = exposure * camera.contrast * 0.9
    grade = (p.vector(graded, 0, 0) + misgrading(dice)) * (0.2 if is_video else 1)
    light = p.shifted(p.opponent_of_codes(codes) - truth, -grade)
    around = p.shifted(p.opponent_of_codes(today.develop(unvisited)) - truth, -grade)

    # Leaves move, so their light is only known roughly, and they must keep the frame's own detail.
    leaves = p.ramp(p.box(-empty[KIND], 1), 0, 0.5) * float(dice.random() < 0.7)
    reflectance = camera.develop(haunted)
    reflectance = p.mix(reflectance, p.blur(p.moved(reflectance, *dice.normal(0, 1, 2)), dice.uniform(0.6, 1.6)), leaves)
    reflectance = p.blur(p.moved(reflectance, *dice.normal(0, 0.2, 2)), dice.uniform(0.2, 0.6))
    light = p.mix(light, p.blur(light, 1.2), leaves)

    visible = p.ramp(clear / np.maximum(usual_clear, 0.05), 0.15, 0.5) * p.ramp(clear, 0.05, 0.2) * (1 - sky)
    solid = p.ramp(p.box(things, 1), 0.05, 0.4)
    light = p.mix(light, p.blur(light, 1.5), ghosts) * p.spread(visible)
    light = p.mix(light, p.blur(around * p.spread(visible), 1.5), altered)
    light = p.mix(light, p.blur(around * p.spread(visible), 4), p.ramp(things, 0.1, 0.5))
    change = np.maximum.reduce([solid * p.ramp(things, 0, 0.2), altered, ghosts, 1 - visible])
    recorded = p.shifted(p.opponent_of_codes(record(dice, codes)), -grade)
    attached = p.ramp(shot[UNVISITED] - shot[DIRECT], 0.02, 0.15) * (1 - change) * float(strength > 1)
    usual_logs, unsettled = p.opponent_of_codes(reflectance), np.maximum(ghosts, altered)
    return Pair(recorded, usual_logs, light, p.ramp(things, 0.3, 0.7), change, attached, unsettled, float(grade[0]), exact=1)


def _above_skyline(dice: Dice) -> Array:
    roofs = cv2.resize(dice.standard_normal((1, int(dice.integers(3, 40))), np.float32), (SIDE, 1), interpolation=cv2.INTER_NEAREST)
    line = dice.uniform(0.2, 1.3) * SIDE + roofs * dice.uniform(0, 12) + p.clouds(dice)[:1] * dice.uniform(0, 20)
    return p.ramp(line - np.arange(SIDE, dtype=np.float32)[:, None], 0, 1)


def _wear(dice: Dice, stock: Stock, empty: Array) -> Array:
    """Gains that give plain faces the grain of real ones, and the ground a colour and markings."""
    ground = np.maximum(empty[KIND], 0)
    grain = stock.texture(dice)
    walls = p.scaled(grain - p.blur(grain, 4), p.vector(1, 0.4, 0.4) * dice.uniform(0, 0.6))
    paving = p.scaled(stock.texture(dice), p.vector(1, 0.3, 0.3) * p.log_uniform(dice, 0.05, 0.8))
    is_lawn = dice.random() < 0.12
    paving = p.shifted(paving, p.vector(dice.uniform(-0.9, 0.9), dice.uniform(-0.1, 0.7), 0.5 if is_lawn else dice.normal(0, 0.03)))
    walls -= p.scaled(p.spread(np.maximum(-empty[KIND], 0)), p.vector(1, 0.6, 0.5) * dice.uniform(0.2, 1.3))
    return np.asarray(cv2.exp(cv2.transform(p.mix(walls, paving, ground), p.FROM_OPPONENT)))


def _alter(dice: Dice, stock: Stock, empty: Array, wear: Array) -> tuple[Array, Array]:
    """A lasting change of the surfaces: another season, snow or earthworks. Also returns where it is."""
    kind, ground, leaves = dice.random(), np.maximum(empty[KIND], 0), np.maximum(-empty[KIND], 0)
    patches = p.ramp(p.clouds(dice) + dice.normal(0.2, 0.7), 0, 0.2)
    if kind < 0.16:
        where = np.maximum(leaves, ground * patches * float(dice.random() < 0.3))
        sign = dice.choice([-1, 1])
        season = p.gain_of(dice.normal(0, 0.3), dice.normal(0.1, 0.3), sign * dice.uniform(0.15, 0.7))
        changed = p.scaled(wear, season) * p.spread(np.exp(p.noise(dice, 50) * dice.uniform(0, 0.4)))
    elif kind < 0.22:
        where = p.ramp(empty[UP], 0.5, 0.7) * patches
        changed = p.scaled(1 / np.maximum(colours(empty), 0.02), p.gain_of(-0.25, -0.05, 0))
    elif kind < 0.38:
        where = ground * np.maximum(patches, float(dice.random() < 0.4))
        tracks = p.scaled(stock.texture(dice), p.vector(1, 0.3, 0.2) * dice.uniform(0.08, 0.5))
        changed = p.scaled(p.blur(wear, 8) * cv2.exp(cv2.transform(tracks, p.FROM_OPPONENT)), p.gain_of(dice.normal(0, 0.2), dice.normal(0, 0.1), 0))
    else:
        return wear, np.zeros_like(ground)
    return p.mix(wear, changed, where), p.ramp(where, 0, 0.5)


def _haunt(dice: Dice, town: Array, place: tuple[slice, slice], order: list[int], scene: Array, light: float) -> tuple[Array, Array]:
    """Leaves things in the reflectance that stood for much of the time, some just where the frame's own stand."""
    if dice.random() > 0.35:
        return scene, np.zeros((SIDE, SIDE), np.float32)
    in_place = dice.random() < 0.5
    shot = cut(shot_of(town, order[0] if in_place else order[-1]), place)
    ghost, where = colours(shot) * p.spread(shot[AMBIENT] * light), shot[VISITORS]
    if in_place:
        step = dice.normal(0, p.log_uniform(dice, 0.5, 5), 2)
        ghost, where = p.moved(ghost[..., ::-1] ** dice.uniform(0.5, 1.1), *step), p.moved(where, *step)
    where = p.blur(where, dice.uniform(0.3, 1.5))
    share = where * np.clip(dice.uniform(0.3, 1.2) + 0.2 * p.noise(dice, 12), 0, 1)
    return p.mix(scene, p.blur(ghost, dice.uniform(0.3, 1.5)), share), p.ramp(where, 0.05, 0.4)


def _air(dice: Dice, distance: Array, sky: Array, is_video: bool) -> tuple[Array, Array, Array, Array]:
    """The light of the sky and haze, and the share of the scene that shows through: in the frame and in the reflectance."""
    usual_density = p.log_uniform(dice, 0.02, 1.2) if dice.random() < 0.3 else 0.004
    weather = dice.random()
    density = usual_density * (1 if is_video else p.log_uniform(dice, 0.4, 2.5))
    density = density if is_video or weather > 0.16 else p.log_uniform(dice, 0.12, 6)
    banks = np.exp(p.noise(dice, 3) * dice.uniform(0, 0.9)) if weather < 0.06 else 1
    depth = distance**2 / 0.8
    glare = 1 - p.log_uniform(dice, 0.003, 0.07) * p.ramp(p.noise(dice, 1), -1, 1) * float(weather > 0.8 and not is_video)
    clear, usual_clear = np.exp(-density * depth * banks) * glare * (1 - sky), np.exp(-usual_density * depth) * (1 - sky)

    if weather < 0.04 and not is_video:
        clear = clear * p.ramp(p.clouds(dice) + dice.uniform(-1, 1) - 4 * (distance - float(distance.mean())), 0, dice.uniform(0.2, 1.5))

    brightness = dice.uniform(-2, 0.3) if weather > 0.13 else dice.uniform(-1.3, 0.2)
    blueness = dice.uniform(0, 0.7) + max(0, -1 - brightness) * dice.uniform(0, 1.5)
    height = np.linspace(-1, 0, SIDE, dtype=np.float32)[:, None] * sky
    usual = p.scaled(p.spread(np.exp(0.1 * p.noise(dice, 1) + height * dice.uniform(0, 0.8))), p.gain_of(brightness, -blueness, 0))
    colour = p.gain_of(brightness + dice.normal(0, 0.45), dice.normal(-blueness, 0.35), dice.normal(0, 0.04))
    air = p.scaled(p.spread(np.exp(0.2 * p.noise(dice, 2) + height * dice.uniform(-0.2, 1))), colour)
    if sky.any():
        billows = p.spread(p.ramp(p.clouds(dice), 0, dice.uniform(0.2, 2)) * sky * float(dice.random() < 0.7))
        air *= cv2.exp(p.scaled(billows, p.FROM_OPPONENT @ p.vector(dice.normal(0.2, 0.7), dice.uniform(0, 1) * blueness, 0)))
        usual *= p.spread(np.exp((p.clouds(dice) * p.log_uniform(dice, 0.01, 0.12) + p.noise(dice, 90) * dice.uniform(0, 0.03)) * sky))
    return air, usual, clear.astype(np.float32), usual_clear.astype(np.float32)
