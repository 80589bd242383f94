"""An extractor of pictures becomes a Screenshot, with the view that it saves."""

from __future__ import annotations

from typing import Sequence

from recording.names import fold
from recording.outputs import Output
from recording.problems import Refusal
from recording.proxy import Proxy
from recording.session import session
from recording.views import Display, Layout, View

from .charts import CHARTS, chart_of
from .draft import Draft, Node
from .filters import Filters
from .look import Look
from .scenes import look_down_z, scene_of
from .sheet import Sheet
from .shows import show_of

PICTURES = ("PNG", "JPG", "Cinema")


def view_of(output: Output) -> View:
    views: Sequence[Proxy] = [output.producer]
    if isinstance(output.producer, Layout):
        views = output.producer.views
    if len(views) != 1 or not isinstance(views[0], View):
        raise Refusal("A picture is of one view.", "Make an extractor for each view.", output.place)
    if views[0].kind != "RenderView" and views[0].kind not in CHARTS:
        raise Refusal(
            f"There is no {views[0].kind} here.",
            "Use a RenderView, an XYChartView or an XYBarChartView.",
            views[0].place,
        )
    return views[0]


def _set_angles(shot: Node, sheet: Sheet) -> None:
    counts = {name: sheet.count(f"{name.title()}Resolution", 6, 1, 360) for name in ("phi", "theta")}
    mode = sheet.text("CameraMode", "Static")
    if fold(mode) == "phitheta":
        for name, count in counts.items():
            shot.set(name, [360 * at / count for at in range(count)])
    elif fold(mode) != "static":
        raise Refusal(
            f'There is no camera mode "{mode}" here.', 'Give "Static" or "Phi-Theta".', sheet.proxy.place
        )


def _set_cinema(shot: Node, sheet: Sheet) -> None:
    """The older form lists its angles."""
    if fold(sheet.text("Camera", "static")) != "static":
        shot.adopt(sheet, "Phi")
        shot.adopt(sheet, "Theta")
    sheet.drop("Phi|Theta|Initial|Tracking|FloatValues|NoValues")
    sheet.drop_at({"Roll": [0], "Composite": False})


class Pictures:
    def __init__(self, draft: Draft, filters: Filters) -> None:
        self._draft = draft
        self._filters = filters
        self.look = Look()
        self._ids: dict[tuple[View, str], str | None] = {}

    def _add_show(self, source: str, display: Display, is_on_light: bool) -> str:
        show, placement = show_of(display, is_on_light, self.look)
        shown = self._draft.add(f"{source}Placed", placement, source) if placement else source
        return self._draft.add(f"{source}Display", show, shown)

    def _add_view(self, view: View, size: object, palette: str, is_orbited: bool) -> str | None:
        displays = [display for display in view.displays if display.value("Visibility")]
        if not displays:
            session.warn(
                f'"{view.name}" shows nothing, so it is not saved.', "Show something in it.", view.place
            )
            return None
        inputs = [self._filters.id_of(display.source) for display in displays]
        if view.kind in CHARTS:
            node = chart_of(view, displays, self.look)
        else:
            node = scene_of(view, palette, self.look)
            if is_orbited:
                look_down_z(node)
            background = node.members.get("background", [1, 1, 1])
            is_light = (
                isinstance(background, list)
                and sum(x for x in background if isinstance(x, (int, float))) > 1.2
            )
            inputs = [self._add_show(source, display, is_light) for source, display in zip(inputs, displays)]
        node.set("viewSize", size)
        return self._draft.add(view.name, node, inputs)

    def fill(self, shot: Node, output: Output, sheet: Sheet) -> str | None:
        """Sets the properties of a Screenshot or a CinemaWriter. Gives the id of its view, if that shows anything."""
        view = view_of(output)
        size = Sheet(view).numbers("ViewSize", 2) or [400, 400]
        wanted = sheet.numbers("ImageResolution", 2) or size
        times = wanted[0] // size[0] if size[0] > 0 else 0
        scales = fold(sheet.text("FontScaling")) != "donotscalefonts"
        if scales and times > 1 and wanted == [times * side for side in size]:
            shot.set("magnification", times)
        else:
            size = wanted
        shot.adopt(sheet, "ResetDisplay", "fitToScreen")
        for name in ("Magnification", "RescaleToDataRange", "TransparentBackground"):
            shot.adopt(sheet, name)
        if sheet.take("Format"):
            encoding = Sheet(sheet.proxy.part("Format"))
            shot.adopt(encoding, "Quality")
            shot.adopt(encoding, "CompressionLevel")
        (_set_cinema if output.kind == "Cinema" else _set_angles)(shot, sheet)
        palette = sheet.text("OverrideColorPalette")
        sheet.drop_at({"StereoMode": "No change", "EmbedParaViewState": 0})
        self.look.close("picture", sheet)
        is_orbited = shot.kind == "Screenshot" and "phi" in shot.members
        key = (view, f"{size} {palette} {is_orbited}")
        if key not in self._ids:
            self._ids[key] = self._add_view(view, size, palette, is_orbited)
        return self._ids[key]
