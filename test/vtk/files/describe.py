"""What VTK holds, in the form that describe.ts gives our data. It runs in VTK 9.7, and in ParaView 5.11's pvpython."""

import json
import os
import sys

import vtk

KINDS = {"vtkImageData": "image", "vtkRectilinearGrid": "rectilinear", "vtkStructuredGrid": "curvilinear",
         "vtkPolyData": "polydata", "vtkUnstructuredGrid": "unstructured"}
messages = vtk.vtkStringOutputWindow()
vtk.vtkOutputWindow.SetInstance(messages)
vtk.vtkLogger.SetStderrVerbosity(vtk.vtkLogger.VERBOSITY_OFF)


def value_of(array, at):
    if array.IsA("vtkCharArray"):
        return int(array.GetComponent(*divmod(at, array.GetNumberOfComponents())))
    value = array.GetValue(at)
    if array.IsA("vtkVariantArray"):
        return value.ToString() if value.IsString() else value.ToDouble()
    return str(value) if isinstance(value, (int, float)) and not abs(value) < 2**53 else value


def arrays_of(data):
    described = {}
    for array in map(data.GetAbstractArray, range(data.GetNumberOfArrays())):
        values = [value_of(array, at) for at in range(array.GetNumberOfValues())]
        if array.GetName() != "vtkGhostType" or any(values):
            width = array.GetNumberOfComponents()
            names = [array.GetComponentName(at) or "" for at in range(width)] if array.HasAComponentName() else []
            described[array.GetName() or ""] = {"components": width, "names": names, "values": values}
    return described


def cell_of(data, cell):
    ids = vtk.vtkIdList()
    kind = data.GetCellType(cell)
    (data.GetFaceStream if kind == vtk.VTK_POLYHEDRON else data.GetCellPoints)(cell, ids)
    listed = [ids.GetId(at) for at in range(ids.GetNumberOfIds())]
    return listed if data.IsA("vtkPolyData") else [kind, *listed]


def blocks_of(data):
    is_amr = data.IsA("vtkUniformGridAMR") or data.IsA("vtkAMRDataObject")
    walk = data.NewIterator()
    if not is_amr:
        walk.VisitOnlyLeavesOff()
        walk.TraverseSubTreeOff()
    walk.SkipEmptyNodesOff()
    walk.InitTraversal()
    while not walk.IsDoneWithTraversal():
        is_named = not is_amr and walk.HasCurrentMetaData()
        name = walk.GetCurrentMetaData().Get(data.NAME()) if is_named else None
        yield name or "", describe(walk.GetCurrentDataObject())
        walk.GoToNextItem()


def describe(data):
    if data is None:
        return None
    field = arrays_of(data.GetFieldData())
    if data.IsA("vtkCompositeDataSet"):
        return {"field": field, "blocks": [[name, block] for name, block in blocks_of(data)]}
    if data.IsA("vtkTable"):
        return {"field": field, "row": arrays_of(data.GetRowData())}
    points, cells = data.GetNumberOfPoints(), data.GetNumberOfCells()
    kind = next(kind for name, kind in KINDS.items() if data.IsA(name))
    return {
        "kind": kind,
        "points": [x + 0.0 for at in range(points) for x in data.GetPoint(at)],
        "cells": [cell_of(data, at) for at in range(cells)] if kind in ("polydata", "unstructured") else cells,
        "point": arrays_of(data.GetPointData()) if points else {},
        "cell": arrays_of(data.GetCellData()) if cells else {},
        "field": field,
    }


def read(file):
    """What a file holds, and what VTK said as it read it."""
    said = len(messages.GetOutput())
    readers = {"vtk": "GenericDataObject", "vtm": "XMLMultiBlockData", "vthb": "XMLUniformGridAMR"}
    types = {"i": "ImageData", "r": "RectilinearGrid", "s": "StructuredGrid", "p": "PolyData", "u": "UnstructuredGrid",
             "t": "Table"}
    extension = file.rsplit(".", 1)[1]
    name = readers.get(extension) or "XML" + "P" * (len(extension) == 4) + types[extension[-1]]
    reader = getattr(vtk, f"vtk{name}Reader")()
    reader.SetFileName(file)
    if extension == "vthb":
        reader.SetMaximumLevelsToReadByDefault(0)
    reader.Update()
    return {"data": describe(reader.GetOutputDataObject(0)), "said": messages.GetOutput()[said:]}


def read_apart(file):
    """In a process of its own, which may crash."""
    ours, theirs = os.pipe()
    if os.fork() == 0:
        with os.fdopen(theirs, "w") as pipe:
            json.dump(read(file), pipe)
        os._exit(0)
    os.close(theirs)
    with os.fdopen(ours) as pipe:
        text = pipe.read()
    os.wait()
    return json.loads(text) if text else {"said": "\nIt crashed."}


def answer(value):
    sys.__stdout__.write(json.dumps(value))
