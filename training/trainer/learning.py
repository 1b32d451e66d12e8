"""The training loop."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator

import torch

from .loss import Batch, costs
from .network import LightNetwork, interpret
from .optimiser import Optimiser

WARM_UP, REPORT_EVERY = 100, 500

COOLING = 0.6
"""The share of the steps, at the end, over which the rate falls to zero."""


def learn(network: LightNetwork, batches: Iterator[Batch], steps: int, report: Callable[[int, dict[str, float]], None]) -> None:
    for layer in network.layers():
        layer.weight.data = layer.weight.data.contiguous(memory_format=torch.channels_last)
    optimiser = Optimiser(network)
    means: dict[str, float] = defaultdict(float)
    for step, batch in zip(range(1, steps + 1), batches):
        with torch.autocast("cpu", dtype=torch.bfloat16):
            outputs = network(batch.inputs.contiguous(memory_format=torch.channels_last))
        parts = costs(interpret(outputs.float().contiguous(), batch.difference), batch)
        torch.stack(list(parts.values())).sum().backward()
        optimiser.step(min(step / WARM_UP, 1, (steps + 1 - step) / (COOLING * steps)))
        for name, cost in parts.items():
            means[name] += cost.item() / REPORT_EVERY
        if step % REPORT_EVERY == 0:
            report(step, means)
            means.clear()
