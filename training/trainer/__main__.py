"""Trains the light network on rendered towns and real frames, and replaces the product's weights."""

from __future__ import annotations

import argparse
import subprocess
import time
from pathlib import Path

import cv2
import numpy as np
import torch

from . import stock
from .learning import learn
from .lessons import batches
from .network import LightNetwork
from .witness import write_witness

ROOT = Path(__file__).resolve().parents[2]
WEIGHTS = ROOT / "Shared.Algorithms/Comparing/Network/light-network.bin"
SCREENING_WEIGHTS = WEIGHTS.with_name("screening-network.bin")
WITNESS = ROOT / "tests/Fixtures/light-network-witness.bin"


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m trainer", description=__doc__)
    parser.add_argument("--cameras", type=Path, nargs="+", required=True, metavar="FOLDER", help="frames of scenes that stay nearly empty")
    parser.add_argument("--things", type=Path, nargs="*", default=[], metavar="FOLDER", help="frames of busy scenes, some overcast")
    parser.add_argument("--photographs", type=Path, required=True, metavar="FOLDER", help="JPEG files, for textures")
    parser.add_argument("--work", type=Path, default=ROOT / "out/training", metavar="FOLDER", help="keeps towns and registered frames")
    parser.add_argument("--towns", type=int, default=280)
    parser.add_argument("--steps", type=int, default=16000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--start-from", type=Path, metavar="FILE", help="weights to go on from")
    parser.add_argument("--screening", action="store_true", help="replace the weights that screen samples too, which redoes all reflectances")
    args = parser.parse_args()
    for folder in (*args.cameras, *args.things, args.photographs):
        if not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    if not any(args.photographs.glob("*.jpg")):
        parser.error(f"{args.photographs} holds no .jpg file")
    return args


def run(project: str, *arguments: object) -> None:
    command = ["dotnet", "run", "-c", "Release", "--project", str(ROOT / project), "--", *map(str, arguments)]
    if subprocess.run(command, check=False).returncode:
        raise SystemExit(f"failed: {' '.join(command)}")


def gather(args: argparse.Namespace) -> stock.Stock:
    def registered(archive: Path) -> Path:
        results: Path = args.work / "cameras" / archive.resolve().name
        if not (results / "frames.csv").exists():
            run("Cli", "run", archive.resolve(), "--out", results.resolve(), "--products", "registered")
        return results

    towns = [args.work / "towns" / f"{seed:04d}.town" for seed in range(args.towns)]
    if not all(town.exists() for town in towns):
        run("training/Towns", (args.work / "towns").resolve(), args.towns)
    return stock.Stock(
        [stock.read_town(town) for town in towns],
        [stock.read_camera(registered(archive)) for archive in args.cameras],
        stock.read_photographs(args.photographs),
        [cutout for archive in args.things for cutout in stock.read_cutouts(registered(archive))],
    )


def main() -> None:
    args = parse()

    # With more threads the sums would be taken in another order on every run.
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(args.seed)
    network = LightNetwork()
    if args.start_from:
        network.load(args.start_from)
    material, start = gather(args), time.monotonic()

    def report(step: int, costs: dict[str, float]) -> None:
        network.export(args.work / "latest.bin")
        parts = "  ".join(f"{name} {cost:.4f}" for name, cost in costs.items())
        print(f"step {step} of {args.steps}, {time.monotonic() - start:.0f} s:  {parts}", flush=True)

    learn(network, batches(np.random.default_rng(args.seed), material), args.steps, report)
    network.export(WEIGHTS)
    if args.screening:
        network.export(SCREENING_WEIGHTS)
    write_witness(WEIGHTS, WITNESS)
    print(f"Wrote {WEIGHTS} and {WITNESS}")


if __name__ == "__main__":
    main()
