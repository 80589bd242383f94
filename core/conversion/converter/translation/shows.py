"""A display in a render view becomes a Show."""

from __future__ import annotations

from recording.names import match
from recording.views import Display

from .colors import set_colors
from .draft import Node
from .look import Look
from .sheet import Sheet

_DRAWN = ("Surface", "Surface With Edges", "Wireframe", "Points", "Outline", "Volume")
_NEAREST = {"Point Gaussian": "Points", "3D Glyphs": "Points", "Feature Edges": "Outline"}
_CORNERS = [
    f"{row} {column}" for row in ("Upper", "Lower") for column in ("Left Corner", "Center", "Right Corner")
]
#: Arrays that ParaView makes up as it draws.
_OF_BLOCKS = ("vtkBlockColors", "vtkCompositeIndex", "vtkProcessId")
_TEXT_SOURCES = ("Text", "AnnotateTime", "AnnotateTimeFilter")

#: These count only with a representation or a switch that gets its own warning, or only in ParaView's window.
_IDLE = "|".join(
    [
        r"Visibility|LookupTable|ScalarOpacityFunction|UseSeparateColorMap|Pickable|SuppressLOD|StaticMode|Interactivity",
        r"OSPRay\w+|Select\w+|Glyph\w+|ScaleFactor|GaussianRadius|ShaderPreset|CustomShader|Scale(By)?Array\w*|SetScaleArray",
        r"(Scale|Opacity)TransferFunction|Opacity(By)?Array\w*|ColorArray2\w+|TransferFunction2D|IsosurfaceValues",
        r"Slice(Function|Mode)?|Assembly|VolumeRenderingMode|ExtractedBlockIndex|TextureTransform|\w*FontFile",
        r"UseDataPartitions|WriteLog|BumpMappingFactor|ExtrusionFactor|(Bump|Extrusion)InputDataArray|InputVectors",
    ]
)
_NEUTRAL = {
    "BlendMode": "Composite",
    "BlockSelectors": ["/"],
    "InterpolateScalarsBeforeMapping": 1,
    "MapScalars": 1,
    "Orientation": [0, 0, 0],
    "Origin": [0, 0, 0],
    "Position": [0, 0, 0],
    "RenderLinesAsTubes": 0,
    "Scale": [1, 1, 1],
    "Shade": 0,
    "SpecularColor": [1, 1, 1],
    "Translation": [0, 0, 0],
    "UseSeparateOpacityArray": 0,
}
_AS_THEY_ARE = (
    "Opacity",
    "Specular",
    "SpecularPower",
    "EdgeColor",
    "LineWidth",
    "PointSize",
    "RenderPointsAsSpheres",
)


def _choose(show: Node, sheet: Sheet, name: str, known: list[str], look: Look) -> None:
    setting = sheet.take(name)
    chosen = match(str(setting.value), known) if setting else None
    show.set(name[0].lower() + name[1:], chosen)
    if setting and not chosen:
        look.lacks("display", setting, with_value=True)


def _set_text(show: Node, sheet: Sheet, look: Look) -> None:
    _choose(show, sheet, "WindowLocation", _CORNERS, look)
    show.adopt(sheet, "FontSize")
    show.adopt(sheet, "Color")


def _set_light(show: Node, sheet: Sheet, is_on_light: bool) -> None:
    """Left to itself, a Show adds light on a light background, and takes it from a coloured plane."""
    ambient, diffuse = sheet.number("Ambient", 0), sheet.number("Diffuse", 1)
    if (ambient, diffuse) == (1, 0) or sheet.value("DisableLighting"):
        show.set("lighting", False)
        return
    if "colorBy" in show.members:
        show.set("lighting", True)
    if is_on_light or (ambient, diffuse) != (0, 1):
        show.set("ambient", ambient)
        show.set("diffuse", diffuse)


def _set_surface(show: Node, display: Display, sheet: Sheet, is_on_light: bool, look: Look) -> None:
    asked = str(display.value("Representation"))
    _choose(show, sheet, "Representation", list(_DRAWN), look)
    drawn = match(asked, _DRAWN) or _NEAREST.get(asked, "Surface")
    show.set("representation", drawn)
    is_plain = "colorarrayname" in sheet.left and not display.array()
    named = sheet.left.get("colorarrayname")
    if named and display.array() in _OF_BLOCKS:
        look.lacks("display", named._replace(name=f"colours by {display.array()}"))
        sheet.take(named.name)
        is_plain = True
    show.adopt(sheet, "ColorArrayName", "colorBy")
    ambient, diffuse = sheet.value("AmbientColor"), sheet.value("DiffuseColor")
    if "colorBy" in show.members:
        set_colors(show, display, drawn == "Volume", look)
    elif drawn != "Volume" and (is_plain or diffuse or ambient):
        is_lines = drawn in ("Wireframe", "Outline")
        show.set("color", (is_lines and ambient) or diffuse or [1, 1, 1])
    else:
        show.set("colorLegend", False)
    if drawn == "Volume":
        show.adopt(sheet, "ScalarOpacityUnitDistance", "opacityUnitDistance")
        show.adopt(sheet, "SamplingDimensions")
    sheet.drop("ScalarOpacityUnitDistance|SamplingDimensions")
    _choose(show, sheet, "Interpolation", ["Gouraud", "Flat"], look)
    _set_light(show, sheet, is_on_light)
    for name in _AS_THEY_ARE:
        show.adopt(sheet, name)


def _placement(display: Display, sheet: Sheet) -> Node | None:
    """A display that is moved, turned or scaled shows the output of a Transform."""
    sheet.rename("Position", "Translation")
    names = {"Translation": "translate", "Orientation": "rotate", "Scale": "scale"}
    changes = {own: sheet.numbers(name, 3) for name, own in names.items() if name.lower() in sheet.left}
    if not changes:
        return None
    node = Node("Transform", display.place)
    node.members.update(transform={"type": "Transform", **changes}, transformAllInputVectors=False)
    return node


def show_of(display: Display, is_on_light: bool, look: Look) -> tuple[Node, Node | None]:
    """The Show, and the Transform that must come before it, if any."""
    show, placement = Node("Show", display.place), None
    sheet = look.open("display", Sheet(display), _IDLE)
    sheet.drop_at(_NEUTRAL)
    if display.source.kind in _TEXT_SOURCES:
        _set_text(show, sheet, look)
    else:
        _set_surface(show, display, sheet, is_on_light, look)
        placement = _placement(display, sheet)
    look.close("display", sheet)
    return show, placement
