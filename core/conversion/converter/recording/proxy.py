"""An object of ParaView's, reduced to the properties that the script has set on it.

ParaView's names begin with a capital and ours do not, so the two never meet.
"""

from __future__ import annotations

import copy
import re
from typing import Iterator, Mapping, NamedTuple

from .names import fold, match
from .problems import Place, here
from .session import Declared
from .unknown import Unknown

#: Methods that bring an object up to date, or that serve ParaView's own window.
_IDLE = re.compile(r"Update\w*|Modified|MarkModified|StillRender|FileNameChanged|Initialize")
_OF_DATA = re.compile(r"Get\w+|(Point|Cell|Field|Row)Data|TimestepValues|SMProxy")


class Setting(NamedTuple):
    name: str
    value: object
    place: Place | None


def plain(value: object) -> object:
    """A copy in which tuples, ranges and NumPy's types have become Python's lists and numbers."""
    if isinstance(value, (Proxy, Unknown)):
        return value
    if isinstance(value, str):
        return str(value)
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, (list, tuple, range, Iterator)):
        return [plain(item) for item in value]
    return value


class Choice(str):
    """A text that may also be the type of a part, as "Plane" is in `slice.SliceType.Origin`."""

    _part: Proxy

    def __getattr__(self, name: str) -> object:
        if not name[0].isupper():
            raise AttributeError(name)
        return getattr(self._part, name)

    def __setattr__(self, name: str, value: object) -> None:
        setattr(self._part, name, value)


class Proxy:
    def __init__(self, kind: str, declared: Mapping[str, Declared] | None = None, **defaults: object) -> None:
        self.kind = kind
        self.place = here()
        self.settings: dict[str, Setting] = {}
        #: The methods that the script has called, and that are not recorded.
        self.calls: list[Setting] = []
        self._declared = declared or {}
        self._defaults = {fold(name): own.get("default") for name, own in self._declared.items()}
        self._defaults.update((fold(name), value) for name, value in defaults.items())
        #: Defaults that the script has read, and so may change in place.
        self._lent: dict[str, Setting] = {}
        self._parts: dict[tuple[str, str], Proxy] = {}

    def value(self, name: str) -> object:
        setting = self.settings.get(fold(name)) or self._lent.get(fold(name))
        return setting.value if setting else self._defaults.get(fold(name))

    def part(self, name: str) -> Proxy:
        """The sub-object under a property. ParaView keeps one for each type that the property can have."""
        chosen = self.value(name)
        if isinstance(chosen, Proxy):
            return chosen
        kind = chosen if isinstance(chosen, str) else name
        key = (fold(name), fold(kind))
        if key not in self._parts:
            variants = self._declared.get(match(name, self._declared) or "", {}).get("variants", {})
            self._parts[key] = Proxy(kind, variants.get(match(kind, variants) or ""))
            assigned = self.settings.get(fold(name))
            self._parts[key].place = assigned.place if assigned else here() or self.place
        return self._parts[key]

    def given(self) -> dict[str, Setting]:
        """All that the script has changed, also within a list or a part that it never assigned."""
        changed = {key: lent for key, lent in self._lent.items() if lent.value != self._defaults[key]}
        for (key, _), part in self._parts.items():
            inner = next(iter(part.given().values()), None)
            if inner and part is self.part(key):
                name = part.kind if fold(part.kind) == key else match(key, self._declared) or key
                changed[key] = Setting(name, part.kind, inner.place)
        return {**changed, **self.settings}

    def all_settings(self) -> list[Setting]:
        """Those of its parts too."""
        return [
            *self.given().values(),
            *(own for part in self._parts.values() for own in part.all_settings()),
        ]

    def __setattr__(self, name: str, value: object) -> None:
        if name[0].isupper():
            self.settings[fold(name)] = Setting(name, plain(value), here())
        else:
            object.__setattr__(self, name, value)

    def __getattr__(self, name: str) -> object:
        if not name[0].isupper():
            raise AttributeError(name)
        value = self.value(name)
        if isinstance(value, str):
            choice = Choice(value)
            object.__setattr__(choice, "_part", self.part(name))
            return choice
        if isinstance(value, list) and fold(name) not in self.settings:
            return self._lent.setdefault(fold(name), Setting(name, copy.copy(value), here())).value
        if isinstance(value, Unknown):
            return Member(self, name)
        if value is not None or fold(name) in self.settings:
            return value
        if _IDLE.fullmatch(name):
            return lambda *_, **__: None
        if _OF_DATA.fullmatch(name) or fold(name) in self._defaults:
            return Unknown(name)
        return Member(self, name)

    def Set(self, **properties: object) -> None:
        for name, value in properties.items():
            setattr(self, name, value)

    def SetPropertyWithName(self, name: str, value: object) -> None:
        setattr(self, name, value)

    def GetPropertyValue(self, name: str) -> object:
        return getattr(self, name)

    def GetXMLName(self) -> str:
        return self.kind

    def add_attribute(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)


class Member(Unknown):
    """A name that the script has not set and that has no default here. Its use shows whether it is a part or a method."""

    _owner: Proxy

    def __init__(self, owner: Proxy, name: str) -> None:
        self.__dict__.update(_owner=owner, _name=name)

    def __call__(self, *_: object, **__: object) -> Unknown:
        self._owner.calls.append(Setting(f"{self._name}()", Unknown(), here()))
        return Unknown()

    def __setitem__(self, *_: object) -> None:
        setattr(self._owner, self._name, Unknown())

    def __getattr__(self, name: str) -> object:  # type: ignore[override]
        return getattr(self._owner.part(self._name), name)

    def __setattr__(self, name: str, value: object) -> None:
        setattr(self._owner.part(self._name), name, value)
