"""Has ParaView write grids/ and figures/: pvpython test/paraview/record/main.py [FOLDER]

They go beside cases/, unless FOLDER names another place.
"""
import json
import sys
from pathlib import Path
from typing import Mapping, Sequence

from vtkmodules.vtkIOXML import vtkXMLDataSetWriter, vtkXMLMultiBlockDataWriter

from figures import Figures
from grids import GRIDS
from pipelines import run_case
from quality import quality_figures

HERE = Path(__file__).resolve().parent.parent


def write_grids(folder: Path) -> dict[str, Path]:
    for name, make in GRIDS.items():
        writer = vtkXMLMultiBlockDataWriter() if name.endswith(".vtm") else vtkXMLDataSetWriter()
        writer.SetInputData(make())
        writer.SetFileName(str(folder / name))
        writer.SetDataModeToAscii()
        writer.SetCompressorTypeToNone()
        if not writer.Write():
            raise OSError(f"{folder / name} could not be written.")
    return {Path(name).stem: folder / name for name in GRIDS}


def number_text(value: float) -> str:
    """Seven digits and at most nine decimals, which leaves out the noise of rounding."""
    return f"{round(value, 9) + 0.0:.7g}"


def figures_text(results: Mapping[str, Figures]) -> str:
    """JSON with one figure on each line, so that a change reads well in a diff."""

    def line(name: str, values: Sequence[float]) -> str:
        return f'    {json.dumps(name)}: [{", ".join(map(number_text, values))}]'

    entries = (
        f"  {json.dumps(title)}: {{\n" + ",\n".join(line(*figure) for figure in figures.items()) + "\n  }"
        for title, figures in results.items()
    )
    return "{\n" + ",\n".join(entries) + "\n}\n"


def record_cases(file: Path, grids: Mapping[str, Path]) -> dict[str, Figures]:
    results: dict[str, Figures] = {}
    for name, case in json.loads(file.read_text()).items():
        for grid in case.get("on", [None]):
            title = f"{name}, on {grid}" if grid else name
            try:
                results[title] = run_case(case["steps"], grid, grids)
            except Exception as error:
                raise RuntimeError(f'{file}: "{title}" failed. {error}') from error
    return results


def main(target: Path) -> None:
    (target / "grids").mkdir(parents=True, exist_ok=True)
    (target / "figures").mkdir(exist_ok=True)
    grids = write_grids(target / "grids")
    recorded = {file.name: record_cases(file, grids) for file in sorted(HERE.glob("cases/*.json"))}
    for name, results in {**recorded, "mesh-quality.json": quality_figures()}.items():
        (target / "figures" / name).write_text(figures_text(results))
    print(f"Recorded {sum(map(len, recorded.values()))} results and the measures of quality in {target}")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else HERE)
