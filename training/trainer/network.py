"""The network, its inputs and its answer. LightNetwork, LightEvidence and Verdict are their twins in the product."""

from __future__ import annotations

import struct
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from .pictures import Array, box

WIDTHS = (24, 32, 64, 64, 64)
"""Channels at each level. The first works on blocks of 2 x 2 cells, and each further one on blocks twice as wide."""

INPUTS, OUTPUTS = 32, 16
FORMAT_VERSION = 1


def evidence(frame: Array, reflectance: Array, turnover: Array, exposure: float) -> Array:
    """The network's inputs, from pictures in log brightness, warmth and tint with even sides."""
    own, usual = np.ascontiguousarray(frame[..., 0]), np.ascontiguousarray(reflectance[..., 0])
    difference = frame - reflectance
    own_detail, usual_detail = own - box(own, 1), usual - box(usual, 1)
    fine = [difference[..., 0], 2 * difference[..., 1], 4 * difference[..., 2], 0.6 * (own + 2.2)]
    fine += [2 * detail / (np.abs(detail) + 0.12) for detail in (own_detail, usual_detail)]

    def halve(plane: Array) -> Array:
        return np.asarray(cv2.resize(plane, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))

    def correlation(shared: Array, first: Array, second: Array) -> Array:
        return np.asarray(2 * shared / np.sqrt((first + 1e-4) * (second + 1e-4)))

    powers = [halve(own_detail * usual_detail), halve(own_detail**2), halve(usual_detail**2)]
    near = [box(power, 1) for power in powers]
    coarse = [3 * halve(turnover), correlation(*near), correlation(*(box(power, 4) for power in powers))]
    coarse += [0.5 * np.log(np.maximum(power, 0) + 1e-4) + 2.5 for power in near[1:]]
    coarse += [1.5 * halve(reflectance[..., 1]), 3 * halve(reflectance[..., 2]), 0.6 * (halve(own) + exposure + 2.2)]
    return np.asarray(np.stack([plane[y::2, x::2] for plane in fine for y in (0, 1) for x in (0, 1)] + coarse), np.float32)


class LightNetwork(nn.Module):
    """A U-Net whose levels are joined by addition. The layers stand in the order in which they are stored."""

    def __init__(self) -> None:
        super().__init__()
        befores = (INPUTS, *WIDTHS[:-1])
        self.enter = nn.ModuleList(nn.Conv2d(a, b, 3 if i else 1, padding="same") for i, (a, b) in enumerate(zip(befores, WIDTHS)))
        self.descend = nn.ModuleList(nn.Conv2d(width, width, 3, padding=1) for width in WIDTHS)
        self.narrow = nn.ModuleList(nn.Conv2d(a, b, 1) for a, b in zip(WIDTHS[1:], WIDTHS))
        self.ascend = nn.ModuleList(nn.Conv2d(width, width, 3, padding=1) for width in WIDTHS[:-1])
        self.answer = nn.Conv2d(WIDTHS[0], OUTPUTS, 1)

    def forward(self, inputs: Tensor) -> Tensor:
        levels: list[Tensor] = []
        for enter, descend in zip(self.enter, self.descend):
            entered = torch.relu(enter(functional.avg_pool2d(levels[-1], 2) if levels else inputs))
            levels.append(entered + torch.relu(descend(entered)))
        result = levels.pop()
        for narrow, ascend in reversed(list(zip(self.narrow, self.ascend))):
            joined = levels.pop() + functional.interpolate(narrow(result), scale_factor=2)
            result = joined + torch.relu(ascend(joined))
        answer: Tensor = self.answer(result)
        return answer

    def layers(self) -> list[nn.Conv2d]:
        return [layer for layer in self.modules() if isinstance(layer, nn.Conv2d)]

    def export(self, path: Path) -> None:
        """The version and the number of layers; for each its outputs, inputs and side; then its weights and biases as 16-bit floats."""
        with path.open("wb") as file:
            file.write(struct.pack("<2i", FORMAT_VERSION, len(self.layers())))
            for layer in self.layers():
                file.write(struct.pack("<3i", *layer.weight.shape[:3]))
                for values in layer.parameters():
                    file.write(values.detach().contiguous().numpy().astype("<f2").tobytes())

    def load(self, path: Path) -> None:
        """Undoes `export`."""
        with path.open("rb") as file, torch.no_grad():
            if struct.unpack("<2i", file.read(8)) != (FORMAT_VERSION, len(self.layers())):
                raise SystemExit(f"{path}: not the weights of this network")
            for layer in self.layers():
                file.read(12)
                for values in layer.parameters():
                    stored = np.frombuffer(file.read(2 * values.numel()), "<f2")
                    values.copy_(torch.from_numpy(stored.astype(np.float32)).view(values.shape))


class Answer(NamedTuple):
    light: Tensor
    trust: Tensor
    """Log odds that the difference is light."""
    sharpness: Tensor
    """From 0 to 1: how much of the difference's finest detail is light too."""
    change: Tensor
    """Log odds that the scene itself differs, for blocks of 2 x 2 cells."""


class _Box(torch.autograd.Function):
    """The mean over 3 x 3 cells, which is its own transpose. OpenCV takes a tenth of the time of a convolution."""

    @staticmethod
    def forward(ctx: Any, *tensors: Any, **_: Any) -> Tensor:
        planes = tensors[0].detach().contiguous().numpy()
        result = np.empty_like(planes)
        third = np.full(3, 1 / 3, np.float32)
        for index in np.ndindex(planes.shape[:2]):
            cv2.sepFilter2D(planes[index], -1, third, third, result[index], borderType=cv2.BORDER_REPLICATE)
        return torch.from_numpy(result)

    @staticmethod
    def backward(ctx: Any, *gradients: Any) -> Tensor:
        result: Tensor = _Box.forward(ctx, *gradients)
        return result


def box3(planes: Tensor) -> Tensor:
    result: Tensor = _Box.apply(planes)
    return result


def interpret(outputs: Tensor, difference: Tensor) -> Answer:
    """The light is the difference as far as that is trusted, and elsewhere a smooth guess."""
    odds, sharp_odds = functional.pixel_shuffle(outputs[:, :8], 2).split(1, dim=1)
    trust, sharpness = torch.sigmoid(odds), torch.sigmoid(sharp_odds)
    gates = torch.sigmoid(outputs[:, 11:13])
    guess = box3(outputs[:, 8:11]) * gates[:, :1] * torch.tensor([1, 0.5, 0.1]).view(1, 3, 1, 1)
    enlarged = functional.interpolate(torch.cat([guess, gates[:, 1:]], 1), scale_factor=2, mode="bilinear")
    sums = box3(torch.cat([difference * trust, trust], 1))
    proven = torch.lerp(sums[:, :3] / (sums[:, 3:] + 1e-4), difference, sharpness)
    light = torch.lerp(enlarged[:, :3], proven, torch.cat([trust, trust, trust * enlarged[:, 3:]], 1))
    return Answer(light, odds, sharpness, outputs[:, 13:14])
