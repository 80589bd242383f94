"""The pipeline as it grows. What an algorithm takes is read from its declaration, and is listed nowhere here."""

from __future__ import annotations

import difflib
import math
from typing import Mapping

from recording.names import fold, match
from recording.problems import Place, Refusal, line_of
from recording.proxy import Proxy, Setting
from recording.session import Algorithm, Declared, session

from .neutral import MERGING, NEUTRAL, NEVER_MATTERS, TYPE_NAMES
from .sheet import Sheet, known, same


def algorithm_of(kind: str, place: Place | None) -> tuple[str, Algorithm]:
    algorithms = session.request["algorithms"]
    name = match(kind, algorithms)
    if name is None:
        raise Refusal(f'"{kind}" is not in this runtime.', "", place, missing_name=kind)
    return name, algorithms[name]


def _as_json(value: object, setting: Setting) -> object:
    if isinstance(value, list):
        return [_as_json(item, setting) for item in value]
    if isinstance(value, str):
        # In a pipeline file, "${" opens a parameter.
        return value.replace("${", "$${")
    if value is None or isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    shown = f"a {value.kind}" if isinstance(value, Proxy) else repr(value)
    raise Refusal(f"{setting.name} cannot be {shown}.", "Give finite numbers or text.", setting.place)


def _in_form(value: object, declared: Declared) -> object:
    """ParaView is lenient about lists of one, numbers in text, and the ways to name no array."""
    kind = declared["type"]
    if kind == "array":
        words = value if isinstance(value, list) else [None, value]
        where, name = [None, *words][-2:] if words else (None, None)
        if name in (None, "", "None", "No scale array", "No orientation array"):
            return None
        return [where, name] if where else name
    if kind == "list":
        return value if isinstance(value, list) else [value]
    if isinstance(value, list) and len(value) == 1:
        value = value[0]
    if kind == "boolean" and value in (0, 1):
        return bool(value)
    return int(value) if kind == "integer" and isinstance(value, str) and value.isdigit() else value


class Node:
    def __init__(
        self, kind: str, place: Place | None, declared: Mapping[str, Declared] | None = None
    ) -> None:
        if declared is None:
            kind, algorithm = algorithm_of(kind, place)
            declared = algorithm["properties"]
        self.kind = kind
        self.declared = declared
        self.place = place
        self.members: dict[str, object] = {}
        self.places: dict[tuple[str, ...], Place | None] = {(): place}

    def set(self, name: str, value: object, place: Place | None = None) -> None:
        """Keeps a value only if it is not the default."""
        setting = Setting(name, value, place or self.place)
        declared = self.declared[name]
        value = None if value is None else _as_json(_in_form(known(setting), declared), setting)
        self.members.pop(name, None)
        if value is not None and not same(value, declared.get("default")):
            self.members[name] = value
            self.places[(name,)] = setting.place

    def adopt(self, sheet: Sheet, name: str, own: str | None = None) -> None:
        """Takes one of ParaView's properties as it is, as the one called `own` here."""
        setting = sheet.take(name)
        if setting:
            self.set(own or match(name, self.declared) or name, setting.value, setting.place)

    def adopt_all(self, sheet: Sheet) -> None:
        """Takes every property that is left. One that this node lacks would change its data, and so is an error."""
        for setting in list(sheet.left.values()):
            name = match(setting.name, self.declared)
            if name and "variants" in self.declared[name]:
                self._adopt_part(name, sheet.proxy.part(setting.name), setting.place)
                sheet.take(setting.name)
            elif name:
                self.adopt(sheet, setting.name)
        sheet.drop(NEVER_MATTERS)
        sheet.drop_at(NEUTRAL)
        for method in MERGING:
            sheet.drop_at({"PointMergeMethod": method, "Locator": method})
        for setting in sheet.left.values():
            nearest = difflib.get_close_matches(
                fold(setting.name), [fold(name) for name in self.declared], 1, 0.8
            )
            guess = f'Did you mean "{match(nearest[0], self.declared)}"? ' if nearest else ""
            raise Refusal(
                f"{self.kind} has no {setting.name} here, and its data would differ from ParaView's without it.",
                f"{guess}If you can do without it, remove it from the script.",
                setting.place,
            )

    def _adopt_part(self, name: str, part: Proxy, place: Place | None) -> None:
        variants = self.declared[name]["variants"]
        kind = match(part.kind, variants) or match(TYPE_NAMES.get(part.kind, ""), variants)
        if kind is None:
            listed = ", ".join(f'"{variant}"' for variant in variants)
            raise Refusal(f'{self.kind} has no {name} "{part.kind}" here.', f"It has {listed}.", place)
        inner = Node(kind, place, variants[kind])
        inner.adopt_all(Sheet(part))
        if inner.members or kind != self.declared[name].get("default"):
            self.members[name] = {"type": kind, **inner.members}
            self.places.update(((name, *path), own) for path, own in inner.places.items())


class Draft:
    def __init__(self) -> None:
        self.nodes: dict[str, dict[str, object]] = {}
        self.places: list[tuple[list[str], tuple[str, int] | None]] = []
        self._reserved = {"input", *(source.name for source in session.sources if source.is_reader)}

    def reserve(self, name: str) -> None:
        self._reserved.add(name)

    def add(self, name: str, node: Node, source: object = None) -> str:
        """Gives the node's id, which is `name` unless that is taken."""
        name = name.replace("${", "{")
        key, count = name, 1
        while key in self.nodes or key in self._reserved:
            count += 1
            key = f"{name}_{count}"
        self.nodes[key] = {"type": node.kind, **({"input": source} if source else {}), **node.members}
        self.places += [([key, *path], line_of(place)) for path, place in node.places.items()]
        return key
