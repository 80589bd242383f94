from __future__ import annotations

from functools import partial

from recording.sources import Source, create
from recording.unknown import Unknown


class _Constructors:
    def __getattr__(self, kind: str) -> partial[Source]:
        return partial(create, kind)


sources = filters = writers = _Constructors()
__getattr__ = Unknown().__getattr__
