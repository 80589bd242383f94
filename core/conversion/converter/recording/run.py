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
from .proxy import Proxy, Setting
from .session import session
from .stand_ins import StandIns
from .surroundings import Surroundings
from .unknown import FROM_DATA, NeedsData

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
        remedy = 'It reads its arguments, and got none. Give them with --set args="...", or to a build with --args "...".'
    return Refusal(
        f"The script stopped with {type(error).__name__}{': ' if text else ''}{text.rstrip('.?')}.",
        remedy,
        place,
    )


@contextmanager
def _users_code() -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        raise _failure(error) from None


def _call_hook(module: ModuleType, name: str) -> bool:
    """Says whether the hook ran to its end. Only a fault while the pipeline is built stops the conversion."""
    try:
        getattr(module, name, lambda _: None)(DataDescription())
        return True
    except (NeedsData, Exception) as error:
        if not CoProcessor.instances or any(coprocessor.is_building for coprocessor in CoProcessor.instances):
            raise
        place = error.place if isinstance(error, NeedsData) else _failure(error).place
        cause = (
            "needs the step or the data"
            if isinstance(error, NeedsData)
            else f"meets a {type(error).__name__} without data"
        )
        session.warn(f"{name} {cause} here, so it is not run past this line.", _INSTEAD, place)
        return False


def _settings() -> list[Setting]:
    displays = [display for view in session.views for display in view.displays]
    proxies: list[Proxy] = [*session.sources, *session.views, *displays, *session.functions.values()]
    return [
        setting._replace(value=repr(setting.value)) for proxy in proxies for setting in proxy.all_settings()
    ]


def _run_coprocessor(module: ModuleType) -> None:
    """The older form builds its pipeline in its first step. A second step shows whether it goes on changing it."""
    _call_hook(module, "RequestDataDescription")
    if not _call_hook(module, "DoCoProcessing"):
        for coprocessor in CoProcessor.instances:
            coprocessor.write_everything()
    first = _settings()
    _call_hook(module, "DoCoProcessing")
    for setting in _settings():
        if setting not in first:
            raise Refusal(
                f"{setting.name} changes from step to step, and a pipeline is fixed.",
                FROM_DATA,
                setting.place,
            )
    for coprocessor in CoProcessor.instances:
        coprocessor.finish()


def _warn_of_hooks(module: ModuleType) -> None:
    for name in ("catalyst_execute", "catalyst_results", "catalyst_finalize"):
        hook = getattr(module, name, None)
        if callable(hook):
            place = (
                Place(hook.__code__.co_filename, hook.__code__.co_firstlineno)
                if isinstance(hook, FunctionType)
                else None
            )
            session.warn(
                f"{name} is never called, since no Python runs beside the simulation.", _INSTEAD, place
            )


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
    if session.options and not isinstance(options, Proxy):
        reason = 'These options have no effect, as in ParaView, since the script has no variable "options".'
        session.warn(reason, "Keep them in a global variable of that name.", session.options.place)
    session.options = options if isinstance(options, Proxy) else None
