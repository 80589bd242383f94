"""Colour maps, opacities and legends, which here are properties of a Show."""

from __future__ import annotations

from recording.colors import TransferFunction
from recording.names import fold
from recording.views import Display

from .draft import Node
from .look import Look
from .presets import Curve, in_steps, name_of, preset_of, through_hues
from .sheet import Sheet

_SPACES = {"rgb": "RGB", "lab": "Lab", "lab/ciede2000": "Lab", "diverging": "Diverging"}

IDLE_COLORS = (
    r"ScalarRangeInitialized|AllowDuplicateScalars|RescaleOnVisibilityChange|TransferFunction2D|ScalarOpacityFunction"
    r"|\w*Histogram\w*|AnnotationsInitialized|ActiveAnnotatedValues|Indexed\w+|ShowCategorical\w+|(Above|Below)RangeColor"
    r"|UseOpacityControlPoints\w+|NameOfLastPresetApplied"
)
NEUTRAL_COLORS = {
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


def _curve_of(function: TransferFunction, sheet: Sheet, look: Look) -> tuple[list[float], str]:
    """The points that the script has given, and the space in which Show is to blend them."""
    chosen = sheet.take("ColorSpace")
    points, space = sheet.numbers("RGBPoints", 4), fold(str(chosen.value)) if chosen else "diverging"
    if len(points) < 8:
        return [], ""
    points = function.stretched(points, 4)
    if space in ("hsv", "step"):
        return (through_hues if space == "hsv" else in_steps)(points), "RGB"
    if chosen and space not in _SPACES:
        look.lacks("colour map", chosen, with_value=True)
    return points, _SPACES.get(space, "RGB")


def _set_map(show: Node, function: TransferFunction, sheet: Sheet, is_fixed: bool, look: Look) -> None:
    given = sheet.left.get("rgbpoints") or function.preset
    place = given.place if given else function.place
    points, space = _curve_of(function, sheet, look)
    span = [points[0], points[-4]] if points else function.span
    preset = preset_of(function.preset.name) if function.preset else None
    if isinstance(preset, Curve):
        points, space = function.stretched(preset.points(), 4), preset.space
    elif function.preset and not preset:
        look.lacks("colour map", function.preset._replace(name="preset"), with_value=True)
    elif points and not function.value("UseLogScale"):
        preset = name_of(points, space)
    is_fixed = is_fixed and span is not None and span[0] != span[1]
    if isinstance(preset, str) or not points or points[0] >= points[-4]:
        show.set("colorMap", preset if isinstance(preset, str) else None)
        show.set("colorRange", span if is_fixed else None, place)
    else:
        show.set("rgbPoints", points, place)
        show.set("colorSpace", space)
        show.set("stretchRgbPoints", not is_fixed)
    show.set("invertColorMap", function.is_inverted)


def _set_opacities(show: Node, function: TransferFunction, look: Look) -> None:
    sheet = look.open("opacity function", Sheet(function), f"{IDLE_COLORS}|UseLogScale")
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
    sheet = look.open(
        "legend", Sheet(legend), r"Visibility|\w+FontFile|Repositionable|Resizable|Selectable|LockPosition"
    )
    title, component = sheet.text("Title", display.array()), sheet.text("ComponentTitle")
    if title != display.array():
        show.set("legendTitle", f"{title} {component}".strip())
    look.close("legend", sheet)


def set_colors(show: Node, display: Display, is_volume: bool, look: Look) -> None:
    function = display.colors()
    sheet = look.open("colour map", Sheet(function), IDLE_COLORS)
    sheet.drop_at(NEUTRAL_COLORS)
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
