"""Allocates arrays of changing sizes, far more in all than a file may have, and checks what the runtime reads in them."""

import random
import resource

import catalyze

resource.setrlimit(resource.RLIMIT_FSIZE, (64 << 20, 64 << 20))
choice = random.Random(1)
catalyze.initialize()
catalyze.add_pipeline({"nodes": {"sum": {"type": "SteeringResult", "input": "input", "array": "u", "reduction": "Sum"}}})
held = []
for step in range(200):
    u = catalyze.zeros(choice.choice([1000, 200_000, 200_000, 500_000]))
    assert not u.any()
    u[:] = step
    catalyze.request(step, step)
    catalyze.image([0, len(u) - 1])
    catalyze.field("point", "u", u)
    catalyze.coprocess()
    assert catalyze.result("input").values[0] == step * len(u)
    held.append(u)
    if len(held) > 3:
        held.pop(choice.randrange(3))
catalyze.finalize()
print(step + 1, "steps")
