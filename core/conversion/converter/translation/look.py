"""What would change only the look of a picture is a warning: one for each kind of object, naming each property once."""

from __future__ import annotations

from recording.proxy import Setting
from recording.session import session
from recording.unknown import is_unknown

from .sheet import Sheet

#: Parts that are drawn only once they are made visible.
_OVERLAYS = ("AxesGrid", "DataAxesGrid", "PolarAxes", "PolarGrid")


class Look:
    def __init__(self) -> None:
        self._lacking: dict[str, dict[str, Setting]] = {}

    def lacks(self, owner: str, setting: Setting, with_value: bool = False) -> None:
        name = f'{setting.name} "{setting.value}"' if with_value else setting.name
        self._lacking.setdefault(owner, {}).setdefault(name, setting)

    def open(self, owner: str, sheet: Sheet, idle: str) -> Sheet:
        """Takes off a sheet what changes nothing, and what only the data could tell."""
        sheet.drop(idle)
        for name in _OVERLAYS:
            visibility = sheet.proxy.part(name).given().get("visibility") if sheet.take(name) else None
            if visibility and visibility.value:
                self.lacks(owner, visibility._replace(name=name))
        for setting in list(sheet.left.values()):
            if is_unknown(setting.value):
                self.lacks(owner, setting)
                sheet.take(setting.name)
        return sheet

    def close(self, owner: str, sheet: Sheet) -> None:
        for setting in sheet.left.values():
            self.lacks(owner, setting)

    def warn(self) -> None:
        for owner, lacking in self._lacking.items():
            named = sorted(lacking.items(), key=lambda item: item[1].place or ("", 0))
            names = [
                name if at == 0 or not own.place else f"{name} (line {own.place.line})"
                for at, (name, own) in enumerate(named)
            ]
            session.warn(
                f"The {owner} is drawn without its {', '.join(names)}.",
                "Only the look differs from ParaView's.",
                named[0][1].place,
            )
