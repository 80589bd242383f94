from __future__ import annotations

from recording.outputs import script_options
from recording.session import session
from recording.unknown import Unknown

Options = script_options
get_args = session.args
get_execute_params = log_level = Unknown()


def get_script_filename() -> str:
    return session.request["file"]
