"""The small grids that cases run on. Each has the point arrays "heat" and "flow", and the cell array "density"."""
import math
from itertools import product
from typing import Callable, Iterable, Sequence

from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkCommonCore import vtkDoubleArray, vtkIdList, vtkPoints

from figures import Point, centre_of, corners_of

NX, NY, NZ = 6, 5, 4
# Point (i, j, k) of every lattice, in VTK's order.
LATTICE = [(i, j, k) for k, j, i in product(range(NZ), range(NY), range(NX))]
# VTK's number for the type, and the point ids.
Cell = tuple[int, Sequence[int]]


def array_of(name: str, tuples: Iterable[Sequence[float]]) -> vtkDoubleArray:
    """Three decimals keep the files short, and keep the last bits of a sine out of them."""
    rows = [[round(value, 3) + 0.0 for value in row] for row in tuples]
    array = vtkDoubleArray()
    array.SetName(name)
    array.SetNumberOfComponents(len(rows[0]))
    for row in rows:
        array.InsertNextTuple(row)
    return array


def points_of(places: Iterable[Point]) -> vtkPoints:
    points = vtkPoints()
    points.SetData(array_of("Points", places))
    return points


def with_fields(grid: model.vtkDataSet) -> model.vtkDataSet:
    places = [grid.GetPoint(point) for point in range(grid.GetNumberOfPoints())]
    centres = [centre_of(corners_of(grid.GetCell(cell))) for cell in range(grid.GetNumberOfCells())]
    heat = ([math.sin(1.1 * x + 0.3) + 0.6 * y * y + 0.5 * z + 0.2 * x * z] for x, y, z in places)
    flow = ([0.2 * z - y, x + 0.1 * y * y, 0.25 + 0.15 * x * y] for x, y, z in places)
    density = ([2 + math.cos(1.3 * x + 0.9 * y + 0.1) + 0.41 * z] for x, y, z in centres)
    grid.GetPointData().AddArray(array_of("heat", heat))
    grid.GetPointData().AddArray(array_of("flow", flow))
    grid.GetCellData().AddArray(array_of("density", density))
    return grid


def bent(i: float, j: float, k: float) -> Point:
    """Bends the lattice so that no face stays flat."""
    x, y, z = 0.4 * i - 1, 0.5 * j - 1, 0.6 * k - 0.9
    return (x + 0.12 * math.sin(2 * y + z), y + 0.1 * x * z, z + 0.08 * math.cos(2 * x - y))


def image(layers: int = NZ) -> model.vtkImageData:
    grid = model.vtkImageData()
    grid.SetDimensions(NX, NY, layers)
    grid.SetOrigin(-1, -1, -0.9)
    grid.SetSpacing(0.4, 0.5, 0.6)
    return with_fields(grid)


def rectilinear() -> model.vtkRectilinearGrid:
    grid = model.vtkRectilinearGrid()
    grid.SetDimensions(NX, NY, NZ)
    grid.SetXCoordinates(array_of("x", zip([-1, -0.75, -0.4, 0, 0.45, 1])))
    grid.SetYCoordinates(array_of("y", zip([-1, -0.3, 0.25, 0.7, 1])))
    grid.SetZCoordinates(array_of("z", zip([-0.9, -0.5, 0.3, 0.9])))
    return with_fields(grid)


def curvilinear() -> model.vtkStructuredGrid:
    grid = model.vtkStructuredGrid()
    grid.SetDimensions(NX, NY, NZ)
    grid.SetPoints(points_of(bent(*index) for index in LATTICE))
    return with_fields(grid)


def boxes() -> Iterable[tuple[int, list[int]]]:
    """The layer and the corners of each box of the lattice, in a hexahedron's order."""
    for first, (i, j, k) in enumerate(LATTICE):
        if i < NX - 1 and j < NY - 1 and k < NZ - 1:
            ring = [first, first + 1, first + NX + 1, first + NX]
            yield k, ring + [point + NX * NY for point in ring]


def parts(box: Sequence[int], words: str) -> list[list[int]]:
    """Each word lists corners of the box."""
    return [[box[int(corner)] for corner in word] for word in words.split()]


def unstructured(places: Iterable[Point], cells: Iterable[Cell]) -> model.vtkUnstructuredGrid:
    grid = model.vtkUnstructuredGrid()
    grid.SetPoints(points_of(places))
    for cell_type, ids in cells:
        id_list = vtkIdList()
        for point in ids:
            id_list.InsertNextId(point)
        grid.InsertNextCell(cell_type, id_list)
    return with_fields(grid)


def divided(cell_type: int, words: str) -> model.vtkUnstructuredGrid:
    cells = ((cell_type, ids) for _, box in boxes() for ids in parts(box, words))
    return unstructured((bent(*index) for index in LATTICE), cells)


def polyhedra() -> model.vtkUnstructuredGrid:
    def face_stream(box: Sequence[int]) -> list[int]:
        faces = parts(box, "0321 4567 0154 1265 2376 3047")
        return [len(faces), *(number for face in faces for number in (len(face), *face))]

    sheared = ((0.4 * i + 0.1 * j - 1.2, 0.5 * j + 0.1 * k - 1.1, 0.6 * k - 0.9) for i, j, k in LATTICE)
    return unstructured(sheared, ((model.VTK_POLYHEDRON, face_stream(box)) for _, box in boxes()))


def mixed() -> model.vtkUnstructuredGrid:
    """Columns of wedges at one end, then hexahedra under a layer of pyramids. Neighbours share whole faces."""
    places = [bent(*index) for index in LATTICE]
    cells: list[Cell] = []
    for layer, box in boxes():
        if box[0] % NX < 2:
            cells += [(model.VTK_WEDGE, ids) for ids in parts(box, "021465 032476")]
        elif layer < 2:
            cells.append((model.VTK_HEXAHEDRON, box))
        else:
            bases = parts(box, "0123 4765 0451 1562 2673 3740")
            cells += [(model.VTK_PYRAMID, [*base, len(places)]) for base in bases]
            places.append(centre_of([places[point] for point in box]))
    return unstructured(places, cells)


def poly_data(places: Iterable[Point], part: str, cells: Iterable[Sequence[int]]) -> model.vtkPolyData:
    """`part` is "Verts", "Lines" or "Polys"."""
    grid = model.vtkPolyData()
    grid.SetPoints(points_of(places))
    cell_array = model.vtkCellArray()
    for ids in cells:
        cell_array.InsertNextCell(len(ids), ids)
    getattr(grid, f"Set{part}")(cell_array)
    return with_fields(grid)


def ball() -> model.vtkPolyData:
    """A closed, lumpy surface of triangles that face outwards."""
    rings, around = 5, 9

    def place(ring: int, step: int) -> Point:
        down, turn = math.pi * (ring + 1) / (rings + 1), 2 * math.pi * (step + 0.3 * ring) / around
        radius = 0.8 + 0.1 * math.sin(2 * turn + ring)
        across = radius * math.sin(down)
        return (across * math.cos(turn), across * math.sin(turn), radius * math.cos(down))

    places = [place(ring, step) for ring, step in product(range(rings), range(around))]
    north, south, last = len(places), len(places) + 1, around * (rings - 1)
    triangles: list[list[int]] = []
    for step in range(around):
        after = (step + 1) % around
        triangles += [[north, step, after], [south, last + after, last + step]]
        for row in range(0, last, around):
            quad = [row + step, row + around + step, row + around + after, row + after]
            triangles += parts(quad, "013 123")
    return poly_data([*places, (0.02, 0.01, 0.85), (-0.03, 0.02, -0.78)], "Polys", triangles)


def terrain(words: str) -> model.vtkPolyData:
    """An open surface over the lowest layer of the lattice."""
    places = [bent(*index) for index in LATTICE[: NX * NY]]
    heights = ((x, y, 0.4 * math.sin(2.5 * x) * math.cos(1.5 * y + 0.4)) for x, y, _ in places)
    return poly_data(heights, "Polys", (ids for layer, box in boxes() if layer == 0 for ids in parts(box, words)))


def coils() -> model.vtkPolyData:
    places = [
        (radius * math.cos(0.5 * step + radius), radius * math.sin(0.5 * step + radius), 0.12 * step - radius)
        for radius, step in product([0.5, 0.8], range(12))
    ]
    return poly_data(places, "Lines", [list(range(12)), list(range(12, 24))])


def cloud() -> model.vtkPolyData:
    places = [(math.sin(n * n), math.sin(2.3 * n * n + 1), math.sin(0.7 * n * n + 2)) for n in range(40)]
    return poly_data(places, "Verts", ([point] for point in range(40)))


def blocks() -> model.vtkMultiBlockDataSet:
    tree = model.vtkMultiBlockDataSet()
    for index, (name, block) in enumerate({"fluid": rectilinear(), "wall": ball()}.items()):
        tree.SetBlock(index, block)
        tree.GetMetaData(index).Set(tree.NAME(), name)
    return tree


# By file name. A case names a grid without the extension.
GRIDS: dict[str, Callable[[], model.vtkDataObject]] = {
    "image.vti": image,
    "flat.vti": lambda: image(layers=1),
    "rectilinear.vtr": rectilinear,
    "curvilinear.vts": curvilinear,
    "hexahedra.vtu": lambda: divided(model.VTK_HEXAHEDRON, "01234567"),
    "tetrahedra.vtu": lambda: divided(model.VTK_TETRA, "0126 0236 0376 0746 0456 0516"),
    "mixed.vtu": mixed,
    "polyhedra.vtu": polyhedra,
    "ball.vtp": ball,
    "triangles.vtp": lambda: terrain("012 023"),
    "quads.vtp": lambda: terrain("0123"),
    "coils.vtp": coils,
    "cloud.vtp": cloud,
    "blocks.vtm": blocks,
}
