"""A render view's background and camera."""

from __future__ import annotations

import math

from recording.camera import Camera, cross, dot, moved, unit
from recording.names import fold
from recording.session import session
from recording.unknown import NeedsData
from recording.views import View

from .draft import Node
from .look import Look
from .sheet import Sheet

_BLUE_GRAY = [0.32, 0.34, 0.43]
_PALETTES: dict[str, list[float]] = {
    "WhiteBackground": [1, 1, 1],
    "PrintBackground": [1, 1, 1],
    "BlackBackground": [0, 0, 0],
    "BlueGrayBackground": _BLUE_GRAY,
    "DefaultBackground": _BLUE_GRAY,
}
_DIRECTIONS: dict[str, list[float]] = {
    "-Z": [0, 0, -1],
    "+Z": [0, 0, 1],
    "+X": [1, 0, 0],
    "-X": [-1, 0, 0],
    "+Y": [0, 1, 0],
    "-Y": [0, -1, 0],
}

IDLE_IN_VIEWS = r"ViewSize|ViewTime|ViewPosition|UseCache|CacheKey|\w*FontFile"
#: These serve the mouse, a remote server, or a switch that gets its own warning.
_IDLE = "|".join(
    [
        IDLE_IN_VIEWS,
        r"CenterOfRotation|RotationFactor|InteractionMode|Camera[23]D\w+|OrientationAxesInteractivity|CameraClippingRange",
        r"StereoType|EyeAngle|CameraFocal(Disk|Distance)|BackEnd|OSPRay\w+|SamplesPerPixel|AmbientSamples|Shadows|Denoise",
        r"LegendGrid|LOD\w+|\w*Threshold|CompressorConfig|UseOffscreen\w+|\w*ReductionFactor|DepthPeeling\w*",
        r"MaximumNumberOfPeels|\w*FXAA\w*|MultiSamples",
    ]
)
_NEUTRAL = {
    "CenterAxesVisibility": 0,
    "EnableOSPRay": 0,
    "EnableRayTracing": 0,
    "HiddenLineRemoval": 0,
    "StereoRender": 0,
    "UseLight": 1,
    "BackgroundColorMode": "Single Color",
}


def _palette_color(name: str, look: Look) -> object:
    sheet = Sheet(session.palette) if session.palette else None
    if not sheet:
        return _PALETTES.get(name, _BLUE_GRAY)
    loaded = sheet.take("Palette")
    if loaded and loaded.value not in _PALETTES:
        look.lacks("view", loaded, with_value=True)
    color = sheet.value("Background", _PALETTES.get(str(loaded.value) if loaded else "", _BLUE_GRAY))
    look.close("palette", sheet)
    return _PALETTES.get(name, color)


def _set_background(node: Node, sheet: Sheet, palette: str, look: Look) -> None:
    """Since 5.10 a view's own colour counts only once the palette is turned off."""
    is_recent = session.version is not None and not session.is_older_than(5, 10)
    uses_palette = sheet.value("UseColorPaletteForBackground", is_recent or "background" not in sheet.left)
    own, upper = sheet.value("Background", _BLUE_GRAY), sheet.value("Background2", [0, 0, 0.165])
    fades = sheet.value("UseGradientBackground") or sheet.proxy.value("BackgroundColorMode") == "Gradient"
    sheet.drop_at({"BackgroundColorMode": "Gradient"})
    node.set("background", _palette_color(palette, look) if uses_palette or palette else own)
    if fades and not uses_palette and not palette:
        node.set("background2", upper)


def _set_direction(node: Node, camera: Camera) -> None:
    """A camera that fits the data starts along an axis, goes around its up direction, and then rises."""
    sight, pole = unit(camera.sight()), unit(camera.vector("CameraViewUp"))
    usable = [name for name, axis in _DIRECTIONS.items() if abs(dot(axis, pole)) < 0.9]
    name = max(usable, key=lambda own: round(dot(_DIRECTIONS[own], sight), 9))
    axis = _DIRECTIONS[name]
    start, end = (moved(vector, pole, -dot(vector, pole)) for vector in (axis, sight))
    rise = math.asin(dot(axis, pole)) - math.asin(max(-1, min(1, dot(sight, pole))))
    node.set("cameraDirection", name)
    node.set("cameraViewUp", pole)
    node.set("azimuth", round(math.degrees(math.atan2(dot(cross(start, end), pole), dot(start, end))), 6))
    node.set("elevation", round(math.degrees(rise), 6))


def _set_camera(node: Node, view: View, sheet: Sheet) -> None:
    for name in ("CameraViewAngle", "CameraParallelProjection"):
        node.adopt(sheet, name)
    if view.value("InteractionMode") == "2D":
        node.set("cameraParallelProjection", True)
    node.set("zoom", view.camera.zoom)
    try:
        if view.camera.fits_data:
            _set_direction(node, view.camera)
        else:
            vectors = {
                name: view.camera.vector(name)
                for name in ("CameraPosition", "CameraFocalPoint", "CameraViewUp")
            }
            for name, vector in vectors.items():
                setting = sheet.take(name)
                node.set(f"c{name[1:]}", vector, setting.place if setting else None)
            if node.members.get("cameraParallelProjection"):
                node.adopt(sheet, "CameraParallelScale")
    except NeedsData:
        # The sheet has warned of the value that came from the data, and the view places its own camera.
        pass
    sheet.drop("Camera(Position|FocalPoint|ViewUp|ParallelScale)")


def look_down_z(node: Node) -> None:
    """ParaView counts Phi and Theta from here, at the distance that the camera had."""
    position, focus = node.members.get("cameraPosition"), node.members.get("cameraFocalPoint")
    if isinstance(position, list) and isinstance(focus, list):
        node.set("cameraPosition", moved(focus, [0, 0, 1], math.dist(position, focus)))
    else:
        node.set("cameraDirection", "-Z")
    node.set("cameraViewUp", [0, 1, 0])
    node.set("azimuth", None)
    node.set("elevation", None)


def scene_of(view: View, palette: str, look: Look) -> Node:
    """`palette` is one that an extractor puts in the place of the view's."""
    node = Node("RenderView", view.place)
    sheet = look.open("view", Sheet(view), _IDLE)
    sheet.drop_at(_NEUTRAL)
    if palette and fold(palette) not in map(fold, _PALETTES):
        session.warn(
            f'There is no palette "{palette}".', "Only the look differs from ParaView's.", view.place
        )
    _set_background(node, sheet, palette if palette in _PALETTES else "", look)
    _set_camera(node, view, sheet)
    node.adopt(sheet, "OrientationAxesVisibility")
    look.close("view", sheet)
    return node
