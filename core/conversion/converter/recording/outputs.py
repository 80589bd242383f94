"""What a script saves, whether through an extractor or a coprocessor."""

from __future__ import annotations

from typing import NamedTuple

from .proxy import Proxy
from .session import session


class Coprocessing(NamedTuple):
    """What the older form of script says of one output, beside its writer's own properties."""

    padding: int
    folder: str
    #: The pipeline runs only on steps that one of these divides. With none, it runs on all.
    gates: list[int]


class Output(Proxy):
    """`kind` is an extractor's type, such as "VTP", or the name of a writer."""

    def __init__(self, kind: str, producer: Proxy, name: str | None, writer: Proxy | None = None) -> None:
        self.writer = writer or Proxy(kind, Format=kind, CameraMode="Static")
        super().__init__(kind, Trigger="TimeStep", Enable=1, Writer=self.writer)
        self.producer = producer
        self.name = name or f"{kind}{sum(output.kind == kind for output in session.outputs) + 1}"
        self.coprocessing: Coprocessing | None = None
        session.outputs.append(self)


def script_options() -> Proxy:
    session.options = new_options()
    return session.options


def new_options() -> Proxy:
    return Proxy(
        "Options",
        GlobalTrigger="TimeStep",
        CatalystLiveTrigger="TimeStep",
        EnableCatalystLive=0,
        ExtractsOutputDirectory="datasets",
    )
