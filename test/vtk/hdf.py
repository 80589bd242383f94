"""VTK's data as plain lists, and what VTK reads of each step of a VTKHDF file once h5py has read every byte of it."""

import json

import h5py
import vtk
from vtk.util.numpy_support import vtk_to_numpy


def values_of(array):
    if array.IsA("vtkStringArray"):
        return [array.GetValue(at) for at in range(array.GetNumberOfValues())]
    return [json.dumps(value) for value in vtk_to_numpy(array).ravel().tolist()]


def arrays_of(data):
    return {data.GetArrayName(at): values_of(data.GetAbstractArray(at)) for at in range(data.GetNumberOfArrays())}


def ids_of(cell):
    return [cell.GetPointId(at) for at in range(cell.GetNumberOfPoints())]


def cell_of(data, number):
    ids = vtk.vtkIdList()
    data.GetCellPoints(number, ids)
    kind = data.GetCellType(number)
    if data.IsA("vtkCartesianGrid") or data.IsA("vtkStructuredGrid"):
        # A cell that a finer level covers has no type of its own.
        kind = {2: 3, 4: 8, 8: 11}[ids.GetNumberOfIds()] + (data.IsA("vtkStructuredGrid") and ids.GetNumberOfIds() > 2)
    cell = data.GetCell(number) if kind == vtk.VTK_POLYHEDRON else None
    faces = [ids_of(cell.GetFace(at)) for at in range(cell.GetNumberOfFaces())] if cell else []
    return {"type": kind, "ids": [ids.GetId(at) for at in range(ids.GetNumberOfIds())], "faces": faces}


def roles_of(data):
    active = [(data.GetAttributeTypeAsString(at), data.GetAbstractAttribute(at)) for at in range(data.NUM_ATTRIBUTES)]
    return {role: array.GetName() for role, array in active if array}


def leaves_of(data, name=None):
    if data.IsA("vtkCompositeDataSet"):
        walk = data.NewIterator()
        walk.InitTraversal()
        while not walk.IsDoneWithTraversal():
            named = walk.HasCurrentMetaData() and walk.GetCurrentMetaData().Get(data.NAME())
            yield from leaves_of(walk.GetCurrentDataObject(), named or None)
            walk.GoToNextItem()
    elif data.IsA("vtkTable"):
        yield {"rowData": arrays_of(data.GetRowData())}
    else:
        yield {
            "name": name,
            "class": data.GetClassName(),
            "points": [data.GetPoint(at) for at in range(data.GetNumberOfPoints())],
            "cells": [cell_of(data, at) for at in range(data.GetNumberOfCells())],
            "pointData": arrays_of(data.GetPointData()),
            "cellData": arrays_of(data.GetCellData()),
            "roles": {**roles_of(data.GetPointData()), **roles_of(data.GetCellData())},
        }


def read(path):
    with h5py.File(path) as file:
        names = []
        file.visit(names.append)
        shapes = {name: file[name][...].shape for name in names if isinstance(file[name], h5py.Dataset)}
    complaints = vtk.vtkStringOutputWindow()
    vtk.vtkOutputWindow.SetInstance(complaints)
    reader = vtk.vtkHDFReader()
    reader.SetFileName(path)
    reader.UpdateInformation()
    times = reader.GetOutputInformation(0).Get(vtk.vtkStreamingDemandDrivenPipeline.TIME_STEPS()) or [None]
    steps = []
    for time in times:
        reader.Update() if time is None else reader.UpdateTimeStep(time)
        data = reader.GetOutputDataObject(0)
        fields = arrays_of(data.GetFieldData())
        steps.append({"time": time, "class": data.GetClassName(), "leaves": list(leaves_of(data)), "fieldData": fields})
    return {"steps": steps, "shapes": shapes, "complaints": complaints.GetOutput()}


vtk.vtkLogger.SetStderrVerbosity(vtk.vtkLogger.VERBOSITY_OFF)
