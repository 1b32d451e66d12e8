"""One pair with the network's answer, against which the product's own code is tested."""

from __future__ import annotations

import struct
from pathlib import Path

import numpy as np
import torch

from . import pictures as p
from .network import LightNetwork, evidence, interpret

WIDTH, HEIGHT, EXPOSURE = 96, 64, 0.25


def write_witness(weights: Path, path: Path) -> None:
    """The width, the height and the exposure; then the frame, the reflectance, the turnover, the light and the trust as planes of 16-bit floats."""
    dice = np.random.default_rng(0)
    reflectance: p.Array = np.dstack([0.3 * p.clouds(dice) + 0.1 * p.noise(dice, 90) - 2, 0.2 * p.clouds(dice), 0.05 * p.clouds(dice)])
    frame: p.Array = reflectance + p.scaled(p.spread(p.ramp(p.noise(dice, 8), 0, 0.3)), p.vector(-1.3, -0.4, 0))
    frame[20:34, 30:60], frame[23:31, 38:50] = (-1.5, 1.4, -0.6), (-4, 0, 0)
    frame, reflectance = (picture[:HEIGHT, :WIDTH].astype(np.float16).astype(np.float32) for picture in (frame, reflectance))
    turnover = np.tile(np.arange(WIDTH, dtype=np.float32) // 8 / 16, (HEIGHT, 1))

    network = LightNetwork()
    network.load(weights)
    with torch.no_grad():
        outputs = network(torch.from_numpy(evidence(frame, reflectance, turnover, EXPOSURE))[None])
        answer = interpret(outputs, torch.from_numpy((frame - reflectance).transpose(2, 0, 1))[None])
    planes = [frame.transpose(2, 0, 1), reflectance.transpose(2, 0, 1), turnover[None]]
    planes += [answer.light[0].numpy(), torch.sigmoid(answer.trust[0]).numpy()]
    path.write_bytes(struct.pack("<2if", WIDTH, HEIGHT, EXPOSURE) + np.concatenate(planes).astype("<f2").tobytes())
