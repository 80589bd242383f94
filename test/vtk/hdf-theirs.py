"""Writes VTKHDF files with VTK and h5py into a folder, and prints what each step of each holds. It follows hdf.py."""

import os
import sys

import numpy
from vtk.util.numpy_support import numpy_to_vtk
from vtk.util.vtkAlgorithm import VTKPythonAlgorithmBase

os.chdir(sys.argv[1])
TIMES = [0.5, 1.0, 4.0]
Pipeline = vtk.vtkStreamingDemandDrivenPipeline


def named(name, values):
    array = numpy_to_vtk(numpy.array(values), deep=True)
    array.SetName(name)
    return array


def with_fields(data, step):
    points = numpy.array([data.GetPoint(at) for at in range(data.GetNumberOfPoints())])
    data.GetPointData().Initialize()
    data.GetCellData().Initialize()
    data.GetPointData().SetScalars(named("p", points @ [1, 10, 100] + step))
    data.GetPointData().AddArray(named("v", (points + step).astype("f4")))
    data.GetCellData().AddArray(named("c", numpy.arange(data.GetNumberOfCells(), dtype="i4") - step))
    return data


def output_of(source):
    source.Update()
    return source.GetOutputDataObject(0)


def image(step, extent=(2, 5, -1, 3, 0, 2)):
    return with_fields(vtk.vtkImageData(extent=extent, origin=(1, 2, 3), spacing=(0.5, 1, 2)), step)


def rectilinear(step):
    # VTK hangs as it writes a curvilinear grid over time, unless that has as many points along x as along z.
    grid = vtk.vtkRectilinearGrid(dimensions=(4, 3, 4))
    for axis, count in zip("XYZ", (4, 3, 4)):
        getattr(grid, f"Set{axis}Coordinates")(named(axis, numpy.arange(count) ** 2.0 + step))
    return with_fields(grid, step)


def curvilinear(step):
    return with_fields(output_of(vtk.vtkRectilinearGridToPointSet(input_data=rectilinear(step))), step)


def cells(step, kind=vtk.VTK_WEDGE):
    return with_fields(output_of(vtk.vtkCellTypeSource(cell_type=kind, blocks_dimensions=(2, 1 + step, 2))), step)


def polyhedra(step):
    return with_fields(output_of(vtk.vtkConvertToPolyhedra(input_data=cells(step, vtk.VTK_HEXAHEDRON))), step)


def surface(step):
    parts = vtk.vtkAppendPolyData()
    parts.AddInputData(output_of(vtk.vtkSphereSource(theta_resolution=4 + step, phi_resolution=4)))
    if step != 1:
        parts.AddInputData(output_of(vtk.vtkLineSource(resolution=3 + step)))
    return with_fields(output_of(parts), step)


MESH = cells(0)


def on_one_mesh(step):
    data = vtk.vtkUnstructuredGrid()
    data.ShallowCopy(MESH)
    return with_fields(data, step)


def table(step):
    rows = vtk.vtkTable()
    rows.AddColumn(named("x", numpy.arange(4.0 + step)))
    return rows


def partitioned(step):
    parts = vtk.vtkPartitionedDataSet()
    for at in range(3):
        part = cells(step + at)
        vtk_to_numpy(part.GetPoints().GetData())[:, 2] += 10 * at
        parts.SetPartition(at, part)
    return parts


def multiblock(step):
    inner, tree = vtk.vtkMultiBlockDataSet(), vtk.vtkMultiBlockDataSet()
    for parent, blocks in (inner, {"skin": surface(step)}), (tree, {"z": cells(step), "a": inner}):
        for at, (name, block) in enumerate(blocks.items()):
            parent.SetBlock(at, block)
            parent.GetMetaData(at).Set(parent.NAME(), name)
    return tree


def collection(step):
    data, assembly = vtk.vtkPartitionedDataSetCollection(), vtk.vtkDataAssembly()
    data.SetPartitionedDataSet(0, partitioned(step))
    data.SetPartition(1, 0, surface(step))
    assembly.AddDataSetIndex(assembly.AddNode("walls"), 1)
    data.SetDataAssembly(assembly)
    return data


class Run(VTKPythonAlgorithmBase):
    def __init__(self, data_at):
        super().__init__(nInputPorts=0, nOutputPorts=1, outputType=data_at(0).GetClassName())
        self.data_at = data_at

    def RequestInformation(self, request, inputs, outputs):
        information = outputs.GetInformationObject(0)
        information.Set(Pipeline.TIME_STEPS(), TIMES, len(TIMES))
        information.Set(Pipeline.TIME_RANGE(), [TIMES[0], TIMES[-1]], 2)
        if hasattr(self.data_at(0), "GetExtent"):
            information.Set(Pipeline.WHOLE_EXTENT(), self.data_at(0).GetExtent(), 6)
        return 1

    def RequestData(self, request, inputs, outputs):
        information = outputs.GetInformationObject(0)
        step = TIMES.index(information.Get(Pipeline.UPDATE_TIME_STEP()) or TIMES[0])
        information.Get(vtk.vtkDataObject.DATA_OBJECT()).ShallowCopy(self.data_at(step))
        return 1


files = {}


def write(name, data_at, steps, **options):
    writer = vtk.vtkHDFWriter(file_name=f"{name}.vtkhdf", write_all_time_steps=steps > 1, **options)
    source = Run(data_at)
    writer.SetInputConnection(source.GetOutputPort()) if steps > 1 else writer.SetInputData(data_at(0))
    writer.Write()
    files[name] = [list(leaves_of(data_at(step))) for step in range(steps)]


for kind in image, rectilinear, curvilinear, cells, polyhedra, surface, on_one_mesh, table, partitioned, multiblock, collection:
    write(kind.__name__, kind, 1)
    write(f"{kind.__name__} over time", kind, len(TIMES), compression_level=4)
write("external blocks", multiblock, 1, use_external_composite=True)
write("external partitions", partitioned, 1, use_external_partitions=True)
write("external steps", cells, len(TIMES), use_external_time_steps=True)
write("flat", lambda step: image(step, (0, 3, 0, 2, 0, 0)), 1)
del files["flat"]

# VTK writes no AMR. This has the newest structures of HDF5, big-endian values and a filter of checksums.
with h5py.File("amr.vtkhdf", "w", libver="latest") as file:
    root = file.create_group("VTKHDF")
    root.attrs.update(Version=[2, 3], Type="OverlappingAMR", Origin=[-1.0, 0, 0])
    root.create_group("Steps").attrs["NSteps"] = 2
    root["Steps/Values"] = TIMES[:2]
    for level, boxes in enumerate([[[0, 3, 0, 3, 0, 3]] * 2, [[0, 1, 0, 1, 0, 1], [2, 3, 4, 5, 2, 3]]]):
        group, steps, count = root.create_group(f"Level{level}"), root.create_group(f"Steps/Level{level}"), [64, 8][level]
        group.attrs["Spacing"] = [0.5**level] * 3
        group["AMRBox"], steps["AMRBoxOffsets"], steps["NumberOfAMRBoxes"] = boxes, [0, 1], [1, 1]
        for at in range(12):
            values = numpy.arange(2 * count, dtype=">f4") + at
            group.create_dataset(f"CellData/c{at}", data=values, maxshape=(None,), shuffle=True, fletcher32=True)
            steps[f"CellDataOffsets/c{at}"] = [0, count]
files["amr"] = [step["leaves"] for step in read("amr.vtkhdf")["steps"]]

write("plug-in", image, 1)
del files["plug-in"]
with h5py.File("plug-in.vtkhdf", "r+") as file:
    file.create_dataset("VTKHDF/PointData/q", data=numpy.zeros((3, 5, 4)), compression="lzf")
with h5py.File("other.h5", "w") as file:
    file["results"] = [1, 2]

print(json.dumps(files))
