"""A square drum that swings in one of its modes, by the leapfrog method, with NumPy and mpi4py.

    mpirun -np 3 python3 drum.py
"""

import catalyze
import numpy as np
from mpi4py import MPI
from numpy.typing import NDArray

CELLS, STEPS = 48, 40
SPACING = 1 / CELLS
TIME_STEP = SPACING / 2
PIPELINE = {
    "nodes": {
        "shape": {"type": "WarpByScalar", "input": "input", "scalars": "height", "scaleFactor": 0.2},
        "save": {"type": "XMLWriter", "input": "shape", "fileName": "drum_%t", "frequency": 20},
    }
}

world = MPI.COMM_WORLD
# This rank updates the rows from `first` to `last`, and also holds the row before and the one after.
first = 1 + world.rank * (CELLS - 1) // world.size
last = (world.rank + 1) * (CELLS - 1) // world.size
x = np.arange(CELLS + 1) * SPACING
y = x[first - 1 : last + 2]


def change_of(height: NDArray[np.float64]) -> NDArray[np.float64]:
    """The Laplacian times the square of the time step."""
    below = world.rank - 1 if world.rank > 0 else MPI.PROC_NULL
    above = world.rank + 1 if world.rank < world.size - 1 else MPI.PROC_NULL
    change = np.zeros_like(height)
    around = height[2:, 1:-1] + height[:-2, 1:-1] + height[1:-1, 2:] + height[1:-1, :-2]
    change[1:-1, 1:-1] = (around - 4 * height[1:-1, 1:-1]) * (TIME_STEP / SPACING) ** 2
    world.Sendrecv(change[-2], above, recvbuf=change[0], source=below)
    world.Sendrecv(change[1], below, recvbuf=change[-1], source=above)
    return change


def adaptor(step: int, height: NDArray[np.float64]) -> None:
    if not catalyze.request(step, step * TIME_STEP):
        return
    # Pieces share a row, so each but the first leaves out the one before it.
    skip = min(world.rank, 1)
    if catalyze.needs_grid():
        catalyze.rectilinear_grid([0, CELLS, first - 1 + skip, last + 1], [0, CELLS, 0, CELLS], x=x, y=y[skip:])
    catalyze.field("point", "height", height[skip:])
    catalyze.coprocess()


def main() -> None:
    catalyze.initialize(world, output_directory="results/drum")
    catalyze.add_pipeline(PIPELINE)
    height = np.outer(np.sin(2 * np.pi * y), np.sin(np.pi * x))
    previous = height + change_of(height) / 2
    for step in range(STEPS + 1):
        adaptor(step, height)
        previous, height = height, 2 * height - previous + change_of(height)
    catalyze.finalize()


if __name__ == "__main__":
    main()
