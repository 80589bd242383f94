"""Runs two steps. Each argument names a function here, which gives the input of that name."""

import sys
from pathlib import Path

import catalyze
import numpy as np
from mpi4py import MPI

rank, size = MPI.COMM_WORLD.rank, MPI.COMM_WORLD.size
CORNERS = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]], float)
TYPES = ["int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64", "float32", "float64"]


def image():
    turn = [[0, -1, 0], [1, 0, 0], [0, 0, 1]]
    catalyze.image([1, 3, 0, 1], origin=[1, 2], spacing=[0.5], direction=turn, cell_ghosts=np.array([False, True]))
    counted = np.arange(6).reshape(2, 3)
    for name in TYPES:
        catalyze.field("point", name, counted.astype(name))
    shared = catalyze.zeros((2, 3))
    shared += counted
    catalyze.field("point", "shared", shared)
    catalyze.field("point", "transposed", np.ascontiguousarray(counted.T).T)
    catalyze.field("point", "sliced", np.pad(counted, 1)[1:-1, 1:-1])
    catalyze.field("point", "swapped", counted.astype(">f8"))
    catalyze.field("cell", "pair", ([1, 3], np.array([2, 0, 4])[::2]), role="tcoords")
    catalyze.field("cell", "wide", np.arange(24).reshape(12, 2).T, components=12)
    catalyze.field("field", "id", 2**62 + 1)
    catalyze.field("field", "notes", ["a <b>", "é"])


def curvilinear():
    catalyze.curvilinear_grid([0, 1, 0, 1], points=np.array([[[0, 0], [1, 0]], [[0, 1], [2, 2]]], "f"))


def polyhedron():
    faces = np.array([[1, 3, 2], [1, 2, 4], [2, 3, 4], [3, 1, 4]])
    catalyze.unstructured_grid(
        CORNERS, catalyze.Cell.POLYHEDRON, [1, 2, 3, 4], first_index=np.int64(1), offsets=[1, 5], faces=faces,
        cell_face_offsets=[1, 5],
    )


def polydata():
    catalyze.poly_data(
        tuple(CORNERS.T), verts=[3], lines=[[0, 1], [1, 2]], polys=[0, 1, 2], poly_offsets=[0, 3], strips=[[0, 1, 2, 3]]
    )


def table():
    catalyze.table()
    catalyze.field("row", "name", ["a", "b"])
    catalyze.field("row", "mass", [1.5, np.nan])


def square(number, spacing=1.0, **parts):
    catalyze.image([2 * number, 2 * number + 2, 0, 2], spacing=[spacing] * 3, **parts)


def tree():
    """The last rank holds nothing, if there are several."""
    own = [number for number in (0, 2) if number // 2 % max(1, size - 1) == rank]
    if catalyze.needs_grid():
        catalyze.composite("multiblock")
        for number in own:
            with catalyze.block(1, "wing"):
                catalyze.composite("multiblock")
                with catalyze.block(number, f"part {number}"):
                    square(number)
    for number in own:
        with catalyze.block(1), catalyze.block(number):
            catalyze.field("cell", "step", np.full(4, step + number))


def amr(kind):
    catalyze.composite(kind)
    for at, (level, number) in enumerate([(0, 0), (0, 1), (1, 0)]):
        if at % size == rank:
            with catalyze.block(number, level=level):
                square(number, 0.5**level)


def overlapping():
    amr("overlapping_amr")


def apart():
    amr("non_overlapping_amr")


def pieces():
    catalyze.composite("multipiece")
    with catalyze.block(rank):
        square(rank)


def column():
    """Unit cubes in a row, one on each rank but the first. The last rank alone gives its own again."""
    count = min(rank, 1)
    if catalyze.needs_grid() or rank == size - 1:
        points = np.array([[x, y, rank + z] for z in (0, 1) for y in (0, 1) for x in (0, 1)], float)
        catalyze.unstructured_grid(points[: 8 * count], catalyze.Cell.VOXEL, np.arange(8 * count))
    catalyze.field("cell", "owner", np.full(count, float(rank + step)))


def clash():
    catalyze.composite("multiblock")
    with catalyze.block(0):
        square(0)


def mistakes():
    for mistake in (
        lambda: catalyze.field("vertex", "p", [1]),
        lambda: catalyze.field("point", "p", [1j]),
        lambda: catalyze.field("point", "p", ([1], [1, 2])),
        lambda: catalyze.field("point", "p", [1, 2, 3], components=2),
        lambda: catalyze.image([0, 1.5]),
        lambda: catalyze.poly_data(CORNERS, poly=[0]),
        lambda: catalyze.add_pipeline({"nodes": {1}}),
        lambda: catalyze.select_input("nothing"),
    ):
        try:
            mistake()
        except catalyze.Error as error:
            print(error.status.name, str(error).splitlines()[0])
    table()


names = sys.argv[1:]
catalyze.initialize(MPI.COMM_WORLD)
for name in names:
    catalyze.add_input(name)
catalyze.add_pipeline("pipeline.json")
never = {"type": "XMLWriter", "input": names[0], "fileName": Path("never"), "startStep": np.int64(9)}
catalyze.add_pipeline({"nodes": {"never": never}})
for step in range(2):
    assert catalyze.request(step, step)
    for name in names:
        catalyze.select_input(name)
        globals()[name]()
    if catalyze.coprocess() != catalyze.Status.OK and rank == size - 1 and step == 0:
        print(catalyze.error_message())
assert catalyze.finalize() == catalyze.Status.OK
