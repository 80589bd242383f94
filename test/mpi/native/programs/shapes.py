"""Gives the vectors 100 * tuple + component in NumPy's shapes. The argument names a function here, run at each step."""

import itertools
import sys

import catalyze
import numpy as np


def vectors(shape, components):
    return 100.0 * np.arange(np.prod(shape, dtype=int)).reshape(*shape, 1) + np.arange(components)


def stored_at_random(values, random):
    """The same array, with its axes in any order in memory, some backwards and some with gaps."""
    order = random.permutation(values.ndim)
    steps = tuple(slice(None, None, random.choice([1, 1, 2, -1])) for _ in order)
    room = np.zeros([values.shape[axis] * abs(step.step) for axis, step in zip(order, steps)])
    view = room[steps].transpose(np.argsort(order))
    view[...] = values
    return view


def blocks():
    """Every small box is a block. An axis is named only where the shape leaves a doubt."""
    random = np.random.default_rng(step)
    boxes = list(itertools.product([1, 2, 3, 4], repeat=3))
    if catalyze.needs_grid():
        catalyze.composite("multiblock")
        for number, (nz, ny, nx) in enumerate(boxes):
            with catalyze.block(number):
                catalyze.image([1, nx, 1, ny, 1, nz])
    for number, box in enumerate(boxes):
        for association, shape in (("point", box), ("cell", [max(n - 1, 1) for n in box])):
            for components, axis in itertools.product([2, 3], [0, -1]):
                values = stored_at_random(np.moveaxis(vectors(shape, components), -1, axis), random)
                said = {"component_axis": axis} if doubtful(values.shape, components) else {}
                with catalyze.block(number):
                    catalyze.field(association, f"{number} {components} {axis}", values, components=components, **said)


def doubtful(given, components):
    """Whether both ends can hold the components, and leave the grid's axes or fewer that join them."""
    long = [n for n in given if n > 1]
    return set(long) == {components} or (long[0] == components and long[-1] % components == 0 and len(long) < 4)


def particles():
    """There are three of them at step 1."""
    count = [5, 3, 1, 0][step]
    planes = vectors([count], 3).T.copy()
    catalyze.poly_data(planes)
    catalyze.field("point", "planes", planes, components=3)
    catalyze.field("point", "rows", vectors([count], 3), components=3)


def box():
    catalyze.image([1, 5, 1, 4, 1, 2])
    q = vectors([2, 4, 5], 3)
    shared = catalyze.zeros((11, 2, 4, 5))
    catalyze.field("point", "in place", shared, component_axis=0)
    shared += np.moveaxis(vectors([2, 4, 5], 11), -1, 0)
    catalyze.field("point", "middle", np.moveaxis(q, -1, 2).copy(), components=3)
    catalyze.field("point", "tensor", np.moveaxis(vectors([2, 4, 5], 9), -1, 0).reshape(3, 3, 2, 4, 5), components=9)
    catalyze.field("point", "x first", np.asfortranarray(q.transpose(2, 1, 0, 3)), components=3)
    catalyze.field("point", "scalar x first", q[..., 0].T.copy())
    catalyze.field("point", "separate x first", tuple(q.T))
    try:
        catalyze.field("point", "meshgrid", np.zeros((4, 5, 2)))
    except catalyze.Error as error:
        print(error)


def triangles():
    points = vectors([7], 3).T
    corners = np.arange(5)[:, np.newaxis] + np.arange(3)
    if step == 0:
        catalyze.poly_data(points, polys=corners.T)
    elif step == 1:
        catalyze.poly_data(points, polys=corners.T, component_axis=0)
    else:
        catalyze.unstructured_grid(points, catalyze.Cell.TRIANGLE, corners.T.copy())


def arcs():
    """Two rational quarters of the unit circle, as a table of cells. No pipeline names the weights."""
    points = np.array([[1.0, 0, 0], [0, 1, 0], [-1, 0, 0], [1, 1, 0], [-1, 1, 0]])
    catalyze.unstructured_grid(points, catalyze.Cell.BEZIER_CURVE, np.array([[0, 1, 3], [1, 2, 4]]))
    assert not catalyze.needs_field("w") and catalyze.needs_field("RationalWeights")
    catalyze.field("point", "w", np.sqrt([1, 1, 1, 0.5, 0.5]), role="rational_weights")


catalyze.initialize()
catalyze.add_pipeline("pipeline.json")
for step in range(int(sys.argv[2])):
    assert catalyze.request(step, step)
    globals()[sys.argv[1]]()
    assert catalyze.coprocess() == catalyze.Status.OK
assert catalyze.finalize() == catalyze.Status.OK
