"""The names of the files that a script writes."""

from __future__ import annotations

import os
import re

from recording.outputs import Output
from recording.problems import Place
from recording.session import session
from recording.sources import Source

#: Formats of ParaView's in whose place XMLWriter writes the one that fits the data.
_OTHER_FORMATS = ("vtpd", "vtpc", "vth")
_DIVIDED = ("VTI", "VTR", "VTS", "VTP", "VTU")


def usual_name(output: Output, producer: str) -> str:
    if output.kind in ("CSV", "VTKHDF"):
        return f"dataset_{{timestep:06d}}.{output.kind.lower()}"
    if output.kind in ("PNG", "JPG"):
        return f"{producer}_{{timestep:06d}}{{camera}}.{output.kind.lower()}"
    return f"{producer}_{{timestep:06d}}.{'p' if output.kind in _DIVIDED else ''}{output.kind.lower()}"


def _placeholder(found: re.Match[str]) -> str:
    """ParaView 5.9 wrote `%.6ts` for the step, `%t` for the time and `%cm` for the camera."""
    digits, name = found.groups()
    if name == "ts":
        return f"{{timestep:0{digits.lstrip('.')}d}}" if digits else "{timestep}"
    return {"t": f"{{time:{digits}f}}", "cm": "{camera}", "": f"%%{digits}"}[name]


def pattern_of(name: str, output: Output) -> str:
    """A file's name as a `fileName` has it."""
    older = output.coprocessing
    if not older:
        return re.sub(r"%([.\d]*)(ts|t|cm|)", _placeholder, name)
    step = f"%0{older.padding}t" if older.padding else "%t"
    return step.join(part.replace("%", "%%") for part in os.path.join(older.folder, name).split("%t"))


def fit_extension(pattern: str, output: Output, place: Place | None) -> str:
    """Leaves the extension to XMLWriter where the data may be of another kind here than in ParaView."""
    stem, extension = os.path.splitext(pattern)
    if extension[1:] in _OTHER_FORMATS:
        session.warn(
            f"No {extension} is written. The files get the extension that fits the data, such as .vtu, .pvtu, .vtm or .vthb.",
            "ParaView opens them all, and the .pvd beside them lists them by time.",
            place,
        )
        return stem
    is_guessed = isinstance(output.producer, Source) and output.producer.kind_is_guessed
    return stem if is_guessed or extension == ".vtm" else pattern


def note_folders(path: str) -> None:
    """A path that was built from the current folder, or from the script's, holds only there."""
    for fact, folder in (
        ("current folder", os.getcwd()),
        ("script's folder", os.path.dirname(session.request["file"])),
    ):
        if folder != "/" and os.path.join(path, "").startswith(os.path.join(folder, "")):
            session.facts[fact] = folder
