"""Follows describe.py. Writes a catalogue of data with each of VTK's writers, and tells what each file should hold."""

import numpy as np
from vtk.util.numpy_support import numpy_to_vtk


def array(kind, name, values, components=1):
    made = getattr(vtk, f"vtk{kind}Array")()
    made.SetName(name)
    made.SetNumberOfComponents(components)
    for value in values:
        made.InsertNextValue(vtk.vtkVariant(value) if kind == "Variant" else value)
    return made


def fill(attributes, count):
    numbers = ["Bit", "SignedChar", "UnsignedChar", "Short", "UnsignedShort", "Int", "UnsignedInt", "Long",
               "UnsignedLong", "LongLong", "UnsignedLongLong", "IdType", "Float", "Double"]
    for kind in numbers:
        attributes.AddArray(array(kind, kind, [at % 2 if kind == "Bit" else at % 100 for at in range(count)]))
    attributes.AddArray(array("String", "texts", (["", "a b\n<é>%20", "ENDCHILD", " "] * count)[: 2 * count], 2))
    attributes.AddArray(array("Double", "metadata é %41", [at / 4 for at in range(count)]))
    wide = array("Float", "wide", range(5 * count), 5)
    wide.SetComponentName(1, "second one")
    wide.SetComponentName(4, "DATA")
    wide.GetInformation().Set(wide.UNITS_LABEL(), "m s")
    wide.GetRange(-1)
    attributes.AddArray(wide)
    if attributes.IsA("vtkDataSetAttributes"):
        attributes.SetScalars(array("UnsignedChar", "colours", [at % 256 for at in range(3 * count)], 3))
        attributes.SetVectors(array("Double", "v", range(3 * count), 3))
        attributes.SetNormals(array("Float", "n", range(3 * count), 3))
        attributes.SetTCoords(array("Float", "uv", range(2 * count), 2))
        attributes.SetTensors(array("Float", "t", range(6 * count), 6))
        attributes.SetGlobalIds(array("IdType", "global", range(count)))
        attributes.SetPedigreeIds(array("IdType", "pedigree", range(count)))


def filled(data):
    fill(data.GetFieldData(), 3)
    data.GetFieldData().AddArray(array("Double", "none", []))
    if data.IsA("vtkDataSet"):
        fill(data.GetPointData(), data.GetNumberOfPoints())
        fill(data.GetCellData(), data.GetNumberOfCells())
    return data


def labelled(data):
    data.GetFieldData().AddArray(array("Int", "label", [7]))
    return data


def image(extent=(1, 3, -1, 1, 0, 1), spacing=0.5):
    made = vtk.vtkImageData()
    made.SetExtent(*extent)
    made.SetSpacing([spacing] * 3)
    return made


def rectilinear(x=(0, 1, 3), y=(0, 1, 3), z=(2,)):
    made = vtk.vtkRectilinearGrid()
    made.SetDimensions(len(x), len(y), len(z))
    for axis, planes in zip("XYZ", (x, y, z)):
        getattr(made, f"Set{axis}Coordinates")(array("Double", axis, planes))
    return made


def with_points(made, count=8):
    points = vtk.vtkPoints()
    points.SetData(numpy_to_vtk(np.array([[at & 1, at >> 1 & 1, at >> 2] for at in range(count)], "f"), deep=1))
    made.SetPoints(points)
    return made


def curvilinear():
    made = with_points(vtk.vtkStructuredGrid(), 12)
    made.SetDimensions(2, 2, 3)
    made.BlankCell(1)
    return made


def polydata():
    made = with_points(vtk.vtkPolyData())
    made.AllocateEstimate(8, 8)
    for kind, ids in [(1, [7]), (2, [0, 1]), (4, [0, 1, 2]), (7, [0, 1, 3, 6, 2]), (6, [4, 5, 6, 7])]:
        made.InsertNextCell(kind, len(ids), ids)
    return made


def unstructured():
    made = with_points(vtk.vtkUnstructuredGrid())
    faces = [4, 3, 0, 2, 1, 3, 0, 1, 4, 3, 1, 2, 4, 3, 2, 0, 4]
    for kind, listed in [(10, [0, 1, 2, 4]), (42, faces), (0, []), (7, [0, 1, 3, 2]), (42, faces), (21, [0, 1, 2])]:
        ids = vtk.vtkIdList()
        for point in listed:
            ids.InsertNextId(point)
        made.InsertNextCell(kind, ids)
    return made


def table():
    made = vtk.vtkTable()
    fill(made.GetRowData(), 4)
    return filled(made)


def variants():
    made = polydata()
    made.GetFieldData().AddArray(array("Variant", "mixed", ["a b", "2"]))
    made.GetPointData().AddArray(array("Variant", "numbers", [1, 2.5] * 4))
    return made


def tree(kind, *children):
    made = getattr(vtk, kind)()
    put = "SetBlock" if made.IsA("vtkMultiBlockDataSet") else "SetPartition"
    for at, child in enumerate(children):
        getattr(made, "SetPartitionedDataSet" if kind.endswith("Collection") else put)(at, child)
        if child and not made.IsA("vtkPartitionedDataSet"):
            made.GetMetaData(at).Set(made.NAME(), f"part [{at}] é")
    return made


def collection():
    pieces = [tree("vtkPartitionedDataSet", *own) for own in ([image(), rectilinear()], [], [filled(polydata())])]
    made = filled(tree("vtkPartitionedDataSetCollection", *pieces))
    assembly = vtk.vtkDataAssembly()
    assembly.AddDataSetIndex(assembly.AddNode("left", assembly.AddNode("walls")), 2)
    made.SetDataAssembly(assembly)
    return made


def amr(coarse, fine, overlaps=True):
    made = vtk.vtkOverlappingAMR() if overlaps else vtk.vtkNonOverlappingAMR()
    made.Initialize([1, 1])
    if overlaps:
        made.SetOrigin([0, 0, 0])
        made.SetGridDescription(coarse.GetDataDescription())
    for level, grid in enumerate([coarse, fine]):
        if overlaps:
            made.SetAMRBox(level, 0, vtk.vtkAMRBox([0, 0, 0], [1, 1, coarse.GetDimensions()[2] - 2]))
            if coarse.IsA("vtkImageData"):
                made.SetSpacing(level, [0.5**level] * 3)
        if grid:
            made.SetDataSet(level, 0, grid)
    if overlaps and fine:
        coarse.AllocateCellGhostArray().SetValue(0, 8)
    return labelled(made)


def unmarked(data):
    """The reader must find the covered cells by itself."""
    if data.IsA("vtkOverlappingAMR"):
        data.GetDataSetAsCartesianGrid(0, 0).GetCellData().RemoveArray("vtkGhostType")
    return data


cube, square = (0, 2, 0, 2, 0, 2), (0, 2, 0, 2, 0, 0)
halves = (0, 0.5, 1)
LEAVES = {make.__name__: filled(make()) for make in (image, rectilinear, curvilinear, polydata, unstructured)}
BARE = {f"empty {name}": labelled(getattr(vtk, name)()) for name in KINDS}
BARE |= {"no cells": with_points(vtk.vtkUnstructuredGrid()), "no arrays": polydata(), "no columns": vtk.vtkTable()}
TREES = {
    "multiblock": filled(tree("vtkMultiBlockDataSet", image(), None, table(), vtk.vtkPolyData(),
                              tree("vtkMultiBlockDataSet", tree("vtkMultiPieceDataSet", polydata(), unstructured())))),
    "no blocks": labelled(vtk.vtkMultiBlockDataSet()),
    "partitioned": labelled(tree("vtkPartitionedDataSet", unstructured(), polydata())),
    "collection": collection(),
    "amr": amr(image(cube, 1), image(cube)),
    "flat amr": amr(image(square, 1), image(square)),
    "amr without its fine block": amr(image(cube, 1), None),
    "rectilinear amr": amr(rectilinear(), rectilinear(halves, halves)),
    "apart": amr(image(cube, 1), rectilinear(), overlaps=False),
}
ENCODINGS = [
    ["DataModeToAscii"],
    ["DataModeToBinary", "CompressorTypeToNone", "ByteOrderToBigEndian", "IdTypeToInt32"],
    ["DataModeToAppended", "CompressorTypeToLZ4", "HeaderTypeToUInt64"],
    ["DataModeToAppended", "CompressorTypeToLZMA", "EncodeAppendedData"],
]


def xml_writer(data):
    if data.IsA("vtkAMRDataObject"):
        return vtk.vtkXMLUniformGridAMRWriter()
    if data.IsA("vtkMultiBlockDataSet"):
        return vtk.vtkXMLMultiBlockDataWriter()
    return getattr(vtk, f"vtkXML{data.GetClassName()[3:]}Writer")()


written = []


def write(writer, data, name, expected, extension=None):
    file = os.path.join(sys.argv[1], f"{len(written)}.{extension or writer.GetDefaultFileExtension()}")
    writer.SetFileName(file)
    if data:
        writer.SetInputDataObject(data)
    assert writer.Write(), (name, messages.GetOutput())
    written.append({"name": f"{name} by {writer.GetClassName()}", "file": file, "expected": expected})


for name, data in {**LEAVES, **BARE, **TREES, "table": table(), "variants": variants()}.items():
    expected = describe(data)
    for settings in ENCODINGS * (name != "variants"):
        writer = xml_writer(data)
        for setting in settings:
            getattr(writer, f"Set{setting}")(*[False] * (setting == "EncodeAppendedData"))
        write(writer, unmarked(data), f"{name}, {settings}", expected)
    for version, binary in [(42, False), (42, True), (51, False), (51, True)] * (name != "apart"):
        writer = vtk.vtkGenericDataObjectWriter()
        writer.SetFileVersion(version)
        writer.SetFileType(1 + binary)
        write(writer, data, f"{name}, {version} {'binary' * binary}", expected, "vtk")

# Pieces with ghost layers, in one file and under a summary.
wavelet = vtk.vtkRTAnalyticSource()
wavelet.SetWholeExtent(0, 4, 0, 3, 0, 2)
wavelet.Update()
whole = describe(wavelet.GetOutput())
for writer in vtk.vtkXMLImageDataWriter(), vtk.vtkXMLPImageDataWriter():
    writer.SetInputConnection(wavelet.GetOutputPort())
    writer.SetNumberOfPieces(3)
    writer.SetGhostLevel(1)
    if writer.IsA("vtkXMLPDataWriter"):
        writer.SetEndPiece(2)
    write(writer, None, "pieces", whole)
for name, data in {**LEAVES, "table": table()}.items():
    write(getattr(vtk, f"vtkXMLP{data.GetClassName()[3:]}Writer")(), data, name, describe(data))

# Several times in one file, and one time in each form that can state it.
timed = []
for mode in "Ascii", "Appended":
    for data in polydata(), unstructured(), image():
        writer = xml_writer(data)
        getattr(writer, f"SetDataModeTo{mode}")()
        writer.SetFileName(os.path.join(sys.argv[1], f"times{len(timed)}.{writer.GetDefaultFileExtension()}"))
        writer.SetInputData(labelled(data))
        writer.SetNumberOfTimeSteps(2)
        writer.Start()
        steps = []
        for time in 0.5, 1.5:
            data.GetPointData().AddArray(array("Double", "p", [time] * data.GetNumberOfPoints()))
            writer.WriteNextTime(time)
            steps.append([time, describe(data)])
        writer.Stop()
        timed.append({"name": f"{mode} {data.GetClassName()}", "file": writer.GetFileName(), "steps": steps})

answer({"written": written, "timed": timed})
