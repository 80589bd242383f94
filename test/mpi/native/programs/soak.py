"""soak.py SEED STEPS: a solver whose runtimes are killed, stopped and hung at random, and whose disk fills up at times."""

import os
import random
import signal
import sys
import threading
from pathlib import Path

import catalyze
import numpy as np
from mpi4py import MPI

seed, steps = map(int, sys.argv[1:])
#: The last steps are left in peace, so that output must have resumed.
CALM_STEPS = 5
world = MPI.COMM_WORLD
choice = random.Random(seed)


def signal_runtime(number: int) -> None:
    for child in Path(f"/proc/{os.getpid()}/task/{os.getpid()}/children").read_text().split():
        try:
            os.kill(int(child), number)
        except ProcessLookupError:
            pass


catalyze.initialize(output_directory="out", time_limit=3, restarts=1000, background_writing=seed % 2 == 1)
catalyze.add_pipeline("pipeline.json")
catalyze.image([0, 15, 0, 15, 8 * world.rank, 8 * world.rank + 8], whole_extent=[0, 15, 0, 15, 0, 8 * world.size])
mishaps = ["kill", "kill", "kill late", "kill late", "kill late", "stop", "hang", "full", "full", "full"]
schedule = dict(zip(choice.sample(range(1, steps - CALM_STEPS), len(mishaps)), mishaps))
for step in range(steps):
    victim, delay = choice.randrange(world.size), 0.03 * choice.random()
    mishap = schedule.get(step) if victim == world.rank else None
    timer = threading.Timer(delay, signal_runtime, [signal.SIGKILL])
    if mishap in ("kill", "stop"):
        signal_runtime(signal.SIGKILL if mishap == "kill" else signal.SIGSTOP)
    elif mishap == "kill late":
        timer.start()
    elif mishap:
        Path(mishap).touch()
    if catalyze.request(step, step / 10):
        catalyze.field("point", "u", np.full(16 * 16 * 9, float(step)))
        catalyze.coprocess()
    if step % 5 == 0:
        catalyze.checkpoint()
    if mishap == "kill late":
        timer.join()
    elif mishap in ("hang", "full"):
        Path(mishap).unlink(missing_ok=True)
    world.Barrier()
status = catalyze.finalize()
if world.rank == 0:
    print("finished", int(status))
