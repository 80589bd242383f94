"""Sums a result up in figures that do not depend on the order of its points or cells.

../figures.ts takes the same figures of catalyze's result, and docs/testing.md says what each one is.
"""
import math
from collections import defaultdict
from typing import Iterable, Sequence

import numpy
from vtkmodules import vtkCommonDataModel as model

Point = tuple[float, float, float]
Figures = dict[str, list[float]]
# One component of one tuple: its value, its weight in the means, and the phase of the wave at its place.
Sample = tuple[float, float, float]

SIZE_NAMES = {1: "length", 2: "area", 3: "volume"}
NOWHERE: Point = (0, 0, 0)


def centre_of(corners: Sequence[Point]) -> Point:
    x, y, z = (sum(axis) / len(corners) for axis in zip(*corners))
    return (x, y, z)


def corners_of(cell: model.vtkCell) -> list[Point]:
    """In order around the cell, if it is a polygon."""
    corners = [cell.GetPoints().GetPoint(corner) for corner in range(cell.GetNumberOfPoints())]
    return [corners[at] for at in (0, 1, 3, 2)] if cell.GetCellType() == model.VTK_PIXEL else corners


def fan(ring: Sequence[Point]) -> list[Sequence[Point]]:
    """Triangles around the centre, so that it does not matter where the ring starts."""
    return [(centre_of(ring), ring[at - 1], corner) for at, corner in enumerate(ring)]


def area_of(triangles: Iterable[Sequence[Point]]) -> float:
    return sum(math.hypot(*numpy.cross(b - a, c - a)) / 2 for a, b, c in map(numpy.array, triangles))


def size_of(cell: model.vtkCell) -> float:
    """The length, the area or the signed volume of a linear cell, and 1 for a vertex."""
    if not cell.IsLinear():
        raise ValueError(f"A {cell.GetClassName()} has no size here. End the case with Tessellate.")
    corners = corners_of(cell)
    dimension = cell.GetCellDimension()
    if dimension == 0:
        return 1
    if dimension == 1:
        return sum(map(math.dist, corners, corners[1:]))
    if cell.GetCellType() == model.VTK_TRIANGLE_STRIP:
        return area_of(zip(corners, corners[1:], corners[2:]))
    if dimension == 2:
        return area_of(fan(corners))
    faces = [corners_of(cell.GetFace(face)) for face in range(cell.GetNumberOfFaces())]
    return float(numpy.linalg.det([triangle for face in faces for triangle in fan(face)]).sum() / 6)


def leaves_of(data: model.vtkDataObject) -> list[model.vtkDataObject]:
    if not data.IsA("vtkCompositeDataSet"):
        return [data]
    leaves = []
    cursor = data.NewIterator()
    cursor.InitTraversal()
    while not cursor.IsDoneWithTraversal():
        leaves.append(cursor.GetCurrentDataObject())
        cursor.GoToNextItem()
    return leaves


def samples_of(values: Sequence[float], place: Point, weight: float) -> list[Sample]:
    x, y, z = place
    return [(value, weight, x + 2 * y + 3 * z + component) for component, value in enumerate(values)]


def summary_of(samples: Sequence[Sample]) -> list[float]:
    finite = [sample for sample in samples if math.isfinite(sample[0])]
    if not finite:
        return []
    values = [value for value, _, _ in finite]
    total = sum(weight for _, weight, _ in finite)
    mean = sum(value * weight for value, weight, _ in finite) / total
    moment = sum(value * weight * math.cos(phase) for value, weight, phase in finite) / total
    return [min(values), max(values), mean, moment]


def figures_of(data: model.vtkDataObject) -> Figures:
    totals: dict[str, float] = defaultdict(float)
    samples: dict[str, list[Sample]] = defaultdict(list)

    def add_arrays(label: str, arrays: model.vtkFieldData, sites: Sequence[tuple[Point, float]]) -> None:
        # GetArray gives None for an array of text.
        for array in filter(None, map(arrays.GetArray, range(arrays.GetNumberOfArrays()))):
            for at, site in enumerate(sites):
                samples[f"{label} {array.GetName()}"] += samples_of(array.GetTuple(at), *site)

    for leaf in leaves_of(data):
        if leaf.IsA("vtkTable"):
            totals["rows"] += leaf.GetNumberOfRows()
            add_arrays("ROWS", leaf.GetRowData(), [((row, 0, 0), 1) for row in range(leaf.GetNumberOfRows())])
            continue
        places = [leaf.GetPoint(point) for point in range(leaf.GetNumberOfPoints())]
        totals["points"] += len(places)
        totals["cells"] += leaf.GetNumberOfCells()
        cells = []
        for cell in map(leaf.GetCell, range(leaf.GetNumberOfCells())):
            size = size_of(cell)
            if cell.GetCellDimension() > 0:
                totals[SIZE_NAMES[cell.GetCellDimension()]] += size
            cells.append((centre_of(corners_of(cell)), abs(size)))
        for place in places:
            samples["coordinates"] += samples_of(place, place, 1)
        add_arrays("POINTS", leaf.GetPointData(), [(place, 1) for place in places])
        add_arrays("CELLS", leaf.GetCellData(), cells)

    summaries = {name: summary_of(samples[name]) for name in sorted(samples, key=str.swapcase)}
    return {**{name: [total] for name, total in totals.items()}, **summaries}
