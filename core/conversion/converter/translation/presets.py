"""ParaView's colour maps, as far as a Show can have them."""

from __future__ import annotations

import colorsys
from typing import NamedTuple

from recording.names import match

#: The maps that Show knows by name, with the number of points that ParaView gives each, and its first and last colour.
_SPELLED_OUT = {
    "Cool to Warm": (3, [0.231, 0.298, 0.753, 0.706, 0.016, 0.149]),
    "Viridis": (256, [0.267, 0.005, 0.329, 0.993, 0.906, 0.144]),
    "Inferno": (256, [0.001, 0.0, 0.014, 0.988, 0.998, 0.645]),
    "Magma": (256, [0.001, 0.0, 0.014, 0.987, 0.991, 0.75]),
    "Plasma": (256, [0.05, 0.03, 0.528, 0.94, 0.975, 0.131]),
}


class Curve(NamedTuple):
    space: str
    #: The colour at each position from 0 to 1.
    stops: dict[float, str]

    def points(self) -> list[float]:
        return [
            x
            for at, color in self.stops.items()
            for x in (at, *(round(byte / 255, 3) for byte in bytes.fromhex(color)))
        ]


_CURVES = {
    "Black-Body Radiation": Curve("RGB", {0: "000000", 0.4: "e60000", 0.8: "e6e600", 1: "ffffff"}),
    "Blue to Red Rainbow": Curve(
        "RGB", {0: "0000ff", 0.25: "00ffff", 0.5: "00ff00", 0.75: "ffff00", 1: "ff0000"}
    ),
    # By Francesca Samsel and Alan W. Scott. It is the default since ParaView 6.0.
    "Fast": Curve(
        "Lab",
        {
            0: "0e0e78",
            0.172: "3e75cf",
            0.298: "5bbef3",
            0.432: "afedea",
            0.5: "e5f1c4",
            0.588: "f4d582",
            0.706: "ed9e50",
            0.848: "cc5a29",
            1: "96141e",
        },
    ),
    "Jet": Curve(
        "RGB", {0: "00008f", 0.111: "0000ff", 0.365: "00ffff", 0.619: "ffff00", 0.873: "ff0000", 1: "800000"}
    ),
    "X Ray": Curve("RGB", {0: "ffffff", 1: "000000"}),
}


def preset_of(name: str) -> str | Curve | None:
    """A name that Show knows, or else the preset's points."""
    named = match(name.replace("(matplotlib)", ""), [*_SPELLED_OUT, "Cividis", "Turbo", "Grayscale"])
    return named or _CURVES.get(match(name, _CURVES) or "")


def name_of(points: list[float], space: str) -> str | None:
    """An export spells out even a preset, in up to 1024 numbers."""
    values, ends = points[::4], [*points[1:4], *points[-3:]]
    span = values[-1] - values[0]
    is_even = all(
        abs(value - values[0] - span * at / (len(values) - 1)) <= 1e-3 * span
        for at, value in enumerate(values)
    )
    for name, (count, colors) in _SPELLED_OUT.items():
        has_shape = count > 3 or (
            space == "Diverging" and all(abs(share - 0.865) < 2e-3 for share in points[5:8])
        )
        if (
            is_even
            and has_shape
            and count == len(values)
            and all(abs(a - b) < 2e-3 for a, b in zip(ends, colors))
        ):
            return name
    return None


def _stretches(points: list[float]) -> list[tuple[list[float], list[float]]]:
    return [(points[at : at + 4], points[at + 4 : at + 8]) for at in range(0, len(points) - 4, 4)]


def through_hues(points: list[float]) -> list[float]:
    """Points that, blended in RGB, follow those of a map that blends in HSV."""
    steps = 12
    result = points[:4]
    for low, high in _stretches(points):
        ends = [[point[0], *colorsys.rgb_to_hsv(*point[1:])] for point in (low, high)]
        for step in range(1, steps + 1):
            value, *color = (a + (b - a) * step / steps for a, b in zip(*ends))
            result += [value, *(round(share, 4) for share in colorsys.hsv_to_rgb(*color))]
    return result


def in_steps(points: list[float]) -> list[float]:
    """The same for a map that gives each stretch the colour at its upper end."""
    return [x for low, high in _stretches(points) for x in (low[0], *high[1:], *high)]
