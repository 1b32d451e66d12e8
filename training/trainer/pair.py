"""What the network is shown, and what it should find."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from .pictures import SIDE, Array


@dataclass
class Pair:
    """A graded frame and its reflectance. Pictures are in log brightness, warmth and tint."""

    frame: Array
    reflectance: Array
    light: Array
    """The true light: the frame less this is the clean frame."""
    things: Array
    """1 on what must be kept whole."""
    change: Array
    """1 wherever the scene itself differs: things, ghosts in the reflectance, seasons, sky and fog."""
    attached: Array
    """1 in the shadows that those things cast, which are small and would otherwise count for little."""
    unsettled: Array
    """1 where the reflectance holds what stood there for only a part of the time."""
    exposure: float
    """How much brighter the frame was before its grade."""
    exact: float
    """From 0 to 1: how far the light is known pixel by pixel, and not only through noise."""
    unknown: Array = field(default_factory=lambda: np.zeros((SIDE, SIDE), np.float32))
    """1 where real things come and go. Nothing is learnt there, unless a planted thing covers the place."""
