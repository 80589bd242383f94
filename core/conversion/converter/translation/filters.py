"""Channels, sources and filters."""

from __future__ import annotations

from recording.names import fold, match
from recording.problems import Refusal
from recording.session import session
from recording.sources import Source

from .draft import Draft, Node, algorithm_of
from .sheet import Sheet
from .versions import bring_to_date

#: ParaView fits these to the first step's data unless they are set. An export leaves out those that have these values.
_FITTED: dict[str, dict[str, object]] = {
    "Plane": {"Origin": [0, 0, 0]},
    "Sphere": {"Center": [0, 0, 0], "Radius": 1},
    "Cylinder": {"Center": [0, 0, 0], "Radius": 1},
    "Box": {"Position": [0, 0, 0], "Length": [1, 1, 1]},
}
_SHAPES = {"Slice": "SliceType", "Clip": "ClipType", "ExtractCellsByRegion": "IntersectWith"}
_GHOST_MAKERS = ("GhostCells", "GhostCellsGenerator")


def _settle_fitted(source: Source) -> None:
    if source.kind not in _SHAPES:
        return
    shape = source.part(_SHAPES[source.kind])
    owner, fitted = (source, {"Value": 0}) if shape.kind == "Scalar" else (shape, _FITTED.get(shape.kind, {}))
    for name, value in fitted.items():
        if fold(name) in owner.given():
            continue
        path = name if owner is source else f"{_SHAPES[source.kind]}.{name}"
        reason = f'"{source.name}" has no {path}, which ParaView would take from the data'
        if session.version is None:
            raise Refusal(f"{reason}.", "Set it in the script.", source.place)
        session.warn(f"{reason}. It is {value}, as it was when the script was exported.", "Set it in the script.", source.place)
        setattr(owner, name, value)


def _is_channel(source: Source) -> bool:
    """In ParaView any source stands for the channel of its name. A script with no reader must mean that."""
    if source.is_reader or source.name == "input":
        return True
    algorithms = session.request["algorithms"]
    algorithm = algorithms.get(match(source.kind, algorithms) or "")
    is_filter = "input" in source.settings or (algorithm["role"] != "source" if algorithm else source.predecessor)
    if is_filter or not source.has_own_name:
        return False
    inputs = session.request["inputs"]
    is_first = source is session.sources[0] and not any(other.is_reader for other in session.sources)
    session.facts[f"input {source.name}"] = answer = is_first if inputs is None else source.name in inputs
    return answer


class Filters:
    """Makes a node of each source that an output needs, once."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._ids: dict[Source, str | None] = {}

    def id_of(self, source: Source) -> str:
        if source not in self._ids:
            self._ids[source] = None
            self._ids[source] = self._channel(source) if _is_channel(source) else self._add(source)
        found = self._ids[source]
        if found is None:
            raise Refusal(f'"{source.name}" reads its own output.', "Give it another input.", source.place)
        return found

    def _channel(self, source: Source) -> str:
        if source.name.startswith("${args."):
            remedy = f'Give it in the parameter "args": --set args="--{source.name[7:-1]} NAME".'
            raise Refusal("The channel's name is to come from an argument, which is missing.", remedy, source.place)
        self._draft.reserve(source.name)
        return source.name.replace("${", "$${")

    def _port(self, source: Source, sheet: Sheet, port: str, is_first: bool) -> list[str]:
        given = sheet.value(port, source.predecessor if is_first else None)
        members = given if isinstance(given, list) else [] if given is None else [given]
        if not all(isinstance(member, Source) for member in members):
            raise Refusal(f'The {port} of "{source.name}" is no source or filter.', "Give it one.", source.place)
        return [self.id_of(member) for member in members]

    def _add(self, source: Source) -> str:
        _settle_fitted(source)
        sheet = Sheet(source)
        if source.kind in _GHOST_MAKERS:
            reason = f"{source.kind} is left out, so the files hold no more ghost cells than the simulation gives."
            session.warn(reason, "Filters that need ghost cells get them without it.", source.place)
            return "".join(self._port(source, sheet, "input", True)[:1])
        kind, algorithm = algorithm_of(bring_to_date(sheet), source.place)
        ports = algorithm["ports"]
        linked = {port: self._port(source, sheet, port, port == "input" and not ports[port].get("optional")) for port in ports}
        inputs = {port: ids[0] if len(ids) == 1 else ids for port, ids in linked.items() if ids}
        node = Node(kind, source.place)
        node.adopt_all(sheet)
        return self._draft.add(source.name, node, inputs.get("input") if list(ports) == ["input"] else inputs)
