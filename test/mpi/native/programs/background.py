"""Writes three steps in the background, and prints the series as it is after a step, and after waiting."""

from pathlib import Path

import catalyze
import numpy as np

try:
    catalyze.initialize(background_writing=True, queue_megabytes=-1)
except catalyze.Error as error:
    print(str(error).splitlines()[0])
catalyze.initialize(background_writing=True, queue_megabytes=1)
catalyze.add_pipeline({"nodes": {"save": {"type": "XMLWriter", "input": "input", "fileName": "u_%t"}}})
u = np.zeros(300_000)
for step in range(3):
    u[:] = step
    catalyze.request(step, step)
    catalyze.image([0, len(u) - 1])
    catalyze.field("point", "u", u)
    catalyze.coprocess()
print(Path("u.pvd").read_text().count("<DataSet"))
catalyze.wait()
print(Path("u.pvd").read_text().count("<DataSet"))
catalyze.finalize()
