"""Stands for whatever only the running simulation knows: a range, the bounds, the time."""

from __future__ import annotations

from typing import Iterator, NoReturn

from .problems import Refusal

#: What such a value looks like in a text. No script has this character of its own.
MARK = "\ufffc"
FROM_DATA = 'Write the value into the script. To decide from the data, use "when" in a pipeline file, or a script in JavaScript.'
_LENGTHS = {"GetBounds": 6, "GetExtent": 6, "GetRange": 2, "GetComponentRange": 2, "GetDimensions": 3}


class NeedsData(Refusal):
    def __init__(self) -> None:
        super().__init__(
            "This line needs the simulation's data, and a script is converted before there is any.", FROM_DATA
        )


class Unknown:
    """It can be printed and computed with. It cannot decide anything."""

    def __init__(self, name: str = "") -> None:
        self._name = name

    def __getattr__(self, name: str) -> Unknown:
        if name.startswith("__"):
            raise AttributeError(name)
        return Unknown(name)

    def __call__(self, *_: object, **__: object) -> Unknown:
        return self

    def __iter__(self) -> Iterator[Unknown]:
        if self._name not in _LENGTHS:
            raise NeedsData()
        return iter([Unknown()] * _LENGTHS[self._name])

    def __format__(self, _: str) -> str:
        return MARK

    def __repr__(self) -> str:
        return MARK

    def _derive(self, *_: object) -> Unknown:
        return Unknown()

    def _decide(self, *_: object) -> NoReturn:
        raise NeedsData()


for _operator in "add sub mul truediv floordiv mod pow".split():
    setattr(Unknown, f"__{_operator}__", Unknown._derive)
    setattr(Unknown, f"__r{_operator}__", Unknown._derive)
for _operator in "getitem neg abs round eq ne lt le gt ge".split():
    setattr(Unknown, f"__{_operator}__", Unknown._derive)
for _operator in "bool int float index len contains hash".split():
    setattr(Unknown, f"__{_operator}__", Unknown._decide)


def is_unknown(value: object) -> bool:
    if isinstance(value, list):
        return any(map(is_unknown, value))
    return isinstance(value, Unknown) or (isinstance(value, str) and MARK in value)
