"""Gives its grid before the first step, saves a checkpoint after step 3, and prints a steered value after each step."""

import catalyze
import numpy as np
from mpi4py import MPI

rank = MPI.COMM_WORLD.rank
catalyze.initialize(cost_report=True, restarts=1, time_limit=60)
gain = catalyze.declare("gain", 1.0)
catalyze.add_pipeline("steer.mjs")
catalyze.add_pipeline("pipeline.json")
catalyze.rectilinear_grid([rank, rank + 1], [0, 2], x=np.array([rank, rank + 1.0]))
gains = []
for step in range(9):
    if catalyze.request(step, step):
        catalyze.field("cell", "u", np.array([float(step)]))
        catalyze.coprocess()
    if step == 3:
        catalyze.checkpoint()
    gains.append(gain.value)
catalyze.finalize()
if rank == 0:
    print(*gains)
