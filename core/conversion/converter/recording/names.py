"""Names match in any letter case, and whatever stands between their words."""

from __future__ import annotations

import re
from typing import Iterable


def fold(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.lower())


def match(name: str, known: Iterable[str]) -> str | None:
    return next((candidate for candidate in known if fold(candidate) == fold(name)), None)
