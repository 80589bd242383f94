"""Colour and opacity functions."""

from __future__ import annotations

import math
from typing import Sequence

from .problems import here
from .proxy import Proxy, Setting
from .session import session
from .unknown import is_unknown


class Preset(Proxy):
    """What `GenerateRGBPoints` gives in place of numbers."""

    def __init__(self, name: str, span: list[object]) -> None:
        super().__init__(name)
        self.span = span


class TransferFunction(Proxy):
    """The values of its points stay as the script gave them. `span` and `is_inverted` say what became of them since."""

    def __init__(self, kind: str, array: str) -> None:
        super().__init__(kind)
        self.array = array
        self.preset: Setting | None = None
        self.span: Sequence[object] | None = None
        self.follows_data = False
        self.is_inverted = False
        self.has_log_points = False

    def __setattr__(self, name: str, value: object) -> None:
        if name in ("RGBPoints", "Points"):
            self.preset, self.span, self.follows_data, self.is_inverted = None, None, False, False
        if isinstance(value, Preset):
            self.ApplyPreset(value.kind)
            self.RescaleTransferFunction(*value.span)
        else:
            super().__setattr__(name, value)

    def ApplyPreset(self, name: str, rescale: bool = True) -> bool:
        points = self.value("RGBPoints")
        if self.span is None and isinstance(points, list) and len(points) >= 8:
            self.span = [points[0], points[-4]]
        for key in ("rgbpoints", "colorspace"):
            self.settings.pop(key, None)
        self.preset, self.is_inverted = Setting(name, name, here()), False
        return True

    def RescaleTransferFunction(self, *span: object) -> None:
        ends = list(span[0]) if isinstance(span[0], (list, tuple)) else list(span[:2])
        self.follows_data = is_unknown(ends) or None in ends
        self.span = None if self.follows_data else ends

    def RescaleTransferFunctionToDataRange(self, *_: object) -> None:
        self.follows_data, self.span = True, None

    def InvertTransferFunction(self) -> None:
        self.is_inverted = not self.is_inverted

    def MapControlPointsToLogSpace(self) -> None:
        self.has_log_points = True

    def MapControlPointsToLinearSpace(self) -> None:
        self.has_log_points = False

    def stretched(self, points: list[float], width: int) -> list[float]:
        """The points, `width` numbers each, moved to where the script's calls have put them."""
        first, last = points[0], points[-width]
        is_log = bool(self.has_log_points or self.value("UseLogScale"))
        # A preset's points start at 0, which a logarithmic scale cannot show. Any other range will do until there is data.
        usual = [1.0, 10.0] if self.preset and is_log else [first, last]
        ends = [end for end in self.span or usual if isinstance(end, (int, float))]
        if last <= first or len(ends) != 2 or not (self.span or self.has_log_points or self.preset):
            return points
        low, high = ends
        moved = list(points)
        for at in range(0, len(points), width):
            share = (points[at] - first) / (last - first)
            if is_log and low > 0 and (self.has_log_points or self.preset):
                moved[at] = low * math.pow(high / low, share)
            elif is_log and low > 0 and first > 0:
                moved[at] = low * math.pow(high / low, math.log(points[at] / first, last / first))
            else:
                moved[at] = low + share * (high - low)
        return moved


def transfer_function(kind: str, array: str, owner: Proxy | None = None) -> TransferFunction:
    """There is one of each kind for an array, unless a display asks for its own."""
    key = (kind, f"{id(owner)} {array}" if owner else array)
    if key not in session.functions:
        session.functions[key] = TransferFunction(kind, array)
    return session.functions[key]
