"""What an answer costs. Harm to things and new edges cost far more than light that is left."""

from __future__ import annotations

from typing import NamedTuple

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from . import pictures as p
from .network import Answer, box3, evidence
from .pair import Pair
from .pictures import Array

HARM = 7.0
"""How much more an uneven gain within a thing costs than as much light left on the ground."""

NEW_EDGE = 40.0
EDGE_GAIN, FAINT_EDGE = 1.8, 0.01
"""An edge may grow by this factor, and by this much log code a pixel, before it counts as new."""

EDGE_FLOOR = 10
"""Codes added before the logarithm, so that lifting the noise of black counts as making edges."""


class Batch(NamedTuple):
    inputs: Tensor
    difference: Tensor
    brightness: Tensor
    light: Tensor
    things: Tensor
    change: Tensor
    weight: Tensor
    allowed_edges: Tensor
    exact: Tensor
    known: Tensor


def lesson(pair: Pair, turnover: Array) -> list[Array]:
    """One pair's part of a batch."""
    own = np.ascontiguousarray(pair.frame[..., 0])
    source = p.box(p.box(cv2.log(cv2.exp((own + pair.exposure) / p.GAMMA) + EDGE_FLOOR / p.WHITE), 1), 1)
    across, down = (cv2.Sobel(source, -1, dx, 1 - dx, ksize=1, scale=0.5) for dx in (1, 0))
    allowed = EDGE_GAIN * p.dilate(cv2.magnitude(across, down), 2) + FAINT_EDGE

    # An error shows less in the dark, as in CIELAB.
    weight = 0.2 + 1.6 * np.minimum(cv2.exp((own - pair.light[..., 0]) / p.GAMMA), 0.8)
    weight *= 1 + 3 * pair.attached

    # A small thing matters as much as a large one.
    planes = [own, pair.things * np.minimum(0.7 / np.sqrt(np.maximum(p.box(pair.things, 20), 1e-3)), 4), pair.change, weight, allowed]
    own, things, change, weight, allowed = (plane[None] for plane in planes)
    known = np.maximum(1 - pair.unknown, pair.things)
    difference, light = (picture.transpose(2, 0, 1) for picture in (pair.frame - pair.reflectance, pair.light))
    inputs = evidence(pair.frame, pair.reflectance, turnover, pair.exposure)
    return [inputs, difference, own, light, things, change, weight, allowed, np.full((1, 1, 1), pair.exact), known[None]]


def collate(lessons: list[list[Array]]) -> Batch:
    return Batch(*(torch.from_numpy(np.stack(parts).astype(np.float32, order="C")) for parts in zip(*lessons)))


def costs(answer: Answer, batch: Batch) -> dict[str, Tensor]:
    error = (answer.light - batch.light) * torch.tensor([1, 0.7, 1.3]).view(1, 3, 1, 1)
    ground = batch.known * batch.weight * (1 + 1.3 * batch.things)
    fine = (error.abs() * (ground * batch.exact)).mean()
    broad = (functional.avg_pool2d(error, 2).abs() * functional.avg_pool2d(ground, 2)).mean()

    # One gain for a whole thing harms nothing, so what counts is the error about its mean in each block.
    sums = functional.avg_pool2d(torch.cat([error * batch.things, batch.things], 1), 16)
    means = functional.interpolate(sums[:, :3] / (sums[:, 3:] + 1e-4), scale_factor=16)
    harm = ((error - means).abs() * batch.things).mean()

    clean = box3(box3(torch.log(torch.exp((batch.brightness - answer.light[:, :1]).clamp(max=0) / p.GAMMA) + EDGE_FLOOR / p.WHITE)))
    across, down = clean[..., 1:-1, 2:] - clean[..., 1:-1, :-2], clean[..., 2:, 1:-1] - clean[..., :-2, 1:-1]
    edges = 0.5 * torch.sqrt(across**2 + down**2 + 1e-8)
    new_edges = torch.relu(edges - batch.allowed_edges[..., 1:-1, 1:-1]).mean()

    # Trust is taught only where it matters: where the difference is plainly light, or plainly not.
    mistaken = (batch.difference - batch.light).abs().sum(1, keepdim=True)
    is_light = (1 - batch.change) * (mistaken < 0.25) * batch.light[:, :1].abs().clamp(max=1) * batch.weight.clamp(min=1)
    is_change = batch.change * mistaken.clamp(max=1) * (1 + 5 * batch.things)
    trust = (functional.softplus(-answer.trust) * is_light + functional.softplus(answer.trust) * is_change).mul(batch.known).mean()
    blocks = functional.avg_pool2d(torch.cat([batch.change, batch.things, batch.known], 1), 2)
    change = functional.binary_cross_entropy_with_logits(answer.change, blocks[:, :1], weight=(1 + 2 * blocks[:, 1:2]) * blocks[:, 2:])
    return {
        "light": 1.2 * fine + 1.8 * broad,
        "harm": 3 * HARM * harm,
        "edges": NEW_EDGE * new_edges,
        "trust": 0.3 * trust,
        "change": 0.12 * change,
        "detail": 0.003 * answer.sharpness.mean(),
    }
