"""Notes what a script reads of its surroundings, so that a saved conversion is used only where they are the same."""

from __future__ import annotations

import hashlib
import os
import sys
from types import CodeType, ModuleType
from typing import Callable, Iterator

from .problems import is_users
from .session import session

#: A script that uses one of these names may do something else each time.
_FICKLE = {"now", "today", "strftime", "getpid", "gethostname", "random", "uuid4", "listdir", "glob"}


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def code_within(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from code_within(constant)


def _asked_by_user() -> bool:
    """Python's own modules read variables too, such as LANG. Only `os` and its base classes stand between."""
    frame = sys._getframe(2)
    while frame.f_back and frame.f_globals.get("__name__") in ("os", "collections.abc", "posixpath"):
        frame = frame.f_back
    return is_users(frame.f_code.co_filename)


class Surroundings:
    def __init__(self) -> None:
        self._files: set[str] = set()
        self._is_watching = True
        sys.addaudithook(self._hear)
        look_up: Callable[[os._Environ[str], str], str] = getattr(type(os.environ), "__getitem__")

        def noting(environment: os._Environ[str], name: str) -> str:
            if isinstance(name, str) and _asked_by_user():
                value = os.environb.get(os.fsencode(name))
                session.facts[f"variable {name}"] = None if value is None else digest(value)
            return look_up(environment, name)

        setattr(type(os.environ), "__getitem__", noting)

    def _hear(self, event: str, details: tuple[object, ...]) -> None:
        subject = details[0] if details and self._is_watching else None
        if event == "open" and isinstance(subject, (str, os.PathLike)) and isinstance(details[2], int):
            if details[2] & os.O_ACCMODE == os.O_RDONLY and is_users(os.path.abspath(subject)):
                self._files.add(os.fspath(subject))
        elif event == "exec" and isinstance(subject, CodeType) and is_users(subject.co_filename):
            if any(_FICKLE.intersection(code.co_names) for code in code_within(subject)):
                session.facts["moment"] = True

    def note_files(self) -> None:
        """Files in the script's folder are named from there, since they travel with it."""
        self._is_watching = False
        folder = os.path.join(os.path.dirname(session.request["file"]), "")
        # A module that came from its cache has not opened its source.
        modules = (
            vars(module).get("__file__")
            for module in list(sys.modules.values())
            if isinstance(module, ModuleType)
        )
        for file in sorted(self._files.union(file for file in modules if file and is_users(file))):
            if (
                file.startswith(("/dev/", "/proc/", "/sys/"))
                or ".pyc" in file
                or file == session.request["file"]
            ):
                continue
            key = f"neighbour {file[len(folder) :]}" if file.startswith(folder) else f"file {file}"
            session.facts[key] = None
            if os.path.isfile(file):
                with open(file, "rb") as stream:
                    session.facts[key] = digest(stream.read())
