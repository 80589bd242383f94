"""Channels, sources and filters."""

from __future__ import annotations

from recording.names import match
from recording.problems import Refusal
from recording.session import session
from recording.sources import Source

from .draft import Draft, Node, algorithm_of
from .fitted import settle_fitted
from .sheet import Sheet
from .versions import bring_to_date

_GHOST_MAKERS = ("GhostCells", "GhostCellsGenerator")
_RANK_MARKERS = ("GenerateProcessIds", "ProcessIds")


def _is_channel(source: Source) -> bool:
    """In ParaView any source stands for the channel of its name. A script with no reader must mean that."""
    if source.is_reader or source.name == "input":
        return True
    algorithms = session.request["algorithms"]
    algorithm = algorithms.get(match(source.kind, algorithms) or "")
    is_filter = "input" in source.settings or (
        algorithm["role"] != "source" if algorithm else source.predecessor
    )
    if is_filter or not source.has_own_name or source.kind in ("Text", "AnnotateTime"):
        return False
    inputs = session.request["inputs"]
    is_first = source is session.sources[0] and not any(other.is_reader for other in session.sources)
    session.facts[f"input {source.name}"] = answer = is_first if inputs is None else source.name in inputs
    if answer and inputs is None:
        reason = f'The {source.kind} stands for the channel "{source.name}", since the script reads no other.'
        session.warn(reason, "If it is meant as a source, remove its registrationName.", source.place)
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
            remedy = f'Give the script "--{source.name[7:-1]} NAME": with --set args="...", or to a build with --args "...".'
            raise Refusal(
                "The channel's name is to come from an argument, which is missing.", remedy, source.place
            )
        self._draft.reserve(source.name)
        return source.name.replace("${", "$${")

    def _port(self, source: Source, sheet: Sheet, port: str, is_first: bool) -> list[str]:
        given = sheet.value(port, source.predecessor if is_first else None)
        members = given if isinstance(given, list) else [] if given is None else [given]
        if not all(isinstance(member, Source) for member in members):
            raise Refusal(
                f'The {port} of "{source.name}" is no source or filter.', "Give it one.", source.place
            )
        return [self.id_of(member) for member in members]

    def _add_rank_marks(self, source: Source, sheet: Sheet) -> str:
        """Since 5.12, the arrays that tell the rank have other names, and there may be two."""
        last = "".join(self._port(source, sheet, "input", True)[:1])
        for where, is_usual in (("Point", True), ("Cell", False)):
            if sheet.value(f"Generate{where}Data", is_usual):
                marks, copy = Node("ProcessIdScalars", source.place), Node("Calculator", source.place)
                marks.set("cellScalars", where == "Cell")
                copy.set("attributeType", f"{where} Data")
                copy.set("function", "ProcessId")
                copy.set("resultArrayName", f"{where}ProcessIds")
                last = self._draft.add(source.name, copy, self._draft.add(f"{source.name}Ranks", marks, last))
        Node(source.kind, source.place, {}).adopt_all(sheet)
        session.warn(
            f'{source.kind} also adds the array "ProcessId".', "It holds the same numbers.", source.place
        )
        return last

    def _add(self, source: Source) -> str:
        settle_fitted(source)
        sheet = Sheet(source)
        if source.kind in _GHOST_MAKERS:
            reason = (
                f"{source.kind} is left out, so the files hold no more ghost cells than the simulation gives."
            )
            session.warn(reason, "Filters that need ghost cells get them without it.", source.place)
            return "".join(self._port(source, sheet, "input", True)[:1])
        if source.kind in _RANK_MARKERS:
            return self._add_rank_marks(source, sheet)
        kind, algorithm = algorithm_of(bring_to_date(sheet), source.place)
        ports = algorithm["ports"]
        linked = {
            port: self._port(source, sheet, port, port == "input" and not ports[port].get("optional"))
            for port in ports
        }
        inputs = {port: ids[0] if len(ids) == 1 else ids for port, ids in linked.items() if ids}
        node = Node(kind, source.place)
        node.adopt_all(sheet)
        return self._draft.add(source.name, node, inputs.get("input") if list(ports) == ["input"] else inputs)
