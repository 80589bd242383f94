"""The form of script that ParaView exported up to 5.8, and that the Catalyst User's Guide describes."""

from __future__ import annotations

from recording.outputs import Coprocessing, Output
from recording.problems import Refusal, here
from recording.proxy import Proxy
from recording.session import session
from recording.sources import Source, create
from recording.unknown import Unknown
from recording.views import View


class DataDescription(Unknown):
    def GetForceOutput(self) -> bool:
        return False


class CoProcessor:
    instances: list[CoProcessor] = []

    def __init__(self) -> None:
        CoProcessor.instances.append(self)
        self.is_building = False
        self._is_built = False
        self._gates: list[int] = []
        self._first_step = 0
        self._folders = {"data": "", "images": ""}
        self._outputs: list[tuple[Output, str, int]] = []
        #: Which of "data" and "images" the script writes, with the padding of the images.
        self._written: dict[str, int] = {}

    def CreatePipeline(self, datadescription: DataDescription) -> None:
        raise Refusal("This coprocessor has no pipeline.", "Give its class a method CreatePipeline.")

    def UpdateProducers(self, datadescription: DataDescription) -> None:
        if not self._is_built:
            self._is_built = self.is_building = True
            self.CreatePipeline(datadescription)
            self.is_building = False

    def CreateProducer(self, datadescription: DataDescription, inputname: str) -> Source:
        return create("TrivialProducer", registrationName=inputname)

    def SetUpdateFrequencies(self, frequencies: dict[str, list[int]]) -> None:
        self._gates = sorted({frequency for own in frequencies.values() for frequency in own})

    def SetInitialOutputOptions(self, timeStepToStartOutputAt: int, forceOutputAtFirstCall: bool) -> None:
        self._first_step = timeStepToStartOutputAt
        if forceOutputAtFirstCall:
            session.warn(
                "The first step is written only if it is due.",
                "Have the simulation force that step's output.",
                here(),
            )

    def SetRootDirectory(self, root_directory: str) -> None:
        self._folders = {"data": root_directory, "images": root_directory}

    def SetDataRootDirectory(self, root_directory: str) -> None:
        self._folders["data"] = root_directory

    def SetImageRootDirectory(self, root_directory: str) -> None:
        self._folders["images"] = root_directory

    def RegisterWriter(
        self, writer: Source, filename: str, freq: int, paddingamount: int = 0, **params: object
    ) -> Source:
        producer = writer.value("Input") or writer.predecessor
        if not isinstance(producer, Source):
            raise Refusal("This writer has no input.", "Give it one, as in Input=slice1.")
        writer.settings.pop("input", None)
        writer.Set(FileName=filename, **{name: value for name, value in params.items() if value != "None"})
        self._add(Output(writer.kind, producer, None, writer), "data", freq, paddingamount)
        return writer

    def RegisterView(
        self,
        view: View,
        filename: str,
        freq: int,
        fittoscreen: int,
        magnification: int,
        width: int,
        height: int,
        cinema: dict[str, object] | None = None,
        compression: int | None = None,
    ) -> View:
        view.ViewSize = [width, height]
        output = Output("Cinema" if cinema else "PNG", view, None)
        output.writer.Set(FileName=filename, ResetDisplay=fittoscreen, Magnification=magnification)
        output.writer.Set(**{name.title(): value for name, value in (cinema or {}).items()})
        self._add(output, "images", freq, 0)
        return view

    def _add(self, output: Output, group: str, frequency: int, padding: int) -> None:
        output.part("Trigger").Frequency = frequency
        self._outputs.append((output, group, padding))

    def WriteData(self, datadescription: DataDescription) -> None:
        self._written["data"] = 0

    def WriteImages(
        self,
        datadescription: DataDescription,
        rescale_lookuptable: bool = False,
        image_quality: int | None = None,
        padding_amount: int = 0,
    ) -> None:
        self._written["images"] = padding_amount
        for output, group, _ in self._outputs:
            if group == "images":
                output.writer.RescaleToDataRange = rescale_lookuptable

    def EnableLiveVisualization(self, enable: bool, frequency: int = 1) -> None:
        if enable:
            session.warn("ParaView cannot connect to this run.", "To watch it, use `catalyze live`.", here())

    def EnableCinemaDTable(self) -> None:
        session.warn(
            "No Cinema table of the outputs is written.",
            "For a database of pictures, use CinemaWriter.",
            here(),
        )

    def RegisterCinemaTrack(self, name: str, proxy: Proxy, smproperty: str, valrange: object) -> None:
        raise Refusal("A Cinema database cannot vary a filter's property.", "Make a view for each value.")

    def AddArraysToCinemaTrack(self, proxy: Proxy, propertyName: str, arrayNames: object) -> None:
        session.warn(
            "A Cinema database has only the colours that its view shows.",
            "Make a view for each array.",
            here(),
        )

    def _pass_over(self, *_: object) -> None:
        """The pipeline works out by itself which grids and arrays it needs."""

    LoadRequestedData = SetRequestedArrays = DoLiveVisualization = SetPrintEnsightFormatString = Finalize = (
        _pass_over
    )

    def write_everything(self) -> None:
        """Does what the usual DoCoProcessing does, for one that could not be run to its end."""
        self.UpdateProducers(DataDescription())
        self._written = {"data": 0, "images": 0, **self._written}

    def finish(self) -> None:
        for output, group, padding in self._outputs:
            output.Enable = group in self._written
            output.part("Trigger").Set(UseStartTimeStep=self._first_step != 0, StartTimeStep=self._first_step)
            output.coprocessing = Coprocessing(
                padding or self._written.get(group, 0), self._folders[group], self._gates
            )
