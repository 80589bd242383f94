"""Runs the steps of a case, which are written as the nodes of a pipeline file, in ParaView."""
from pathlib import Path
from typing import Callable, Mapping, Sequence, Union

from paraview import simple
from paraview.servermanager import Proxy, SourceProxy

from figures import Figures, figures_of

Json = Union[None, bool, float, str, Sequence["Json"], Mapping[str, "Json"]]
Step = Mapping[str, Json]


def algorithm_named(name: str) -> Callable[..., SourceProxy]:
    for key, function in vars(simple).items():
        if key.lower() == name.lower():
            return function
    raise ValueError(f'ParaView has no "{name}".')


def property_named(proxy: Proxy, key: str) -> str:
    names = proxy.ListProperties()
    for name in names:
        if name.lower() == key.lower():
            return name
    raise ValueError(f'ParaView\'s {proxy.GetXMLLabel()} has no "{key}". It has: {", ".join(names)}.')


def configure(proxy: Proxy, step: Step) -> None:
    for key, value in step.items():
        if key in ("type", "input"):
            continue
        name = property_named(proxy, key)
        if isinstance(value, Mapping):
            if "type" in value:
                setattr(proxy, name, value["type"])
            configure(getattr(proxy, name), value)
        else:
            setattr(proxy, name, value)


def run_case(steps: Sequence[Step], grid: Union[str, None], files: Mapping[str, Path]) -> Figures:
    """`grid` is the input of the first step, and None if that is a source."""
    made: list[SourceProxy] = []

    def read(name: str) -> SourceProxy:
        if name not in files:
            raise ValueError(f'There is no grid "{name}". There are: {", ".join(files)}.')
        made.append(simple.OpenDataFile(str(files[name])))
        return made[-1]

    def connect(names: Json) -> Union[SourceProxy, list[SourceProxy]]:
        if isinstance(names, str):
            return last if names == "input" else read(names)
        return [connect(name) for name in names]

    last = read(grid) if grid else None
    for step in steps:
        inputs = step.get("input", "input")
        ports = inputs if isinstance(inputs, Mapping) else {"input": inputs}
        connected = {port[0].upper() + port[1:]: connect(names) for port, names in ports.items()} if last else {}
        last = algorithm_named(str(step["type"]))(**connected)
        made.append(last)
        configure(last, step)
        last.UpdatePipeline()
    figures = figures_of(last.GetClientSideObject().GetOutputDataObject(0))
    for proxy in reversed(made):
        simple.Delete(proxy)
    return figures
