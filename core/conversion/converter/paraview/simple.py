"""The functions of `paraview.simple`. Any other name that begins with a capital makes a source, a filter or a writer."""

from __future__ import annotations

import builtins
import dis
import re
import sys
from functools import partial

from recording.camera import Camera
from recording.colors import Preset, TransferFunction, transfer_function
from recording.outputs import Output
from recording.problems import Refusal, here
from recording.proxy import Proxy
from recording.session import session
from recording.sources import Source, create
from recording.surroundings import code_within
from recording.unknown import Unknown
from recording.views import Display, Layout, View

import paraview
from paraview import servermanager

#: Functions that serve ParaView's window, or do what a pipeline does anyway.
_IDLE = re.compile(
    r"SaveExtractsUsingCatalystOptions|Update\w*|(Show|Hide)(3D|Interactive)Widgets|Load(Distributed)?Plugins?"
    r"|HideUnusedScalarBars|HideScalarBarIfNotNeeded|AssignViewToLayout|RemoveLayout|RemoveViewsAndLayouts|Interact"
)
_AT_ONCE = re.compile(r"(Save|Write|Export)[A-Z]\w*|LoadState|CreateWriter")
_OF_LOOK = re.compile(
    r"(Set|Reset|Rescale|Apply|Assign|Add(?!Field)|Remove(?!Ghost)|Load|Import|Show|Hide|Create)[A-Z]\w*"
)


def _source(given: object = None) -> Source:
    source = given or session.active_source
    if isinstance(source, Source):
        return source
    raise Refusal(
        "This needs a source or a filter, and has none.",
        'Make one first, such as TrivialProducer(registrationName="input").',
    )


def _display(given: Display | None) -> Display:
    return given or GetDisplayProperties()


def _DisableFirstRenderCameraReset() -> None:
    session.first_render_resets = False


def GetActiveSource() -> Source | None:
    return session.active_source


def SetActiveSource(source: object) -> None:
    session.active_source = source if isinstance(source, Source) else None


def GetSources() -> dict[tuple[str, str], Source]:
    return {(source.name, str(at)): source for at, source in enumerate(session.sources)}


def FindSource(name: str) -> Source | None:
    return next((source for source in session.sources if source.name == name), None)


def RenameSource(newName: str, proxy: Source | None = None) -> None:
    if not _source(proxy).is_reader:
        _source(proxy).name = newName


def OutputPort(proxy: Source, outputPort: int = 0) -> Source:
    return proxy[outputPort]


def SetProperties(proxy: Proxy | None = None, **params: object) -> None:
    (proxy or _source()).Set(**params)


def Delete(proxy: Proxy | None = None) -> None:
    gone = proxy or session.active_source
    session.outputs = [output for output in session.outputs if output is not gone]
    for view in session.views:
        view.displays = [display for display in view.displays if gone not in (display, display.source)]


def CreateView(view_xml_name: str, **params: object) -> View:
    view = View(view_xml_name)
    view.name = str(params.pop("registrationName", view.name))
    view.Set(**params)
    return view


CreateRenderView = partial(CreateView, "RenderView")
CreateXYPlotView = partial(CreateView, "XYChartView")
CreateBarChartView = partial(CreateView, "XYBarChartView")


def GetActiveView() -> View | None:
    return session.active_view


def SetActiveView(view: View | None) -> None:
    session.active_view = view


def GetActiveViewOrCreate(viewtype: str = "RenderView") -> View:
    active = session.active_view
    return active if active and active.kind == viewtype else View(viewtype)


GetRenderView = GetActiveViewOrCreate


def FindViewOrCreate(name: str, viewtype: str) -> View:
    named = [view for view in session.views if view.name == name]
    return named[0] if named else CreateView(viewtype, registrationName=name)


def GetViews(viewtype: str | None = None) -> list[View]:
    return [view for view in session.views if viewtype in (None, view.kind)]


GetRenderViews = partial(GetViews, "RenderView")


def _view(given: View | None) -> View:
    return given or session.active_view or View("RenderView")


def SetViewProperties(view: View | None = None, **params: object) -> None:
    _view(view).Set(**params)


def CreateLayout(name: str | None = None) -> Layout:
    return Layout()


def GetLayout(view: View | None = None) -> Layout:
    return Layout(_view(view))


def GetActiveCamera() -> Camera:
    return _view(None).camera


def ResetCamera(view: View | None = None, *_: object, **__: object) -> None:
    _view(view).camera.reset()


def Render(view: View | None = None) -> View:
    if session.first_render_resets:
        ResetCamera(view)
    session.first_render_resets = False
    return _view(view)


def RenderAllViews() -> None:
    """Views are drawn when an extractor is due."""


def GetDisplayProperties(proxy: Source | None = None, view: View | None = None) -> Display:
    return _view(view).display(_source(proxy))


GetRepresentation = GetDisplayProperties


def SetDisplayProperties(proxy: Source | None = None, view: View | None = None, **params: object) -> None:
    GetDisplayProperties(proxy, view).Set(**params)


def Show(
    proxy: Source | None = None, view: View | None = None, representationType: str = "", **params: object
) -> Display:
    display = GetDisplayProperties(proxy, view)
    display.Set(**{"Visibility": 1, **params})
    return display


def Hide(proxy: Source | None = None, view: View | None = None) -> None:
    GetDisplayProperties(proxy, view).Visibility = 0


def HideAll(view: View | None = None) -> None:
    for display in _view(view).displays:
        display.Visibility = 0


def ColorBy(
    rep: Display | None = None, value: str | list[object] | None = None, separate: bool = False
) -> None:
    display = _display(rep)
    words: list[object] = [None, value] if value is None or isinstance(value, str) else [*value, None]
    for name in ("lookuptable", "scalaropacityfunction"):
        display.settings.pop(name, None)
    display.Set(ColorArrayName=[words[0], words[1] or ""], UseSeparateColorMap=separate)
    if len(words) > 3:
        is_magnitude = words[2] in ("Magnitude", -1)
        component = "XYZ".index(str(words[2])) if words[2] in ("X", "Y", "Z") else words[2]
        display.colors().Set(
            VectorMode="Magnitude" if is_magnitude else "Component",
            VectorComponent=0 if is_magnitude else component,
        )


def _function(
    kind: str, arrayname: str, representation: Display | None = None, separate: bool = False, **params: object
) -> TransferFunction:
    function = transfer_function(kind, arrayname, representation if separate else None)
    function.Set(**params)
    return function


GetColorTransferFunction = partial(_function, "colour map")
GetOpacityTransferFunction = partial(_function, "opacity function")
GetTransferFunction2D = partial(_function, "2D function")


def GetLookupTableForArray(arrayname: str, num_components: int, **params: object) -> TransferFunction:
    function = transfer_function("colour map", arrayname)
    function.Set(**params)
    return function


def AssignLookupTable(
    arrayInfo: object, lutName: str, rangeOveride: list[float] | None = None
) -> TransferFunction:
    function = TransferFunction("colour map", "")
    function.ApplyPreset(lutName)
    if rangeOveride:
        function.RescaleTransferFunction(rangeOveride)
    return function


def CreatePiecewiseFunction(**params: object) -> TransferFunction:
    function = TransferFunction("opacity function", "")
    function.Set(**params)
    return function


def GenerateRGBPoints(
    preset_name: str | None = None, range_min: float | None = None, range_max: float | None = None
) -> Preset:
    return Preset(preset_name or "Fast", [range_min, range_max])


def GetScalarBar(ctf: TransferFunction, view: View | None = None) -> Proxy:
    return _view(view).legend(ctf)


def _palette() -> Proxy:
    session.palette = session.palette or Proxy("palette")
    return session.palette


def LoadPalette(paletteName: str) -> None:
    _palette().settings.clear()
    _palette().Palette = paletteName


def GetSettingsProxy(name: str) -> Proxy:
    return _palette() if name == "ColorPalette" else Proxy(name)


def CreateExtractor(name: str, proxy: Proxy | None = None, registrationName: str | None = None) -> Output:
    is_picture = name.upper() in ("PNG", "JPG")
    return Output(name, proxy or (_view(None) if is_picture else _source()), registrationName)


def CreateSteerableParameters(
    steerable_proxy_type_name: str,
    steerable_proxy_registration_name: str = "SteeringParameters",
    result_mesh_name: str = "steerable",
) -> Proxy:
    if result_mesh_name != "steerable":
        raise Refusal(
            f'The simulation would find nothing under the result_mesh_name "{result_mesh_name}".',
            "Remove it, and read catalyst/steerable. Several proxies each stand under their name in the XML.",
        )
    session.warn(
        "A Python script cannot steer the simulation.",
        "Set its values from a script in JavaScript, or from the Live page.",
        here(),
    )
    return Proxy(steerable_proxy_type_name)


def _other(name: str, *inputs: object, **properties: object) -> object:
    if _IDLE.fullmatch(name):
        return None
    if _AT_ONCE.fullmatch(name):
        raise Refusal(
            f"{name} cannot be part of a pipeline.",
            "Build the pipeline in the script, and save with CreateExtractor.",
        )
    if re.fullmatch(r"(Get|Find)[A-Z]\w*", name):
        return Unknown(name)
    if _OF_LOOK.fullmatch(name):
        session.warn(
            f"{name} has no effect here.", "The pictures may look different from ParaView's.", here()
        )
        return Unknown(name)
    return create(name, *inputs, **properties)


def _star_names() -> list[str]:
    """ParaView has hundreds of filters, and plugins add more. So `import *` gives whichever names its file looks up."""
    importer = sys._getframe(2)
    steps = (step for code in code_within(importer.f_code) for step in dis.get_instructions(code))
    wanted = {step.argval for step in steps if step.opname in ("LOAD_NAME", "LOAD_GLOBAL")}
    wanted.update(
        (name for name, own in globals().items() if not isinstance(own, type)), session.request["algorithms"]
    )
    new = {
        name
        for name in wanted
        if name[0].isupper() and not hasattr(builtins, name) and name not in importer.f_globals
    }
    return [*new, paraview.__name__, servermanager.__name__.rpartition(".")[2]]


def __getattr__(name: str) -> object:
    if name == "__all__":
        return _star_names()
    if name[0].isupper():
        return partial(_other, name)
    raise AttributeError(name)
