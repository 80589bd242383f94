"""Places in the user's files, and what is wrong there."""

from __future__ import annotations

import os
import sys
import sysconfig
from types import FrameType
from typing import NamedTuple

_OURS = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_LIBRARIES = tuple(os.path.join(path, "") for path in (_OURS, sysconfig.get_path("stdlib")))


class Place(NamedTuple):
    file: str
    line: int


def is_users(file: str) -> bool:
    """Whether a file is the script or belongs with it, and is no part of Python, of a package or of the converter."""
    return (
        not file.startswith(("<", *_LIBRARIES))
        and "site-packages" not in file
        and "dist-packages" not in file
    )


def users_frame() -> FrameType | None:
    frame: FrameType | None = sys._getframe()
    while frame and not is_users(frame.f_code.co_filename):
        frame = frame.f_back
    return frame


def here() -> Place | None:
    """The line of the user's that is running."""
    frame = users_frame()
    return Place(frame.f_code.co_filename, frame.f_lineno) if frame else None


def line_of(place: Place | None) -> tuple[str, int] | None:
    """Names a place's file from the script's folder, and the script itself not at all, since both may move."""
    script = sys.argv[0]
    return place and (
        "" if place.file == script else os.path.relpath(place.file, os.path.dirname(script)),
        place.line,
    )


def problem(reason: str, remedy: str, place: Place | None) -> dict[str, object]:
    return {"reason": reason, "remedy": remedy, "place": line_of(place)}


class Refusal(BaseException):
    """Ends the conversion. It is no `Exception`, so that a script's own handlers let it pass."""

    def __init__(
        self, reason: str, remedy: str, place: Place | None = None, missing_name: str | None = None
    ) -> None:
        super().__init__(reason)
        self.place = place or here()
        self.problem = {**problem(reason, remedy, self.place), "missingName": missing_name}
