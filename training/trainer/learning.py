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
    """In single precision throughout: a processor without bfloat16 would emulate that, at a small part of the speed."""
    optimiser = Optimiser(network)
    means: dict[str, float] = defaultdict(float)
    for step, batch in zip(range(1, steps + 1), batches):
        parts = costs(interpret(network(batch.inputs), batch.difference), batch)
        torch.stack(list(parts.values())).sum().backward()
        optimiser.step(min(step / WARM_UP, 1, (steps + 1 - step) / (COOLING * steps)))
        for name, cost in parts.items():
            means[name] += cost.item() / REPORT_EVERY
        if step % REPORT_EVERY == 0:
            report(step, means)
            means.clear()
