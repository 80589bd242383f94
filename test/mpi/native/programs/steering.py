"""Each rank writes what it reads after each step to seen_RANK.json. With an argument, the work overlaps."""

import json
import math
import sys
from pathlib import Path

import catalyze
import numpy as np
from mpi4py import MPI

rank = MPI.COMM_WORLD.rank
catalyze.initialize(overlap=len(sys.argv) > 1)
values = [catalyze.declare("dt", 0.5, min=0, max=1), catalyze.declare("stop", False), catalyze.declare("where", [1, 2], integer=True)]
catalyze.add_pipeline("steer.mjs")
catalyze.add_pipeline("back.json")
seen = []
for step in range(4):
    catalyze.request(step, step / 2)
    catalyze.image([rank, rank + 1])
    catalyze.field("cell", "v", np.array([[step, rank]], float), components=2)
    catalyze.field("cell", "p", [0.0])
    catalyze.coprocess()
    back = catalyze.result("back", "v")
    seen.append([*(each.value for each in values), back and [back.step, back.time, back.values.tolist()]])

faults = []
for wrong in (
    lambda: catalyze.result("back"),
    lambda: catalyze.result("back", "w"),
    lambda: catalyze.declare("own", rank),
    lambda: catalyze.declare("low", -1, min=0),
    lambda: catalyze.declare("nan", math.nan),
    lambda: catalyze.Steered("dT", 0, ()).value,
    lambda: catalyze.Steered("where", 0, ()).value,
):
    try:
        wrong()
    except catalyze.Error as error:
        faults.append(str(error))
catalyze.finalize()
Path(f"seen_{rank}.json").write_text(json.dumps({"seen": seen, "faults": faults}))
