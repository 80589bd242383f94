"""Makes a writer of each output, with the nodes that lead to it. What no output needs is left out."""

from __future__ import annotations

import os
import re

from recording.names import fold
from recording.outputs import Output, new_options
from recording.problems import Refusal
from recording.session import session
from recording.sources import Source

from .draft import Draft, Node
from .file_names import fit_extension, note_folders, pattern_of, usual_name
from .filters import Filters
from .fitted import settle_array_lists
from .pictures import PICTURES, Pictures, view_of
from .sheet import Sheet
from .triggers import Schedule
from .writers import chosen_blocks, set_coloring

#: The writer for each type of extractor, and for each writer of the older form.
_WRITERS = {
    r"VT[IRSPUMH]|VTP[DC]|XML\w+Writer": "XMLWriter",
    r"CSV(Writer)?": "CSVWriter",
    r"P?PLY(Writer)?": "PPLYWriter",
    r"P?STL(Writer)?": "PSTLWriter",
    r"P?DataSetWriter": "DataSetWriter",
    r"VTKHDF(Writer)?": "HDFWriter",
    r"PNG|JPG": "Screenshot",
    r"Cinema": "CinemaWriter",
}


def _writer_of(output: Output) -> Node:
    kind = next((own for pattern, own in _WRITERS.items() if re.fullmatch(pattern, output.kind)), None)
    if kind is None:
        raise Refusal(
            f'There is no writer for "{output.kind}" here.',
            "Use one of VTK's XML formats, VTKHDF, CSV, PLY, PNG or JPG.",
            output.place,
        )
    return Node(kind, output.place)


def _is_ever_due(output: Output, node: Node) -> bool:
    schedule = Schedule()
    schedule.require(output.part("Trigger"))
    if output.coprocessing:
        schedule.require_any(output.coprocessing.gates)
    elif session.options:
        schedule.require(session.options.part("GlobalTrigger"))
    if schedule.apply(node):
        return True
    session.warn(
        f'"{output.name}" is left out, since no step meets its triggers.',
        "Correct its trigger or the global one.",
        output.place,
    )
    return False


def _set_file_name(node: Node, output: Output, sheet: Sheet, producer: str) -> None:
    given = sheet.left.get("filename")
    place = given.place if given else output.place
    pattern = pattern_of(sheet.text("FileName", usual_name(output, producer)), output)
    if node.kind == "XMLWriter":
        pattern = fit_extension(pattern, output, place)
    elif node.kind == "CinemaWriter":
        folder, name = os.path.split(pattern)
        pattern = os.path.join(folder, "cinema", re.sub(r"_?%\d*t|\.\w+$", "", name) + ".cdb")
        session.warn(
            "The Cinema database is of specification D, and holds finished pictures.",
            "Open its index.html.",
            place,
        )
    note_folders(pattern)
    node.set("fileName", pattern, place)


def _add_output(output: Output, draft: Draft, filters: Filters, pictures: Pictures) -> None:
    if fold(output.kind) == "steering":
        raise Refusal(
            "A steering extractor hands a mesh back to the simulation, which catalyze cannot do.",
            "Remove it. A SteeringResult in a pipeline file hands back a few numbers, such as an integral.",
            output.place,
        )
    own = Sheet(output)
    own.drop("Trigger|Enable")
    Node("An extractor", output.place, {}).adopt_all(own)
    if output.writer.value("ChooseArraysToWrite"):
        settle_array_lists(output.writer)
    node, sheet = _writer_of(output), Sheet(output.writer)
    sheet.drop("Input|View")
    is_picture = output.kind in PICTURES
    producer = view_of(output) if is_picture else output.producer
    _set_file_name(node, output, sheet, getattr(producer, "name", ""))
    if not _is_ever_due(output, node):
        return
    if is_picture:
        source = pictures.fill(node, output, sheet)
    elif isinstance(producer, Source):
        source = filters.id_of(producer)
        if not output.writer.value("ChooseArraysToWrite"):
            sheet.drop(r"\w+DataArrays")
        source = chosen_blocks(output, sheet, source, draft)
        set_coloring(node, sheet)
        if node.kind == "CSVWriter":
            sheet.put("WriteTimeSteps", bool(re.search(r"%\d*t|\{time", str(node.members["fileName"]))))
        node.adopt_all(sheet)
    else:
        raise Refusal(
            f"A {output.kind} extractor saves data, and this is a {producer.kind}.",
            "Give it a source or a filter.",
            output.place,
        )
    if source:
        draft.add(output.name, node, source)


def _read_options() -> str:
    """Gives the folder of the extracts. The older form has none."""
    sheet = Sheet(session.options or new_options())
    live, cinema = sheet.take("EnableCatalystLive"), sheet.take("GenerateCinemaSpecification")
    if live and live.value:
        session.warn("ParaView cannot connect to this run.", "To watch it, use `catalyze live`.", live.place)
    if cinema and cinema.value:
        session.warn(
            "No Cinema table of the outputs is written.",
            "For a database of pictures, use CinemaWriter.",
            cinema.place,
        )
    folder = sheet.text("ExtractsOutputDirectory", "datasets")
    sheet.drop(r"GlobalTrigger|CatalystLive\w+")
    Node("Options", sheet.proxy.place, {}).adopt_all(sheet)
    note_folders(folder)
    return "" if any(output.coprocessing for output in session.outputs) else folder


def translate() -> dict[str, object]:
    draft = Draft()
    filters = Filters(draft)
    pictures = Pictures(draft, filters)
    folder = _read_options()
    try:
        for output in session.outputs:
            if output.value("Enable"):
                _add_output(output, draft, filters, pictures)
    except RecursionError:
        raise Refusal("This script chains too many filters: the limit is about 200.", "Split it.") from None
    pictures.look.warn()
    return {
        "nodes": draft.nodes,
        "folder": folder,
        "places": draft.places,
        "warnings": session.warnings,
        "facts": session.facts,
    }
