"""Views, their layouts, and the displays in them."""

from __future__ import annotations

from .camera import Camera
from .colors import TransferFunction, transfer_function
from .proxy import Proxy
from .session import session
from .sources import Source

_AXES = {"X": [1.0, 0.0, 0.0], "Y": [0.0, 1.0, 0.0], "Z": [0.0, 0.0, 1.0]}


class Display(Proxy):
    def __init__(self, source: Source, view: View) -> None:
        super().__init__("display", Visibility=1, Opacity=1.0)
        self.source = source
        self.view = view

    def array(self) -> str:
        """The name of the array that colours it, if any does."""
        named = self.value("ColorArrayName")
        name = named[-1] if isinstance(named, list) and named else named
        return name if isinstance(name, str) else ""

    def function(self, name: str, kind: str) -> TransferFunction:
        given = self.value(name)
        owner = self if self.value("UseSeparateColorMap") else None
        return given if isinstance(given, TransferFunction) else transfer_function(kind, self.array(), owner)

    def colors(self) -> TransferFunction:
        return self.function("LookupTable", "colour map")

    def opacities(self) -> TransferFunction:
        return self.function("ScalarOpacityFunction", "opacity function")

    def __getattr__(self, name: str) -> object:
        functions = {"LookupTable": self.colors, "ScalarOpacityFunction": self.opacities}
        return functions[name]() if name in functions else super().__getattr__(name)

    def SetRepresentationType(self, name: str) -> None:
        self.Representation = name

    def SetScalarBarVisibility(self, view: View, visible: bool) -> None:
        view.legend(self.colors()).Visibility = visible

    def RescaleTransferFunctionToDataRange(self, *_: object, **__: object) -> None:
        self.colors().RescaleTransferFunctionToDataRange()
        self.opacities().RescaleTransferFunctionToDataRange()


class View(Proxy):
    def __init__(self, kind: str) -> None:
        super().__init__(
            kind,
            ViewSize=[400, 400],
            CameraPosition=[0.0, 0.0, 6.69],
            CameraFocalPoint=[0.0, 0.0, 0.0],
            CameraViewUp=[0.0, 1.0, 0.0],
            CameraViewAngle=30.0,
            CameraParallelProjection=0,
            CameraParallelScale=1.73,
        )
        self.name = f"{kind}{sum(view.kind == kind for view in session.views) + 1}"
        self.camera = Camera(self)
        self.displays: list[Display] = []
        self.legends: dict[TransferFunction, Proxy] = {}
        session.views.append(self)
        session.active_view = self

    def __setattr__(self, name: str, value: object) -> None:
        if name == "CameraPosition":
            self.camera.fits_data = False
        super().__setattr__(name, value)

    def __getattr__(self, name: str) -> object:
        if not name.startswith(("ResetActiveCameraToPositive", "ResetActiveCameraToNegative")):
            return super().__getattr__(name)

        def look() -> None:
            self.camera.look_along([x if "Positive" in name else -x for x in _AXES[name[-1]]])
            self.CameraViewUp = _AXES["Y" if name[-1] == "Z" else "Z"]

        return look

    def display(self, source: Source) -> Display:
        """A new one is hidden."""
        found = next((display for display in self.displays if display.source is source), None)
        if not found:
            found = Display(source, self)
            found.Visibility = 0
            self.displays.append(found)
        return found

    def legend(self, colors: TransferFunction) -> Proxy:
        return self.legends.setdefault(colors, Proxy("legend", Visibility=1))

    def GetActiveCamera(self) -> Camera:
        return self.camera

    def ResetCamera(self, *_: object, **__: object) -> None:
        self.camera.reset()


class Layout(Proxy):
    """It matters only where it sizes a view, or is itself saved."""

    def __init__(self, *views: View) -> None:
        super().__init__("layout")
        self.views = list(views)

    def AssignView(self, _: int, view: View) -> None:
        self.views.append(view)

    def SetSize(self, *size: object) -> None:
        if len(self.views) == 1:
            self.views[0].ViewSize = size[0] if len(size) == 1 else size
