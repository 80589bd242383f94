"""Cells of the six kinds that MeshQuality measures, with no two edges or angles alike."""
import random
from typing import Sequence

from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellTypes, vtkUnstructuredGrid

from figures import Point

TRIANGLE: list[Point] = [(0, 0, 0), (1, 0, 0), (0.5, 0.87, 0)]
SQUARE: list[Point] = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]


def extruded(ring: Sequence[Point]) -> list[Point]:
    return [*ring, *((x, y, 1) for x, y, _ in ring)]


# By the word that starts the name of MeshQuality's property: VTK's class, and a regular cell.
KINDS: dict[str, tuple[str, list[Point]]] = {
    "triangle": ("vtkTriangle", TRIANGLE),
    "quad": ("vtkQuad", SQUARE),
    "tet": ("vtkTetra", [*TRIANGLE, (0.5, 0.29, 0.82)]),
    "pyramid": ("vtkPyramid", [*SQUARE, (0.5, 0.5, 0.71)]),
    "wedge": ("vtkWedge", extruded(TRIANGLE[::-1])),
    "hex": ("vtkHexahedron", extruded(SQUARE)),
}


def distortions(regular: Sequence[Point]) -> dict[str, list[Point]]:
    """The corners of each distorted cell, by what was done to it."""
    chance = random.Random(len(regular))

    def shaken(points: Sequence[Point], reach: float) -> list[Point]:
        def near(value: float) -> float:
            return round(value + reach * (2 * chance.random() - 1), 2)

        return [(near(x), near(y), near(z)) for x, y, z in points]

    is_solid = any(z for _, _, z in regular)
    # The second corner is pushed in, which makes a face of four concave.
    dented = [regular[0], (0.4, 0.6, 0.05), *regular[2:]]
    return {
        "slightly off": shaken(regular, 0.08),
        "far off": shaken(regular, 0.25),
        "stretched": shaken([(3 * x, 0.7 * y, 1.6 * z) for x, y, z in regular], 0.1),
        "sheared": shaken([(x + 1.2 * y + 0.5 * z, y - 0.6 * z, 0.5 * z) for x, y, z in regular], 0.06),
        "dented": [(x, y, z if is_solid else 0) for x, y, z in shaken(dented, 0.04)],
        "mirrored": shaken([(-x, y, z) for x, y, z in regular], 0.12),
    }


def grid_of(class_name: str, cells: Sequence[Sequence[Point]]) -> vtkUnstructuredGrid:
    points = vtkPoints()
    points.SetDataTypeToDouble()
    grid = vtkUnstructuredGrid()
    grid.SetPoints(points)
    for corners in cells:
        ids = [points.InsertNextPoint(corner) for corner in corners]
        grid.InsertNextCell(vtkCellTypes.GetTypeIdFromClassName(class_name), len(ids), ids)
    return grid
