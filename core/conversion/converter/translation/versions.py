"""Brings the filters of other versions of ParaView to those of 5.11, whose names the algorithms have."""

from __future__ import annotations

import re
from typing import Callable

from recording.names import fold, match
from recording.problems import Refusal
from recording.session import session

from .neutral import UNMERGED
from .sheet import Sheet, known, same

_FILTER_NAMES = {
    "AnnotateTimeFilter": "AnnotateTime",
    "AxisAlignedReflect": "Reflect",
    "BlockIds": "BlockScalars",
    "ConvertToPointCloud": "MaskPoints",
    "GradientOfUnstructuredDataSet": "Gradient",
    "ImageDataToPointSet": "Transform",
    "InSituParticlePath": "ParticlePath",
    "LevelScalarsOverlappingAMR": "LevelScalars",
    "OverlappingAMRLevelIds": "LevelScalars",
    "PointAndCellIds": "GenerateIds",
    "RectilinearDataToPointSet": "Transform",
    "SurfaceNormals": "GenerateSurfaceNormals",
}

_PROPERTY_NAMES = {
    "Calculator": {"AttributeMode": "AttributeType"},
    "Clip": {"InsideOut": "Invert"},
    "AxisAlignedReflect": {"ReflectAllInputArrays": "FlipAllInputArrays"},
    "Contour": {"Locator": "PointMergeMethod"},
    "ResampleWithDataset": {"Input": "SourceDataArrays", "Source": "DestinationMesh"},
    "Slice": {"MergePoints": "MergeDuplicatedPointsInTheSlice", "Locator": "PointMergeMethod"},
}


def _annotate_time(sheet: Sheet) -> None:
    setting = sheet.take("Format")
    if setting:
        text = str(known(setting))
        sheet.put(
            "Format", text if "{" in text else re.sub(r"%([-+ \d.]*[efg])", r"{time:\1}", text), setting
        )


def _clip(sheet: Sheet) -> None:
    if session.is_older_than(5, 5) and "invert" not in sheet.left:
        sheet.put("Invert", 0)
    if not same(sheet.proxy.value("ClipType"), "Scalar") and not sheet.proxy.value("UseValueAsOffset"):
        sheet.drop("Scalars|Value")


def _glyph(sheet: Sheet) -> None:
    """Up to 5.5, a mode chose between two arrays."""
    if not {"scalars", "vectors", "scalemode"} & set(sheet.left):
        return
    scalars, vectors, mode = sheet.value("Scalars"), sheet.value("Vectors"), sheet.text("ScaleMode", "off")
    sheet.put("OrientationArray", vectors if sheet.value("Orient", 1) else None)
    sheet.put("ScaleArray", {"off": None, "scalar": scalars}.get(mode, vectors))
    if mode == "vector_components":
        sheet.put("VectorScaleMode", "Scale by Components")


def _old_gradient(sheet: Sheet) -> None:
    sheet.put("ResultArrayName", sheet.text("ResultArrayName", "Gradients"))
    sheet.put("QCriterionArrayName", sheet.text("QCriterionArrayName", "Q-criterion"))


def _plot_over_line(sheet: Sheet) -> None:
    """Up to 5.9, the line was a part."""
    if sheet.take("Source"):
        sheet.left.update(sheet.proxy.part("Source").given())


def _point_cloud(sheet: Sheet) -> None:
    mode = fold(sheet.text("CellGenerationMode", "Polyvertex cell"))
    sheet.put("OnRatio", 1)
    sheet.put("MaximumNumberOfPoints", 2**31 - 1)
    sheet.put("GenerateVertices", mode != "nocells")
    sheet.put("SingleVertexPerCell", mode == "vertexcells")


def _slice(sheet: Sheet) -> None:
    """Later versions choose a method of merging, in place of a switch."""
    method = sheet.left.get("pointmergemethod")
    if method and same(method.value, UNMERGED):
        sheet.put("MergeDuplicatedPointsInTheSlice", 0, sheet.take("PointMergeMethod"))


def _threshold(sheet: Sheet) -> None:
    """Up to 5.9, the two ends were one property."""
    setting = sheet.left.get("thresholdrange")
    ends = sheet.numbers("ThresholdRange", 2)
    if ends:
        sheet.put("LowerThreshold", ends[0], setting)
        sheet.put("UpperThreshold", ends[1], setting)


def _reflect(sheet: Sheet) -> None:
    """Since 6.0, the mirror is a plane unless it is a side of the bounds."""
    mode = sheet.text("PlaneMode", "Interactive")
    sheet.take("ReflectionPlane")
    if mode != "Interactive":
        return sheet.put("Plane", mode)
    plane = Sheet(sheet.proxy.part("ReflectionPlane"))
    origin, normal = plane.numbers("Origin", 3), plane.numbers("Normal", 3) or [1, 0, 0]
    if not origin and not session.version:
        raise Refusal(
            "The ReflectionPlane has no Origin, which ParaView would take from the data.",
            "Set it.",
            sheet.proxy.place,
        )
    axis = max(range(3), key=lambda at: abs(normal[at]))
    sheet.put("Plane", "XYZ"[axis])
    sheet.put("Center", origin[axis] if origin else 0)
    sheet.left.update(plane.left)


def _averaging(sheet: Sheet) -> None:
    if sheet.proxy.value("ProcessAllArrays"):
        sheet.drop(r"\w+ArrayToProcess")


def _histogram(sheet: Sheet) -> None:
    if not sheet.proxy.value("UseCustomBinRanges"):
        sheet.drop("CustomBinRanges")


_UPDATES: dict[str, Callable[[Sheet], None]] = {
    "AnnotateTime": _annotate_time,
    "AnnotateTimeFilter": _annotate_time,
    "AxisAlignedReflect": _reflect,
    "CellDataToPointData": _averaging,
    "Clip": _clip,
    "ConvertToPointCloud": _point_cloud,
    "Glyph": _glyph,
    "GradientOfUnstructuredDataSet": _old_gradient,
    "Histogram": _histogram,
    "PlotOverLine": _plot_over_line,
    "PointDataToCellData": _averaging,
    "Slice": _slice,
    "Threshold": _threshold,
}


def bring_to_date(sheet: Sheet) -> str:
    """Rewrites the properties of a filter, and gives the name of its algorithm."""
    kind = sheet.proxy.kind
    if kind.startswith("output "):
        raise Refusal(f"There is no {kind} here.", "Use its first output.", sheet.proxy.place)
    for old, new in _PROPERTY_NAMES.get(kind, {}).items():
        sheet.rename(old, new)
    update = match(kind, _UPDATES)
    if update:
        _UPDATES[update](sheet)
    return _FILTER_NAMES.get(match(kind, _FILTER_NAMES) or "", kind)
