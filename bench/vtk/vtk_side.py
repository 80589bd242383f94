"""VTK's side of vtk.mjs: times each filter that can do one workload, and prints the fastest as JSON."""

import json
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypedDict

import vtk

REPEATS = 5
# A filter whose first run takes this many times as long as the best so far is not run again.
HOPELESS = 3


class Node(TypedDict, total=False):
    type: str
    isosurfaces: list[float]
    sliceType: dict[str, list[float]]
    clipType: dict[str, list[float]]
    lowerThreshold: float
    upperThreshold: float
    function: str
    binCount: int


class Candidate(NamedTuple):
    name: str
    prepare: Callable[[vtk.vtkAlgorithm], None]


class Result(NamedTuple):
    milliseconds: float
    filter: str
    cells: int


def plane_of(shape: dict[str, list[float]]) -> vtk.vtkPlane:
    return vtk.vtkPlane(origin=shape["origin"], normal=shape["normal"])


def candidates(names: str, array: str = "f", **settings: object) -> list[Candidate]:
    """Each filter gets those of the settings that it has."""

    def prepare(algorithm: vtk.vtkAlgorithm) -> None:
        algorithm.SetInputArrayToProcess(0, 0, 0, vtk.vtkDataObject.FIELD_ASSOCIATION_POINTS, array)
        for setting, value in settings.items():
            method = getattr(algorithm, setting, None)
            if method:
                method(*(value if isinstance(value, tuple) else [value]))

    return [Candidate(name, prepare) for name in names.split() if hasattr(vtk, name)]


def candidates_for(node: Node, is_image: bool) -> list[Candidate]:
    merged = {"SetMergePoints": True, "SetInterpolateAttributes": True, "SetComputeNormals": False}
    match node["type"]:
        case "Contour":
            own = "vtkFlyingEdges3D" if is_image else "vtkContour3DLinearGrid"
            return candidates(f"{own} vtkContourFilter vtkmContour", SetValue=(0, node["isosurfaces"][0]), **merged)
        case "Slice":
            own = "vtkFlyingEdgesPlaneCutter" if is_image else "vtk3DLinearGridPlaneCutter"
            return candidates(f"{own} vtkPlaneCutter", SetPlane=plane_of(node["sliceType"]), SetBuildTree=False, **merged)
        case "Clip":
            plane = plane_of(node["clipType"])
            return candidates("vtkTableBasedClipDataSet vtkmClip", SetClipFunction=plane, SetInsideOut=True)
        case "Threshold":
            limits = {"SetLowerThreshold": node["lowerThreshold"], "SetUpperThreshold": node["upperThreshold"]}
            return candidates("vtkThreshold vtkmThreshold", **limits)
        case "Calculator":
            return candidates("vtkArrayCalculator", SetFunction=node["function"], AddScalarArrayName="f")
        case "Gradient":
            return candidates("vtkGradientFilter vtkmGradient", "v", SetComputeQCriterion=True)
        case "PointDataToCellData":
            return candidates("vtkPointDataToCellData")
        case "Histogram":
            bins = node["binCount"]
            return candidates("vtkExtractHistogram vtkmHistogram", SetBinCount=bins, SetNumberOfBins=bins)
        case "ExtractSurface":
            return candidates("vtkGeometryFilter vtkmExternalFaces", SetCompactPoints=True)
    sys.exit(f"No filter of VTK is listed for {node['type']}.")


def write(data: vtk.vtkDataObject, file: Path) -> None:
    """In VTK's quickest form that uses zlib: raw bytes at level 1."""
    writer = vtk.vtkXMLDataObjectWriter.NewWriter(data.GetDataObjectType())
    writer.SetFileName(str(file))
    writer.EncodeAppendedDataOff()
    writer.SetCompressionLevel(1)
    writer.SetInputData(data)
    writer.Write()


def measure(candidate: Candidate, data: vtk.vtkDataSet, file: Path | None, best: float) -> Result:
    times: list[float] = []
    while len(times) < REPEATS and min(times, default=0) < HOPELESS * best:
        # A copy has no links, ranges or bounds from the run before.
        copy = data.NewInstance()
        copy.DeepCopy(data)
        algorithm = getattr(vtk, candidate.name)()
        candidate.prepare(algorithm)
        algorithm.SetInputData(copy)
        start = time.perf_counter()
        algorithm.Update()
        output = algorithm.GetOutputDataObject(0)
        if file:
            write(output, file)
        times.append(1000 * (time.perf_counter() - start))
    cells = output.GetNumberOfRows() if output.IsA("vtkTable") else output.GetNumberOfCells()
    return Result(statistics.median(times), candidate.name, cells)


def main() -> None:
    order = json.loads(sys.argv[1])
    vtk.vtkLogger.SetStderrVerbosity(vtk.vtkLogger.VERBOSITY_ERROR)
    vtk.vtkSMPTools().SetBackend("STDThread" if order["cores"] > 1 else "Sequential")
    vtk.vtkSMPTools().Initialize(order["cores"])
    folder = Path(order["folder"])
    reader = vtk.vtkXMLGenericDataObjectReader(file_name=str(next(folder.glob(f"{order['dataset']}.vt?"))))
    reader.Update()
    data = reader.GetOutput()
    data.GetPointData().SetActiveScalars("f")
    best = Result(float("inf"), "", 0)
    for candidate in candidates_for(order["node"], bool(data.IsA("vtkImageData"))):
        best = min(best, measure(candidate, data, folder / "theirs" if order["isWritten"] else None, best.milliseconds))
    print(json.dumps(best._asdict()))


main()
