"""Momentum whose steps are orthogonalised (Muon, after Jordan and others, 2024), with Adam for the small layers."""

from __future__ import annotations

import torch
from torch import Tensor

from .network import LightNetwork

MOMENTUM, DECAY = 0.95, 0.03
KERNEL_RATE, ADAM_RATE = 0.008, 0.002


class Optimiser:
    def __init__(self, network: LightNetwork) -> None:
        self.kernels = [layer.weight for layer in network.layers() if layer.kernel_size[0] == 3]
        self.momenta = [torch.zeros_like(kernel) for kernel in self.kernels]
        self.network = network
        self.adam = torch.optim.Adam([each for each in network.parameters() if not any(each is kernel for kernel in self.kernels)])

    def step(self, pace: float) -> None:
        """Takes one step at this share of the full rate, and clears the gradients."""
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), 1.0)
        self.adam.param_groups[0]["lr"] = pace * ADAM_RATE
        self.adam.step()
        with torch.no_grad():
            for kernel, momentum in zip(self.kernels, self.momenta):
                assert kernel.grad is not None
                momentum.mul_(MOMENTUM).add_(kernel.grad)
                direction = _orthogonalised((kernel.grad + MOMENTUM * momentum).reshape(len(kernel), -1))
                kernel.mul_(1 - pace * KERNEL_RATE * DECAY).sub_(direction.view(kernel.shape), alpha=pace * KERNEL_RATE)
        self.network.zero_grad(set_to_none=True)


def _orthogonalised(matrix: Tensor) -> Tensor:
    """Newton-Schulz steps, which bring every singular value near 1."""
    result: Tensor = matrix / (matrix.norm() + 1e-9)
    for _ in range(5):
        gram = result @ result.T
        result = 3.4445 * result + (2.0315 * gram @ gram - 4.775 * gram) @ result
    return result
