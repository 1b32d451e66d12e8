"""A random webcam: its tone curve, its lens, its noise and its JPEG encoder."""

from __future__ import annotations

from dataclasses import dataclass

import cv2
import numpy as np

from .pictures import Array, Dice, blur, log_uniform


@dataclass(frozen=True)
class Camera:
    contrast: float
    """The exponent on linear light."""
    shoulder: float
    """From 0, a hard clip at white, to 1, a long roll-off."""
    black: float
    """In codes: lifted above 0, and crushed below."""
    saturation: float
    softness: float
    """In pixels."""
    sharpening: float

    @staticmethod
    def random(dice: Dice) -> Camera:
        return Camera(
            contrast=log_uniform(dice, 0.85, 1.65),
            shoulder=dice.uniform(0, 1),
            black=dice.uniform(-22, 10) if dice.random() < 0.5 else 0,
            saturation=dice.uniform(0.6, 1.3),
            softness=log_uniform(dice, 0.3, 1.2),
            sharpening=dice.uniform(0, 0.9) if dice.random() < 0.5 else 0,
        )

    def develop(self, radiance: Array) -> Array:
        """From linear light to codes, without noise."""
        grey = np.full((3, 3), (1 - self.saturation) / 3) + self.saturation * np.eye(3)
        light = np.maximum(cv2.transform(blur(radiance, self.softness), grey * 5), 1e-5)
        light = 0.2 * cv2.pow(light, self.contrast)
        light = light / (1 + 0.8 * self.shoulder * light)
        codes = (269 - self.black) * cv2.pow(light, 1 / 2.4) + (self.black - 14)
        if self.sharpening:
            codes += self.sharpening * (codes - blur(codes, 1))
        return np.asarray(np.clip(codes, 0, 255))


def misgrading(dice: Dice) -> Array:
    """What a job's grade gets wrong. Under a sky of another colour it leaves much of the ground's."""
    warmth = dice.normal(0, 0.3 if dice.random() < 0.25 else 0.08)
    return np.array([dice.normal(0, 0.17), warmth, dice.normal(0, 0.025 + 0.1 * abs(warmth))], np.float32)


def record(dice: Dice, codes: Array, most_noise: float = 5) -> Array:
    """Adds noise and JPEG loss. Half of all frames are shrunk before the network sees them, and so have little of either."""
    shrunk = dice.random() < 0.5
    if dice.random() < 0.4:
        # Noise reduction drains the colour from the dark.
        grey = cv2.transform(codes, np.full((3, 3), 1 / 3))
        codes = grey + (codes - grey) * np.clip(grey / dice.uniform(20, 60), 0, 1)
    grain = dice.standard_normal(codes.shape[:2], np.float32) * log_uniform(dice, 0.3, 1.2 if shrunk else most_noise)
    noisy = cv2.convertScaleAbs(np.maximum(codes + cv2.merge([grain] * 3), 0))
    quality = int(dice.integers(88, 99) if shrunk else dice.integers(45, 95))
    _, data = cv2.imencode(".jpg", noisy[..., ::-1], [cv2.IMWRITE_JPEG_QUALITY, quality])
    return np.ascontiguousarray(cv2.imdecode(data, cv2.IMREAD_COLOR)[..., ::-1])
