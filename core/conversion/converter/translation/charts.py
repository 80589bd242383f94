"""Line charts and bar charts. ParaView sets the series on each display, and here they belong to the view."""

from __future__ import annotations

from recording.views import Display, View

from .draft import Node
from .look import Look
from .scenes import IDLE_IN_VIEWS
from .sheet import Sheet

CHARTS = {"XYChartView": "LineChartView", "XYBarChartView": "BarChartView"}

_IDLE = rf"{IDLE_IN_VIEWS}|(Right|Top)Axis(Range\w+|UseCustomRange)|LegendPosition|Tooltip\w+|HideTimeMarker"
#: What every series has in these lists unless the user has changed it.
_USUAL = {
    "SeriesLineStyle": 1,
    "SeriesLineThickness": 2,
    "SeriesMarkerStyle": 0,
    "SeriesOpacity": 1,
    "SeriesPlotCorner": 0,
}


def _rows(sheet: Sheet, name: str, width: int, shown: list[str]) -> list[list[str]]:
    """These lists hold a series' name and then its values, all as text."""
    value = sheet.value(name, [])
    words = [str(word) for word in value] if isinstance(value, list) else []
    return [words[at : at + width] for at in range(0, len(words) - width + 1, width) if words[at] in shown]


def _set_series(node: Node, displays: list[Display], look: Look) -> None:
    series: list[str] = []
    labels: dict[str, str] = {}
    colors: dict[str, list[float]] = {}
    for display in displays:
        sheet = look.open(
            "chart",
            Sheet(display),
            r"Visibility|CompositeDataSetIndex|BlockSelectors|SeriesMarkerSize|LastPresetName",
        )
        sheet.drop_at({"SeriesLabelPrefix": "", "AttributeType": "Point Data"})
        sheet.drop_at({"AttributeType": "Row Data"})
        listed = sheet.value("SeriesVisibility", [])
        shown = [str(name) for name in listed] if isinstance(listed, list) else [str(listed)]
        series += [name for name in shown if name not in series]
        labels.update((name, label) for name, label in _rows(sheet, "SeriesLabel", 2, shown) if name != label)
        colors.update(
            (name, [round(float(share), 4) for share in color])
            for name, *color in _rows(sheet, "SeriesColor", 4, shown)
        )
        for name, usual in _USUAL.items():
            setting = sheet.left.get(name.lower())
            if (
                any(row[1] not in (str(usual), f"{usual}.0") for row in _rows(sheet, name, 2, shown))
                and setting
            ):
                look.lacks("chart", setting)
        if not sheet.value("UseIndexForXAxis", 0):
            node.adopt(sheet, "XArrayName")
        sheet.drop("XArrayName")
        look.close("chart", sheet)
    node.set("seriesVisibility", series or None)
    node.set("seriesLabel", [labels.get(name, name) for name in series] if labels else None)
    node.set("seriesColor", [colors.get(name, [0, 0, 0]) for name in series] if colors else None)


def chart_of(view: View, displays: list[Display], look: Look) -> Node:
    node = Node(CHARTS[view.kind], view.place)
    sheet = look.open("chart", Sheet(view), _IDLE)
    _set_series(node, displays, look)
    for axis in ("Bottom", "Left"):
        ends = [sheet.number(f"{axis}AxisRangeMinimum", 0), sheet.number(f"{axis}AxisRangeMaximum", 6.66)]
        if sheet.value(f"{axis}AxisUseCustomRange"):
            node.set(f"{axis.lower()}AxisRange", ends)
    for name in (
        "ChartTitle",
        "ShowLegend",
        "BottomAxisTitle",
        "LeftAxisTitle",
        "BottomAxisLogScale",
        "LeftAxisLogScale",
    ):
        node.adopt(sheet, name)
    look.close("chart", sheet)
    return node
