"""Pictures as arrays of rows, columns and RGB, in 8-bit codes, linear light or log light."""

from __future__ import annotations

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Dice = np.random.Generator

# As PowerCode has them: log light is GAMMA * ln((code + OFFSET) / WHITE).
OFFSET, GAMMA = 14.025, 2.4
WHITE = 255 + OFFSET

# From log red, green and blue to brightness, warmth and tint, as Opponent has them.
TO_OPPONENT: Array = np.array([[0.25, 0.5, 0.25], [1, 0, -1], [-0.5, 1, -0.5]], np.float32)
FROM_OPPONENT: Array = np.linalg.inv(TO_OPPONENT).astype(np.float32)

SIDE = 192
"""Pixels along each side of a training pair. In smaller ones the deepest levels would see nothing but their padding."""


def vector(*values: float) -> Array:
    return np.array(values, np.float32)


def opponent_of_codes(codes: Array) -> Array:
    logs = cv2.log((codes.astype(np.float32) + OFFSET) * (1 / WHITE))
    return np.asarray(cv2.transform(logs, GAMMA * TO_OPPONENT))


def codes_of_opponent(opponent: Array) -> Array:
    powers = cv2.exp(cv2.transform(opponent, FROM_OPPONENT / GAMMA))
    return np.asarray(np.clip(powers * WHITE - OFFSET, 0, 255))


def gain_of(brightness: float, warmth: float, tint: float) -> Array:
    """Linear gains for red, green and blue."""
    return np.asarray(np.exp(FROM_OPPONENT @ vector(brightness, warmth, tint)))


def blur(picture: Array, sigma: float) -> Array:
    return np.asarray(cv2.GaussianBlur(picture, (0, 0), sigma, borderType=cv2.BORDER_REPLICATE))


def box(picture: Array, radius: int) -> Array:
    return np.asarray(cv2.blur(picture, (2 * radius + 1,) * 2, borderType=cv2.BORDER_REPLICATE))


def dilate(picture: Array, radius: int) -> Array:
    return np.asarray(cv2.dilate(picture, np.ones((2 * radius + 1,) * 2, np.uint8)))


def ramp(value: Array, zero: float, one: float) -> Array:
    return np.asarray(np.clip((value - zero) * (1 / (one - zero)), 0, 1))


def spread(plane: Array) -> Array:
    """A plane as three equal channels, which is much quicker to compute with than broadcasting."""
    return np.asarray(cv2.merge([plane] * 3))


def mix(start: Array, end: Array, share: Array) -> Array:
    return np.asarray(start + (end - start) * (spread(share) if share.ndim < start.ndim else share))


def scaled(picture: Array, gains: Array) -> Array:
    return np.asarray(cv2.transform(picture, np.diag(gains)))


def shifted(picture: Array, offsets: Array) -> Array:
    return np.asarray(cv2.add(picture, (*map(float, offsets), 0.0)))


def moved(picture: Array, right: float, down: float) -> Array:
    shift = np.array([[1, 0, right], [0, 1, down]])
    return np.asarray(cv2.warpAffine(picture, shift, picture.shape[1::-1], borderMode=cv2.BORDER_REPLICATE))


def noise(dice: Dice, cells: int) -> Array:
    """Smooth noise of about unit variance, with so many bumps across."""
    coarse = dice.standard_normal((cells + 1, cells + 1), np.float32)
    return np.asarray(cv2.resize(coarse, (SIDE, SIDE), interpolation=cv2.INTER_CUBIC))


def clouds(dice: Dice) -> Array:
    fall = dice.uniform(0.35, 0.7)
    return np.asarray(sum(noise(dice, 2 << octave) * fall**octave for octave in range(5)))


def log_uniform(dice: Dice, low: float, high: float) -> float:
    return float(np.exp(dice.uniform(np.log(low), np.log(high))))


def window(dice: Dice, height: int, width: int, side: int = SIDE) -> tuple[slice, slice]:
    top, left = dice.integers(height - side + 1), dice.integers(width - side + 1)
    return slice(top, top + side), slice(left, left + side)
