"""ParaView's side of filters.mjs: reads a job from each line of its input, and answers on descriptor 3."""

import json
import os
import statistics
import time
from collections.abc import Callable

from paraview import servermanager, simple
from vtkmodules.vtkCommonCore import vtkCommand
from vtkmodules.vtkCommonDataModel import vtkDataObject

STEPS = 3
# No further step starts once the steps have taken this long.
ENOUGH_MILLISECONDS = 1500

Proxy = servermanager.Proxy
Input = str | list[str] | dict[str, str] | None

READERS: dict[str, Proxy] = {}


def reader_of(file: str) -> Proxy:
    if file not in READERS:
        reader = READERS[file] = simple.OpenDataFile(file)
        if hasattr(reader, "DefaultNumberOfLevels"):
            reader.DefaultNumberOfLevels = 0  # Every level of AMR.
        reader.UpdatePipeline()
    return READERS[file]


def widen_polygons(data: vtkDataObject) -> None:
    """ParaView 5.11's subdivisions fail on the 32-bit indices of catalyze's files. Its own surfaces have 64."""
    if data.IsA("vtkPolyData"):
        data.GetPolys().ConvertTo64BitStorage()


def spelled(name: str, known: list[str]) -> str:
    for candidate in known:
        if candidate.lower() == name.lower():
            return candidate
    raise KeyError(f"ParaView has no {name} here")


def assign(proxy: Proxy, properties: dict[str, object]) -> None:
    for key, value in properties.items():
        name = spelled(key, proxy.ListProperties())
        if isinstance(value, dict):
            members = dict(value)
            setattr(proxy, name, members.pop("type"))
            assign(getattr(proxy, name), members)
        elif value is not None:
            setattr(proxy, name, value)


def ports_of(given: Input, readers: dict[str, Proxy]) -> dict[str, Proxy | list[Proxy]]:
    if isinstance(given, dict):
        return {port[0].upper() + port[1:]: readers[name] for port, name in given.items()}
    if isinstance(given, list):
        return {"Input": [readers[name] for name in given]}
    return {"Input": readers[given]} if given else {}


def amount_of(data: vtkDataObject) -> int:
    return sum(data.GetNumberOfElements(kind) for kind in (data.POINT, data.CELL, data.ROW))


def milliseconds(work: Callable[[], None], cpu: bool) -> float:
    clock = time.process_time if cpu else time.perf_counter
    start = clock()
    work()
    return 1000 * (clock() - start)


def measure(
    type: str, properties: dict[str, object], files: dict[str, str], cpu: bool, fresh: bool, input: Input = None
) -> dict[str, float]:
    readers = {name: reader_of(file) for name, file in files.items()}
    create = getattr(simple, spelled(type, [name for name in dir(simple) if name[0].isupper()]))
    times: list[float] = []
    while len(times) < STEPS and sum(times) < ENOUGH_MILLISECONDS:
        # A new filter for each step, since some hold pipelines of their own that would not run again.
        proxy = create(**ports_of(input, readers))
        try:
            assign(proxy, properties)
            # Reading again drops the bounds, ranges, links and locators that VTK keeps with a dataset.
            for reader in readers.values() if fresh else ():
                reader.GetClientSideObject().Modified()
                reader.GetClientSideObject().Update()
            for reader in readers.values():
                widen_polygons(reader.GetClientSideObject().GetOutputDataObject(0))
            # A filter that is a chain of others has no algorithm of its own.
            algorithm = proxy.GetClientSideObject()
            errors: list[str] = []
            if algorithm:
                algorithm.AddObserver(vtkCommand.ErrorEvent, lambda source, _: errors.append(source.GetClassName()))
            times.append(milliseconds(algorithm.Update if algorithm else proxy.UpdatePipeline, cpu))
            if errors:
                raise RuntimeError(f"{errors[0]} reported an error")
            amount = amount_of(algorithm.GetOutputDataObject(0) if algorithm else servermanager.Fetch(proxy))
        finally:
            simple.Delete(proxy)
    return {"milliseconds": statistics.median_low(times), "amount": amount}


if __name__ == "__main__":
    # pvpython replaces sys.stdin, and VTK prints to standard output.
    with os.fdopen(0) as jobs, os.fdopen(3, "w") as answers:
        for line in jobs:
            try:
                answer: dict[str, float] | dict[str, str] = measure(**json.loads(line))
            except Exception as error:
                answer = {"error": repr(error)}
            print(json.dumps(answer), file=answers, flush=True)
