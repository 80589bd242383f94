"""A view's camera, which keeps its state in the view's properties."""

from __future__ import annotations

import math
from typing import List, Sequence

from .problems import Refusal
from .proxy import Member, Proxy
from .unknown import NeedsData, is_unknown

Vector = List[float]


def dot(a: Vector, b: Vector) -> float:
    return sum(x * y for x, y in zip(a, b))


def cross(a: Vector, b: Vector) -> Vector:
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]


def moved(point: Vector, way: Vector, times: float) -> Vector:
    return [x + times * y for x, y in zip(point, way)]


def unit(vector: Vector) -> Vector:
    length = math.sqrt(dot(vector, vector)) or 1
    return [x / length for x in vector]


def turned(vector: Vector, axis: Vector, degrees: float) -> Vector:
    """Rodrigues' formula."""
    axis, cosine, sine = unit(axis), math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    along = [x * dot(axis, vector) * (1 - cosine) for x in axis]
    return moved(moved(along, vector, cosine), cross(axis, vector), sine)


class Camera:
    def __init__(self, view: Proxy) -> None:
        self.view = view
        #: Only its direction counts, and it stands wherever it sees all of the data.
        self.fits_data = True
        #: How much larger the script has made things since they were fitted.
        self.zoom = 1.0

    def vector(self, name: str) -> Vector:
        value = self.view.value(name)
        if isinstance(value, list) and len(value) == 3 and all(isinstance(x, (int, float)) for x in value):
            return [float(x) for x in value]
        if is_unknown(value):
            raise NeedsData()
        raise Refusal(
            f"{name} cannot be {value!r}.", "Give three numbers.", self.view.given()[name.lower()].place
        )

    def sight(self) -> Vector:
        return moved(self.vector("CameraFocalPoint"), self.vector("CameraPosition"), -1)

    def reset(self) -> None:
        self.fits_data, self.zoom = True, 1.0

    def look_along(self, sight: Vector) -> None:
        fits_data = self.fits_data
        self.view.CameraPosition = moved(self.vector("CameraFocalPoint"), sight, -1)
        self.fits_data = fits_data

    def Azimuth(self, degrees: float) -> None:
        self.look_along(turned(self.sight(), self.vector("CameraViewUp"), degrees))

    def Elevation(self, degrees: float) -> None:
        self.look_along(turned(self.sight(), cross(self.sight(), self.vector("CameraViewUp")), -degrees))

    def Roll(self, degrees: float) -> None:
        self.view.CameraViewUp = turned(self.vector("CameraViewUp"), self.sight(), degrees)

    def OrthogonalizeViewUp(self) -> None:
        self.view.CameraViewUp = unit(cross(cross(self.sight(), self.vector("CameraViewUp")), self.sight()))

    def Dolly(self, factor: float) -> None:
        if self.fits_data:
            self.zoom *= factor
        else:
            self.look_along([x / factor for x in self.sight()])

    def Zoom(self, factor: float) -> None:
        self.zoom *= factor

    def __getattr__(self, name: str) -> object:
        """`SetPosition` and `GetPosition` stand for the view's `CameraPosition`, and so on."""
        own = f"Camera{name[3:]}"
        if self.view.value(own) is None:
            return Member(self.view, name)
        if name.startswith("Get"):
            return lambda: self.view.value(own)

        def assign(*values: float | Sequence[float]) -> None:
            setattr(self.view, own, values[0] if len(values) == 1 else values)

        return assign
