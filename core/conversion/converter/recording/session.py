"""What one conversion is given, and all that its script has done so far."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Dict, TypedDict

from .problems import Place, problem

if TYPE_CHECKING:
    from .colors import TransferFunction
    from .outputs import Output
    from .proxy import Proxy
    from .sources import Source
    from .views import View


class Declared(TypedDict, total=False):
    """A property of one of the runtime's algorithms."""

    type: str
    default: object
    item: Declared
    variants: Dict[str, Dict[str, Declared]]


class Algorithm(TypedDict):
    role: str
    ports: Dict[str, Dict[str, object]]
    properties: Dict[str, Declared]


class Request(TypedDict):
    file: str
    text: str
    args: list[str]
    ranks: int
    inputs: list[str] | None
    algorithms: Dict[str, Algorithm]


class Session:
    def begin(self, request: Request) -> None:
        self.request = request
        self.warnings: list[dict[str, object]] = []
        #: What the script has asked of its surroundings, with the answers. Other answers may give another pipeline.
        self.facts: dict[str, object] = {}
        self.sources: list[Source] = []
        self.views: list[View] = []
        self.outputs: list[Output] = []
        self.functions: dict[tuple[str, str], TransferFunction] = {}
        self.options: Proxy | None = None
        self.active_source: Source | None = None
        self.active_view: View | None = None
        self.palette: Proxy | None = None
        self.first_render_resets = True
        stamp = re.search(
            r"^\s*#.*paraview version (\d+)\.(\d+)", request["text"], re.IGNORECASE | re.MULTILINE
        )
        #: The version of ParaView that exported the script. One written by hand has none.
        self.version = (int(stamp[1]), int(stamp[2])) if stamp else None

    def args(self) -> list[str]:
        self.facts["args"] = self.request["args"]
        return list(self.request["args"])

    def ranks(self) -> int:
        self.facts["ranks"] = self.request["ranks"]
        return self.request["ranks"]

    def is_older_than(self, major: int, minor: int) -> bool:
        return self.version is not None and self.version < (major, minor)

    def warn(self, reason: str, remedy: str, place: Place | None) -> None:
        if all(warning["reason"] != reason for warning in self.warnings):
            self.warnings.append(problem(reason, remedy, place))


session = Session()
