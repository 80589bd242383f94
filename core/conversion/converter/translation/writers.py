"""The switches of a writer, and the properties that count only when one is on."""

from __future__ import annotations

from recording.colors import TransferFunction, transfer_function
from recording.outputs import Output
from recording.problems import Refusal

from .colors import IDLE_COLORS, NEUTRAL_COLORS
from .draft import Draft, Node
from .sheet import Sheet

#: The ends of "Cool to Warm", between which a diverging map leads through grey.
_COOL, _WARM = [0.23, 0.299, 0.754], [0.706, 0.016, 0.15]


def chosen_blocks(output: Output, sheet: Sheet, source: str, draft: Draft) -> str:
    """Gives what the writer is to read: `source`, or an ExtractBlock after it."""
    if not sheet.value("ChooseBlocksToWrite"):
        sheet.drop("Selectors|Assembly")
        return source
    blocks = Node("ExtractBlock", output.place)
    for name in ("Selectors", "Assembly"):
        blocks.adopt(sheet, name)
    return draft.add(f"{output.name} blocks", blocks, source)


def _set_opacities(table: Node, function: TransferFunction) -> None:
    given = function.value("ScalarOpacityFunction")
    usual = transfer_function("opacity function", function.array)
    opacities = given if isinstance(given, TransferFunction) else usual
    points = Sheet(opacities).numbers("Points", 4)
    if any(middle != 0.5 for middle in points[2::4]) or any(points[3::4]):
        reason = "A PLY file's opacities have no midpoints or sharpness here."
        raise Refusal(reason, "Give them 0.5 and 0.", opacities.place)
    if points:
        table.set("opacityPoints", [x for at, x in enumerate(opacities.stretched(points, 4)) if at % 4 < 2])
    elif opacities.span:
        table.set("opacityPoints", [opacities.span[0], 0, opacities.span[1], 1])


def set_coloring(writer: Node, sheet: Sheet) -> None:
    """In a file, colours are data. So what a Show would only warn of is an error."""
    if not sheet.proxy.value("EnableColoring"):
        sheet.drop("ColorArrayName|LookupTable|EnableAlpha")
        return
    function = sheet.value("LookupTable")
    if not isinstance(function, TransferFunction) or "lookupTable" not in writer.declared:
        return
    if function.preset or function.is_inverted:
        reason = "A PLY file's colour map cannot be a preset, or inverted."
        raise Refusal(reason, "Set its RGBPoints.", function.place)
    own = Sheet(function)
    table = Node("PVLookupTable", function.place, writer.declared["lookupTable"]["variants"]["PVLookupTable"])
    points = own.numbers("RGBPoints", 4)
    if points:
        table.set("rgbPoints", function.stretched(points, 4))
    elif function.span:
        table.set("rgbPoints", [function.span[0], *_COOL, function.span[1], *_WARM])
    if sheet.proxy.value("EnableAlpha"):
        _set_opacities(table, function)
    own.drop(f"{IDLE_COLORS}|EnableOpacityMapping|LockScalarRange|LockDataRange")
    if "every timestep" not in str(function.value("AutomaticRescaleRangeMode")).lower():
        own.drop("AutomaticRescaleRangeMode")
    own.drop_at(NEUTRAL_COLORS)
    table.adopt_all(own)
    if table.members:
        writer.members["lookupTable"] = table.members
