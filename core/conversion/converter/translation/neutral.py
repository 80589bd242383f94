"""Properties of ParaView's filters and writers that can be passed over. These lists count only where a node lacks one."""

from __future__ import annotations

#: They choose between ways to the same result, serve ParaView's window, or concern data that no simulation can hand over.
NEVER_MATTERS = "|".join(
    [
        r"HyperTreeGrid\w+|UseDual|HTG\w+|(Vertex|Edge)DataArrays",
        r"CellLocator|InterpolatorType|MinimalMemory|FunctionParserType|ResetFieldCriteria|FastMode|UseImplicitArrays?",
        r"InputBounds|DummyInput|OutputBaseName|\w+Info",
        # Clean asks a source for all of its pieces, which no simulation can give. The line of a plot has no cell arrays.
        r"PieceInvariant|PassCellArrays",
        # The particle filters find out for themselves whether the grid has changed, and a simulation's steps come only once.
        r"MeshOverTime|DisableResetCache|TimestepValues",
        r"HeaderType|UseSubdirectory|NumberOfIORanks|RankAssignmentMode",
        # How ParaView spreads VTKHDF over chunks and files. In situ, the only step that it has is the current one.
        r"ChunkSize|UseExternal(Composite|Partitions|TimeSteps)|WriteAllTimeSteps",
    ]
)

#: The value at which ParaView does what the node does.
NEUTRAL: dict[str, object] = {
    "BoundingTriangulation": 0,
    "Bounds": [0, 1, 0, 1, 0, 1],
    "ChooseArraysToWrite": 0,
    "ClearCache": 0,
    "ClipType": "None",
    "ComponentSelection": 4,
    "ComputeOBB": 0,
    "FirstTimeStep": 0,
    "GhostLevel": 0,
    "OutputType": "vtkMultiBlockDataSet",
    "PassPointArrays": 0,
    "RemoveGhostCells": 1,
    "RestartedSimulation": 0,
    "UseLocalSeedSource": 0,
    "UseReferenceBounds": 0,
    "WriteGeometryOutput": 0,
    "WriteStatisticsOutput": 0,
    "WriteTimeSteps": 0,
}

#: The choices of "PointMergeMethod" and "Locator" that all merge the same points.
MERGING = ("Uniform Binning", "Octree Binning")
UNMERGED = "Don't Merge Points"

#: Types of parts as other versions of ParaView call them.
TYPE_NAMES = {
    "High Resolution Line Source": "Line",
    "SelectionQuerySource": "Query",
    "Point Source": "Point Cloud",
}
