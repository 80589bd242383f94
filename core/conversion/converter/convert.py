"""Turns one of ParaView's Catalyst scripts into a pipeline.

The request comes as JSON on standard input. The answer goes to file descriptor 3, so the script may print as it likes.
`../conversion.ts` describes both.
"""

import json
import os
import sys
from typing import Dict


def answer() -> Dict[str, object]:
    # This file must parse in any Python 3, and the others need not.
    if sys.version_info < (3, 8):
        reason = "Converting this script takes Python 3.8 or later, and this is %d.%d." % sys.version_info[:2]
        return {"failure": {"reason": reason, "remedy": "Set CATALYZE_PYTHON to a newer one."}}

    from recording.problems import Refusal
    from recording.run import record
    from recording.session import session
    from translation.pipeline import translate

    session.begin(json.loads(sys.stdin.buffer.read().decode()))
    try:
        record()
        return translate()
    except Refusal as refusal:
        return {"failure": refusal.problem}


if __name__ == "__main__":
    with os.fdopen(3, "w") as channel:
        json.dump(answer(), channel)
    sys.stdout.flush()
    # Threads that the script has left behind must not hold up the simulation.
    os._exit(0)
