"""Colour maps, opacities and legends, which here are properties of a Show."""

from __future__ import annotations

from recording.colors import TransferFunction
from recording.names import fold, match
from recording.proxy import Setting
from recording.views import Display

from .draft import Node
from .look import Look
from .sheet import Sheet

#: The maps that Show knows by name, with the number of points that ParaView gives each, and its first and last colour.
_NAMED = {
    "Cool to Warm": (3, [0.231, 0.298, 0.753, 0.706, 0.016, 0.149]),
    "Viridis": (256, [0.267, 0.005, 0.329, 0.993, 0.906, 0.144]),
    "Inferno": (256, [0.001, 0.0, 0.014, 0.988, 0.998, 0.645]),
    "Magma": (256, [0.001, 0.0, 0.014, 0.987, 0.991, 0.75]),
    "Plasma": (256, [0.05, 0.03, 0.528, 0.94, 0.975, 0.131]),
}
_PRESETS = [*_NAMED, "Cividis", "Turbo", "Grayscale"]
_SPACES = {"rgb": "RGB", "lab": "Lab", "lab/ciede2000": "Lab", "diverging": "Diverging"}

_IDLE = (
    r"ScalarRangeInitialized|AllowDuplicateScalars|RescaleOnVisibilityChange|TransferFunction2D|ScalarOpacityFunction"
    r"|\w*Histogram\w*|AnnotationsInitialized|ActiveAnnotatedValues|Indexed\w+|ShowCategorical\w+|(Above|Below)RangeColor"
    r"|UseOpacityControlPoints\w+|NameOfLastPresetApplied"
)
_NEUTRAL = {
    "Annotations": [],
    "Discretize": 1,
    "EnableOpacityMapping": 0,
    "HSVWrap": 0,
    "InterpretValuesAsCategories": 0,
    "NanOpacity": 1,
    "Use2DTransferFunction": 0,
    "UseAboveRangeColor": 0,
    "UseBelowRangeColor": 0,
}


def _name_of(points: list[float], space: str) -> str | None:
    """An export spells out even a preset, in up to 1024 numbers."""
    values, ends = points[::4], [*points[1:4], *points[-3:]]
    span = values[-1] - values[0]
    is_even = all(abs(value - values[0] - span * at / (len(values) - 1)) <= 1e-3 * span for at, value in enumerate(values))
    for name, (count, colors) in _NAMED.items():
        has_shape = count > 3 or (space == "Diverging" and all(abs(share - 0.865) < 2e-3 for share in points[5:8]))
        if is_even and has_shape and count == len(values) and all(abs(a - b) < 2e-3 for a, b in zip(ends, colors)):
            return name
    return None


def _set_preset(show: Node, preset: Setting, look: Look) -> bool:
    """Says whether the map runs the other way."""
    name = match(preset.name.replace("(matplotlib)", ""), _PRESETS)
    if name or preset.name == "X Ray":
        show.set("colorMap", name or "Grayscale", preset.place)
    else:
        look.lacks("colour map", preset._replace(name="preset"), with_value=True)
    return preset.name == "X Ray"


def _set_map(show: Node, function: TransferFunction, sheet: Sheet, is_fixed: bool, look: Look) -> None:
    given, chosen = sheet.left.get("rgbpoints"), sheet.take("ColorSpace")
    points, span = sheet.numbers("RGBPoints", 4), function.span
    space = _SPACES.get(fold(str(chosen.value)), "") if chosen else "Diverging"
    is_reversed = bool(function.preset and _set_preset(show, function.preset, look))
    if given and len(points) >= 8:
        if chosen and not space:
            look.lacks("colour map", chosen, with_value=True)
        points = function.stretched(points, 4)
        span, name = [points[0], points[-4]], None if function.value("UseLogScale") else _name_of(points, space)
        if name:
            show.set("colorMap", name)
        elif points[0] < points[-4]:
            show.set("rgbPoints", points, given.place)
            show.set("colorSpace", space or "RGB")
            show.set("stretchRgbPoints", not is_fixed)
            span = None
    if is_fixed and span and span[0] != span[1]:
        show.set("colorRange", span, given.place if given else function.place)
    show.set("invertColorMap", function.is_inverted != is_reversed)


def _set_opacities(show: Node, function: TransferFunction, look: Look) -> None:
    sheet = look.open("opacity function", Sheet(function), f"{_IDLE}|UseLogScale")
    given = sheet.left.get("points")
    points = sheet.numbers("Points", 4)
    if given and len(points) >= 8 and points[0] < points[-4]:
        points = function.stretched(points, 4)
        show.set("opacityPoints", [x for at, x in enumerate(points) if at % 4 < 2], given.place)
        if any(middle != 0.5 for middle in points[2::4]) or any(points[3::4]):
            look.lacks("opacity function", given._replace(name="midpoints and sharpness"))
    elif function.span and function.span[0] != function.span[1]:
        show.set("opacityPoints", [function.span[0], 0, function.span[1], 1], function.place)
    look.close("opacity function", sheet)


def _set_legend(show: Node, display: Display, look: Look) -> None:
    legend = display.view.legends.get(display.colors())
    is_shown = legend is not None and bool(legend.value("Visibility"))
    show.set("colorLegend", is_shown)
    if legend is None or not is_shown:
        return
    sheet = look.open("legend", Sheet(legend), r"Visibility|\w+FontFile|Repositionable|Resizable|Selectable|LockPosition")
    title, component = sheet.text("Title", display.array()), sheet.text("ComponentTitle")
    if title != display.array():
        show.set("legendTitle", f"{title} {component}".strip())
    look.close("legend", sheet)


def set_colors(show: Node, display: Display, is_volume: bool, look: Look) -> None:
    function = display.colors()
    sheet = look.open("colour map", Sheet(function), _IDLE)
    sheet.drop_at(_NEUTRAL)
    sheet.drop("LockScalarRange|LockDataRange")
    # The other modes act when Apply is pressed, which never happens in a simulation.
    mode = sheet.text("AutomaticRescaleRangeMode").lower()
    is_each_step = "every timestep" in mode
    _set_map(show, function, sheet, not is_each_step and not function.follows_data, look)
    if is_each_step and mode.startswith("clamp"):
        show.set("colorRangeMode", "Each Step")
    for name in ("UseLogScale", "NanColor", "NumberOfTableValues"):
        show.adopt(sheet, name)
    component = sheet.value("VectorComponent", 0)
    if sheet.text("VectorMode") == "Component":
        show.set("component", component)
    look.close("colour map", sheet)
    if is_volume:
        _set_opacities(show, display.opacities(), look)
    _set_legend(show, display, look)
