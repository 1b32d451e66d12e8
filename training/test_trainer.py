"""Checks of the trainer that need neither towns nor real frames. Run with `python3 -m unittest` in this folder."""

from __future__ import annotations

import tempfile
import unittest
from pathlib import Path

import numpy as np
import torch

from trainer import pictures as p
from trainer.__main__ import WEIGHTS, WITNESS
from trainer.learning import learn
from trainer.lessons import batches, random_pair
from trainer.loss import costs
from trainer.network import LightNetwork, box3, interpret
from trainer.rendered import LAYERS
from trainer.stock import Stock, Subsequence
from trainer.witness import write_witness


def made_up_stock() -> Stock:
    dice = np.random.default_rng(0)

    def picture() -> p.Array:
        return np.asarray(np.clip(np.dstack([110 + 30 * p.clouds(dice)] * 3), 0, 255), np.uint8)

    town = np.stack([p.ramp(p.clouds(dice), -1, 2) * 0.8 + 0.05 for _ in range(4 * LAYERS)]).astype(np.float16)
    nothing = np.zeros((p.SIDE, p.SIDE), np.float32)
    camera = [Subsequence(picture(), [picture()], nothing, [np.zeros((2, 3), np.float32)], p.ramp(p.clouds(dice), 1, 1.1))]
    return Stock([town], [camera], [picture()], [(picture(), p.ramp(p.clouds(dice), 1, 1.1))])


class TrainerTests(unittest.TestCase):
    def test_pairs_are_finite_and_follow_from_the_seed(self) -> None:
        stock = made_up_stock()
        for seed in range(120):
            first, second = (random_pair(np.random.default_rng(seed), stock) for _ in range(2))
            self.assertTrue(all(np.isfinite(value).all() for value in vars(first).values()), f"seed {seed}")
            np.testing.assert_array_equal(first.frame, second.frame)

    def test_the_box_filter_has_the_gradient_of_its_plain_twin(self) -> None:
        planes, weights = torch.randn(1, 2, 5, 7, requires_grad=True), torch.randn(1, 2, 5, 7)
        plain = torch.nn.functional.avg_pool2d(torch.nn.functional.pad(planes, (1, 1, 1, 1), mode="replicate"), 3, stride=1)
        gradients = [torch.autograd.grad((result * weights).sum(), planes)[0] for result in (box3(planes), plain)]
        np.testing.assert_allclose(gradients[0], gradients[1], atol=1e-6)

    def test_learning_lowers_the_cost(self) -> None:
        torch.manual_seed(0)
        network, batch = LightNetwork(), next(batches(np.random.default_rng(0), made_up_stock()))

        def cost() -> float:
            with torch.no_grad():
                return float(sum(costs(interpret(network(batch.inputs), batch.difference), batch).values()))

        before = cost()
        learn(network, iter([batch] * 25), 25, lambda step, means: None)
        self.assertLess(cost(), 0.95 * before)

    def test_the_witness_is_that_of_the_shipped_weights(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            write_witness(WEIGHTS, Path(folder) / "witness")
            fresh, stored = (np.fromfile(path, "<f2", offset=12) for path in (Path(folder) / "witness", WITNESS))
        np.testing.assert_allclose(fresh, stored, atol=0.01)
