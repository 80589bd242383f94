"""Runs a script as Catalyst would up to its first step: as a module, not as the main program."""

from __future__ import annotations

import os
import sys
import traceback
from contextlib import contextmanager
from types import FunctionType, ModuleType
from typing import Iterator

from paraview.coprocessing import CoProcessor, DataDescription

from .problems import Place, Refusal, is_users
from .proxy import Proxy
from .session import session
from .stand_ins import StandIns
from .surroundings import Surroundings
from .unknown import NeedsData

_INSTEAD = 'The rest of the script runs. To decide from the data, use "when" in a pipeline file, or a script in JavaScript.'


def _failure(error: BaseException) -> Refusal:
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if is_users(frame.filename)]
    place = Place(frames[-1].filename, frames[-1].lineno or 1) if frames else None
    text = str(error)
    remedy = "Correct the script. It runs with a stand-in for ParaView, which has no data and no window."
    if isinstance(error, SyntaxError) and error.filename and is_users(error.filename):
        place, text, remedy = Place(error.filename, error.lineno or 1), error.msg, "Write it in Python 3."
    elif isinstance(error, ImportError):
        remedy = "Install that module, or set CATALYZE_PYTHON to a Python that has it."
    elif session.facts.get("args") == []:
        remedy = 'It reads its arguments, and got none. Give them as the parameter "args": --set args="--name value".'
    return Refusal(f"The script stopped with {type(error).__name__}{': ' if text else ''}{text.rstrip('.')}.", remedy, place)


@contextmanager
def _users_code() -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        raise _failure(error) from None


def _run_coprocessor(module: ModuleType) -> None:
    """The older form builds its pipeline in its first step."""
    for name in ("RequestDataDescription", "DoCoProcessing"):
        try:
            getattr(module, name, lambda _: None)(DataDescription())
        except NeedsData as need:
            if any(coprocessor.is_building for coprocessor in CoProcessor.instances):
                raise
            session.warn(f"{name} needs the step or the data here, so it is not run past this line.", _INSTEAD, need.place)
            for coprocessor in CoProcessor.instances if name == "DoCoProcessing" else []:
                coprocessor.write_everything()
    for coprocessor in CoProcessor.instances:
        coprocessor.finish()


def _warn_of_hooks(module: ModuleType) -> None:
    for name in ("catalyst_execute", "catalyst_results", "catalyst_finalize"):
        hook = getattr(module, name, None)
        if callable(hook):
            place = Place(hook.__code__.co_filename, hook.__code__.co_firstlineno) if isinstance(hook, FunctionType) else None
            session.warn(f"{name} is never called, since no Python runs beside the simulation.", _INSTEAD, place)


def record() -> None:
    file = session.request["file"]
    module = ModuleType("catalyst_script")
    module.__file__ = file
    sys.modules[module.__name__] = module
    sys.argv = [file]
    sys.path.insert(1, os.path.dirname(file))
    sys.meta_path.insert(0, StandIns())
    surroundings = Surroundings()
    with _users_code():
        exec(compile(session.request["text"], file, "exec", dont_inherit=True), module.__dict__)
        getattr(module, "catalyst_initialize", lambda: None)()
        _run_coprocessor(module)
    surroundings.note_files()
    _warn_of_hooks(module)
    # ParaView reads the options from this variable, and from nowhere else.
    options = getattr(module, "options", None)
    session.options = options if isinstance(options, Proxy) else None
