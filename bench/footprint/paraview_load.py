"""Loads ParaView as a Catalyst script does, makes the same nodes, and prints what the process has cost."""

import json
import os
import time
from pathlib import Path

from paraview import simple

source = simple.Wavelet(WholeExtent=[0, 1, 0, 1, 0, 1])
simple.Contour(Input=source)
simple.Slice(Input=source)
pages = int(Path("/proc/self/statm").read_text().split()[1])
megabytes = pages * os.sysconf("SC_PAGE_SIZE") / 1e6
print(json.dumps({"megabytes": megabytes, "processor": 1000 * time.process_time()}))
