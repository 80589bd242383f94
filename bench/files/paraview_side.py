"""ParaView's side of files.mjs: makes a dataset, then writes and reads it in each encoding, and prints JSON."""

import json
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from vtkmodules import vtkIOXML as xml
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON, vtkDataSet, vtkImageData
from vtkmodules.vtkFiltersSources import vtkCellTypeSource

# What was read stays, on both sides, so that every read pays for fresh memory as a first one does.
KEPT: list[xml.vtkXMLReader] = []


def with_gyroid(data: vtkDataSet, x: np.ndarray, y: np.ndarray, z: np.ndarray) -> vtkDataSet:
    values = np.sin(x) * np.cos(y) + np.sin(y) * np.cos(z) + np.sin(z) * np.cos(x)
    array = numpy_to_vtk(values.astype("f4").ravel(), deep=1)
    array.SetName("gyroid")
    data.GetPointData().Initialize()
    data.GetPointData().AddArray(array)
    return data


def image() -> vtkDataSet:
    data = vtkImageData()
    data.SetDimensions(256, 256, 256)
    axis = np.linspace(0, 25, 256)
    return with_gyroid(data, axis, axis[:, None], axis[:, None, None])


def hexahedra() -> vtkDataSet:
    source = vtkCellTypeSource()
    source.SetCellType(VTK_HEXAHEDRON)
    source.SetBlocksDimensions(100, 100, 100)
    source.Update()
    data = source.GetOutput()
    # catalyze holds 32-bit indices, so this way both programs write the same values.
    data.GetCells().ConvertTo32BitStorage()
    return with_gyroid(data, *vtk_to_numpy(data.GetPoints().GetData()).T / 4)


def milliseconds(work: Callable[[], None], runs: int) -> float:
    """The median processor time."""
    times: list[float] = []
    for _ in range(runs):
        start = time.process_time()
        work()
        times.append(1000 * (time.process_time() - start))
    return statistics.median(times)


def measure(data: vtkDataSet, stem: Path, encoding: dict[str, str], runs: int) -> dict[str, float | str]:
    writer = xml.vtkXMLDataObjectWriter.NewWriter(data.GetDataObjectType())
    file = f"{stem}.{writer.GetDefaultFileExtension()}"
    getattr(writer, f"SetDataModeTo{encoding['dataMode']}")()
    getattr(writer, f"SetCompressorTypeTo{encoding['compressorType']}")()
    writer.SetCompressionLevel(1)
    writer.SetHeaderTypeToUInt64()
    writer.EncodeAppendedDataOff()
    writer.SetInputData(data)
    writer.SetFileName(file)

    def write() -> None:
        Path(file).unlink(missing_ok=True)
        writer.Write()

    def read() -> None:
        reader = xml.vtkXMLImageDataReader() if data.IsA("vtkImageData") else xml.vtkXMLUnstructuredGridReader()
        reader.SetFileName(file)
        reader.Update()
        KEPT.append(reader)
        assert reader.GetOutput().GetNumberOfCells() == data.GetNumberOfCells()

    return {"file": file, "write": milliseconds(write, runs), "read": milliseconds(read, runs)}


if __name__ == "__main__":
    job = json.loads(sys.argv[-1])
    dataset = {"image": image, "hexahedra": hexahedra}[job["dataset"]]()
    stems = (Path(job["folder"], f"paraview{at}") for at in range(len(job["encodings"])))
    print(json.dumps([measure(dataset, stem, encoding, job["runs"]) for stem, encoding in zip(stems, job["encodings"])]))
