"""Every measure of ParaView's MeshQuality, on each distorted cell."""
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkDataSet, vtkUnstructuredGrid
from vtkmodules.vtkFiltersVerdict import vtkMeshQuality

from distorted_cells import KINDS, distortions, grid_of
from figures import Figures

# ParaView 5.11 hands a wedge to the Verdict library as it is, though the two wind it opposite ways, and so finds a
# negative volume in a sound one. Wound the other way, it gives what VTK 9.7 gives for the sound one.
VERDICT_WEDGE = (0, 2, 1, 3, 5, 4)

# ParaView's menus lack the first, and give the edge ratio for the second. These come from its VTK directly.
OFF_THE_MENU = {
    "quad": {"Maximum Angle": vtkMeshQuality.SetQuadQualityMeasureToMaxAngle},
    "wedge": {"Shape": vtkMeshQuality.SetWedgeQualityMeasureToShape},
}


def quality_in(output: vtkDataSet) -> list[float]:
    values = output.GetCellData().GetArray("Quality")
    return [values.GetValue(cell) for cell in range(output.GetNumberOfCells())]


def measures_of(kind: str, grid: vtkUnstructuredGrid) -> Figures:
    measures: Figures = {}
    source = simple.TrivialProducer()
    source.GetClientSideObject().SetOutput(grid)
    proxy = simple.MeshQuality(Input=source)
    choice = f"{kind.capitalize()}QualityMeasure"
    direct = OFF_THE_MENU.get(kind, {})
    for measure in set(proxy.GetProperty(choice).Available) - set(direct):
        setattr(proxy, choice, measure)
        proxy.UpdatePipeline()
        measures[measure] = quality_in(proxy.GetClientSideObject().GetOutput())
    for measure, choose in direct.items():
        algorithm = vtkMeshQuality()
        algorithm.SetInputData(grid)
        choose(algorithm)
        algorithm.Update()
        measures[measure] = quality_in(algorithm.GetOutput())
    return dict(sorted(measures.items()))


def quality_figures() -> dict[str, Figures]:
    """For each kind: the corners of its cells, then each measure with one value for each cell."""
    results: dict[str, Figures] = {}
    for kind, (class_name, regular) in KINDS.items():
        named = distortions(regular)
        results[f"{kind} cells"] = {name: [x for corner in cell for x in corner] for name, cell in named.items()}
        cells = [[cell[at] for at in VERDICT_WEDGE] if kind == "wedge" else cell for cell in named.values()]
        results[kind] = measures_of(kind, grid_of(class_name, cells))
    return results
