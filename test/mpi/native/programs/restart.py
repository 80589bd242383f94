"""Runs steps FIRST to LAST of a line that the ranks share, and saves a checkpoint after SAVED, which is idle."""

import sys

import catalyze
import numpy as np
from mpi4py import MPI

first, last, saved = map(int, sys.argv[2:])
rank, size = MPI.COMM_WORLD.rank, MPI.COMM_WORLD.size
low, high = 12 * rank // size, 12 * (rank + 1) // size
catalyze.initialize(output_directory=sys.argv[1])
catalyze.add_pipeline("pipeline.json")
asked = []
for step in range(first, last + 1):
    if catalyze.request(step, step / 4):
        asked.append(step)
        catalyze.image([low, high], whole_extent=[0, 12])
        catalyze.field("cell", "u", step * np.arange(low, high, dtype=float))
        catalyze.coprocess()
    if step == saved:
        assert catalyze.checkpoint() == catalyze.Status.OK
catalyze.finalize()
if rank == 0:
    print(*asked)
