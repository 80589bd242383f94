"""Properties that ParaView fits to the data when a script leaves them unset.

An export also leaves out any property that has its plain default. There, unset means that default, though ParaView
itself may fit it anew when it runs the script.
"""

from __future__ import annotations

from recording.names import fold
from recording.problems import Refusal
from recording.proxy import Proxy
from recording.session import session
from recording.sources import Source

_ZERO = [0, 0, 0]
#: The plain defaults, by the type of filter or of part.
_FILTERS: dict[str, dict[str, object]] = {
    "Elevation": {"LowPoint": _ZERO, "HighPoint": [0, 0, 1]},
    "Glyph": {"ScaleFactor": 1},
    "IsoVolume": {"ThresholdRange": [0, 0]},
    "PlotOverLine": {"Point1": _ZERO, "Point2": _ZERO},
    "ResampleToImage": {"SamplingBounds": [0, 1, 0, 1, 0, 1]},
    "StreamTracer": {"MaximumStreamlineLength": 1},
    "Threshold": {"LowerThreshold": 0, "UpperThreshold": 0},
    "Tube": {"Radius": 1},
    "Clip": {"Value": 0},
}
_PARTS: dict[str, dict[str, object]] = {
    "Plane": {"Origin": _ZERO},
    "Sphere": {"Center": _ZERO, "Radius": 1},
    "Cylinder": {"Center": _ZERO, "Radius": 1},
    "Box": {"Position": _ZERO, "Length": [1, 1, 1]},
    "Line": {"Point1": _ZERO, "Point2": _ZERO},
    "Point Cloud": {"Center": _ZERO, "Radius": 1},
    "Fixed Radius Point Source": {"Center": _ZERO},
}
_PART_NAMES = {
    "Clip": "ClipType",
    "ExtractCellsByRegion": "IntersectWith",
    "ProbeLocation": "ProbeType",
    "Slice": "SliceType",
    "StreamTracer": "SeedType",
}
#: These algorithms have fixed defaults. The others follow the data, as ParaView does.
_CANNOT_FIT = ("Clip", "ExtractCellsByRegion", "Slice")


def _counts(source: Source, name: str) -> bool:
    """Whether a property of a filter has any effect, with the others as they are."""
    given = source.given()
    method = str(source.value("ThresholdMethod"))
    return {
        "Value": source.value("ClipType") == "Scalar",
        "SamplingBounds": not source.value("UseInputBounds"),
        "LowerThreshold": "thresholdrange" not in given and not method.startswith("Above"),
        "UpperThreshold": "thresholdrange" not in given and not method.startswith("Below"),
        "Point1": "source" not in given,
        "Point2": "source" not in given,
    }.get(name, True)


def _unset(source: Source) -> dict[str, tuple[Proxy, object]]:
    """By its path from the filter: the owner of each property, and its plain default."""
    own = _FILTERS.get(source.kind, {})
    fitted: dict[str, tuple[Proxy, object]] = {
        name: (source, own[name]) for name in own if _counts(source, name)
    }
    if source.kind in _PART_NAMES:
        key = _PART_NAMES[source.kind]
        part = source.part(key)
        fitted.update((f"{key}.{name}", (part, value)) for name, value in _PARTS.get(part.kind, {}).items())
    return {
        path: entry for path, entry in fitted.items() if fold(path.split(".")[-1]) not in entry[0].given()
    }


def settle_array_lists(chooser: Proxy) -> None:
    """ParaView starts these lists with every array, so one that an export leaves out was emptied."""
    if session.version:
        lists = ("PointDataArrays", "CellDataArrays", "FieldDataArrays", "RowDataArrays")
        chooser.Set(**{name: [] for name in lists if fold(name) not in chooser.given()})


def settle_fitted(source: Source) -> None:
    if source.kind == "PassArrays":
        settle_array_lists(source)
    unset = _unset(source)
    if unset and session.version:
        for path, (owner, value) in unset.items():
            setattr(owner, path.split(".")[-1], value)
        taken = " and ".join(f"{path} = {value}" for path, (_, value) in unset.items())
        session.warn(
            f'"{source.name}" gets {taken}, which is what an export leaves out.',
            "ParaView may fit that to the data when it runs the script. To be sure, set it in the script.",
            source.place,
        )
    elif unset and source.kind in _CANNOT_FIT:
        reason = f'"{source.name}" has no {" or ".join(unset)}, which ParaView would take from the data.'
        raise Refusal(reason, "Set it in the script.", source.place)
