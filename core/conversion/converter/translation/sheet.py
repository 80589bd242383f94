"""The properties of one object, ticked off as they are translated, so that none is lost unnoticed."""

from __future__ import annotations

import re
from typing import Mapping

from recording.names import fold
from recording.problems import Refusal
from recording.proxy import Proxy, Setting
from recording.unknown import FROM_DATA, is_unknown


def same(a: object, b: object) -> bool:
    return (
        fold(a) == fold(b)
        if isinstance(a, str) and isinstance(b, str)
        else not is_unknown(a) and bool(a == b)
    )


def known(setting: Setting) -> object:
    if is_unknown(setting.value):
        raise Refusal(
            f"{setting.name} is set from the data, and a script is converted before there is any.",
            FROM_DATA,
            setting.place,
        )
    return setting.value


class Sheet:
    def __init__(self, proxy: Proxy) -> None:
        self.proxy = proxy
        self.left = {**proxy.given(), **{fold(call.name): call for call in proxy.calls}}

    def take(self, name: str) -> Setting | None:
        return self.left.pop(fold(name), None)

    def put(self, name: str, value: object, like: Setting | None = None) -> None:
        self.left[fold(name)] = Setting(name, value, like.place if like else self.proxy.place)

    def rename(self, old: str, new: str) -> None:
        setting = self.take(old)
        if setting:
            self.put(new, setting.value, setting)

    def value(self, name: str, default: object = None) -> object:
        setting = self.take(name)
        return known(setting) if setting else default

    def _expect(self, name: str, expected: str) -> Refusal:
        setting = self.proxy.given().get(fold(name))
        return Refusal(
            f"{name} cannot be {self.proxy.value(name)!r}.",
            f"Give {expected}.",
            setting.place if setting else self.proxy.place,
        )

    def text(self, name: str, default: str = "") -> str:
        value = self.value(name, default)
        if isinstance(value, str):
            return value
        raise self._expect(name, "a text")

    def number(self, name: str, default: float) -> float:
        value = self.value(name, default)
        if isinstance(value, (int, float)):
            return value
        raise self._expect(name, "a number")

    def count(self, name: str, default: int, least: int, most: int = 2**53) -> int:
        value = self.number(name, default)
        if least <= value <= most and value == int(value):
            return int(value)
        raise self._expect(name, f"a whole number from {least}" + (f" to {most}" if most < 2**53 else " on"))

    def numbers(self, name: str, width: int = 1) -> list[float]:
        """Groups of `width` numbers, one after the other. There are none if the property is not set."""
        value = self.value(name, [])
        if (
            isinstance(value, list)
            and len(value) % width == 0
            and all(isinstance(x, (int, float)) for x in value)
        ):
            return value
        raise self._expect(name, f"a list of numbers, {width} at a time")

    def drop(self, pattern: str) -> None:
        """Passes over the properties whose whole names match, since they change nothing."""
        self.left = {
            key: setting
            for key, setting in self.left.items()
            if not re.fullmatch(pattern, key, re.IGNORECASE)
        }

    def drop_at(self, neutral: Mapping[str, object]) -> None:
        """Passes over the properties that have the value at which they change nothing."""
        for name, value in neutral.items():
            if fold(name) in self.left and same(self.left[fold(name)].value, value):
                self.take(name)
