"""The objects that give data: the simulation's channels, sources and filters."""

from __future__ import annotations

import argparse
import re

from .names import match
from .problems import here
from .proxy import Proxy
from .session import session
from .unknown import Unknown


def channel_name(name: str) -> str:
    """ParaView reads `${args.channel}` as the value of the script's argument `--channel`."""
    placeholder = re.fullmatch(r"\$\{args\.([\w.-]+)\}", name)
    if not placeholder:
        return name
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument(f"--{placeholder[1]}", f"-{placeholder[1]}", dest="value")
    return parser.parse_known_args(session.args())[0].value or name


class Source(Proxy):
    def __init__(self, kind: str, name: str | None = None) -> None:
        algorithms = session.request["algorithms"]
        algorithm = algorithms.get(match(kind, algorithms) or "")
        super().__init__(kind, algorithm["properties"] if algorithm else None)
        self.is_reader = bool(re.search(r"Reader$|TrivialProducer$|^OpenDataFile$", kind))
        count = sum(source.kind == kind for source in session.sources)
        self.name = channel_name(name) if name else f"{kind}{count + 1}"
        self.has_own_name = bool(name) and not re.fullmatch(rf"{kind}\d+", self.name, re.IGNORECASE)
        #: The script was told a kind of data that may be wrong.
        self.kind_is_guessed = False
        #: The source that was active when this one was made, which a filter reads unless it is given another.
        self.predecessor = session.active_source
        if not kind.endswith("Writer"):
            session.sources.append(self)
            session.active_source = self

    def __getitem__(self, port: int) -> Source:
        if port == 0:
            return self
        if port > 8:
            raise IndexError(port)
        return Source(f"output {port} of {self.kind}")

    def GetClientSideObject(self) -> Output:
        return Output(self)


class Output(Unknown):
    """Scripts that write a whole grid ask for its kind, only to pick the writer. XMLWriter picks by itself."""

    def __init__(self, source: Source) -> None:
        super().__init__()
        self._source = source

    def GetOutputDataObject(self, _: int = 0) -> Output:
        return self

    def IsA(self, kind: str) -> bool:
        self._source.kind_is_guessed = True
        session.warn(
            f'The kind of the data is not known yet, so IsA("{kind}") counts as true.',
            "An XML writer of this data gets the extension that fits. Check anything else that depends on the answer.",
            here(),
        )
        return True


def create(kind: str, *inputs: object, **properties: object) -> Source:
    """Does what calling a source, a filter or a writer by its name does in ParaView."""
    names = [properties.pop(key, None) for key in ("registrationName", "guiName")]
    source = Source(kind, next((str(name) for name in names if name), None))
    if inputs and not source.is_reader:
        source.Input = inputs[0] if len(inputs) == 1 else inputs
    source.Set(**properties)
    files = source.value("FileName") or (inputs[0] if inputs else None)
    if source.is_reader and not any(names) and files:
        source.name = re.split(r"[/\\]", str(files[0] if isinstance(files, list) else files))[-1]
    return source
