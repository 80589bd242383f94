from recording.session import session
from recording.sources import channel_name

_transform_registration_name = channel_name


def IsInsitu() -> bool:
    return True


IsCatalystInSituAPI = IsInsitu


def IsInsituInput(name: str) -> bool:
    """While the simulation's inputs are not known, any name may be one."""
    channel, inputs = channel_name(name), session.request["inputs"]
    is_input = inputs is None or channel in inputs
    session.facts[f"input {channel}"] = is_input
    return is_input
