"""When an output is due: on the steps that all of its triggers allow."""

from __future__ import annotations

import math

from recording.names import fold
from recording.problems import Refusal
from recording.proxy import Proxy
from recording.session import session

from .conditions import ALWAYS, condition_of
from .draft import Node
from .sheet import Sheet

_FAR = 2**31


class Schedule:
    def __init__(self) -> None:
        self._frequency = 1
        #: A step that is due, from which the others are counted.
        self._origin = 0
        self._steps = [-math.inf, math.inf]
        self._times = [-math.inf, math.inf]
        self._interval = 0.0
        self._conditions: list[str] = []
        self._never_meet = False

    def _every(self, frequency: int, origin: int) -> None:
        """Keeps the steps that both counts hit, by the Chinese remainder theorem."""
        common = math.gcd(self._frequency, frequency)
        self._never_meet |= (origin - self._origin) % common != 0
        rest = frequency // common
        self._origin += self._frequency * (
            (origin - self._origin) // common * pow(self._frequency // common, -1, rest) % rest
        )
        self._frequency *= rest

    @staticmethod
    def _narrow(limits: list[float], sheet: Sheet, unit: str) -> None:
        start, end = sheet.number(f"Start{unit}", 0), sheet.number(f"End{unit}", 0)
        if sheet.value(f"UseStart{unit}"):
            limits[0] = max(limits[0], start)
        if sheet.value(f"UseEnd{unit}"):
            limits[1] = min(limits[1], end)

    def require(self, trigger: Proxy) -> None:
        sheet = Sheet(trigger)
        if fold(trigger.kind) == "timestep":
            origin = (
                Sheet(trigger).count("StartTimeStep", 0, -_FAR) if trigger.value("UseStartTimeStep") else 0
            )
            self._every(sheet.count("Frequency", 1, 1), origin)
            self._narrow(self._steps, sheet, "TimeStep")
        elif fold(trigger.kind) == "timevalue":
            self._interval = max(self._interval, sheet.number("Length", 1))
            self._narrow(self._times, sheet, "TimeValue")
            session.warn(
                "A trigger by time takes the first step in each span of its Length. ParaView counts from its last output.",
                "So the two may pick neighbouring steps. For the same steps, trigger by TimeStep.",
                trigger.place,
            )
        elif fold(trigger.kind) == "python":
            script = sheet.take("Script")
            self._conditions.append(condition_of(str(script.value), script.place) if script else ALWAYS)
        else:
            raise Refusal(
                f'There is no trigger "{trigger.kind}".',
                'Give "TimeStep", "TimeValue" or "Python".',
                trigger.place,
            )
        Node(f"The trigger {trigger.kind}", trigger.place, {}).adopt_all(sheet)

    def require_any(self, frequencies: list[int]) -> None:
        """The older form runs a pipeline only on the steps of its update frequencies."""
        gates = [frequency for frequency in frequencies if frequency > 0]
        if len(gates) == 1:
            self._every(gates[0], self._origin if self._steps[0] == -math.inf else int(self._steps[0]))
        elif gates and all(self._frequency % gate for gate in gates):
            counted = "step" if self._steps[0] == -math.inf else f"(step - {self._steps[0]})"
            self._conditions.append("(" + " or ".join(f"{counted} % {gate} == 0" for gate in gates) + ")")

    def apply(self, node: Node) -> bool:
        """Says whether the output is ever due."""
        first, last = self._steps
        if first > -math.inf:
            first += (self._origin - first) % self._frequency
        limits = {"startStep": first, "endStep": last, "startTime": self._times[0], "endTime": self._times[1]}
        node.set("frequency", self._frequency)
        node.set("timeInterval", self._interval or None)
        for name, limit in limits.items():
            node.set(name, limit if math.isfinite(limit) else None)
        node.set(
            "when", " and ".join(condition for condition in self._conditions if condition != ALWAYS) or None
        )
        return not self._never_meet and first <= last and self._times[0] <= self._times[1]
