"""In situ analysis for simulations in Python, over the C library. catalyze.h describes each call.

Arrays are NumPy's, with any strides. The axes of a structured grid's array run ``[z, y, x]``, so that x varies
fastest: give ``array.T`` for one that is indexed ``[x, y, z]``. The shape says which axis runs through the
components, and `component_axis` does where it cannot. A call that fails raises `Error`.
"""

from __future__ import annotations

import ctypes
import enum
import functools
import json
import math
import os
import weakref
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Literal, NamedTuple, Protocol, Union

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

__all__ = [
    "Association", "Cell", "Communicator", "CompositeKind", "Error", "FilePath", "Result", "Role", "Status", "Steered",
    "Values", "add_input", "add_pipeline", "block", "checkpoint", "composite", "coprocess", "curvilinear_grid",
    "declare", "enable_live", "error_message", "field", "finalize", "image", "initialize", "needs_field", "needs_grid",
    "needs_input", "overlaps", "poly_data", "rectilinear_grid", "request", "result", "select_input", "table",
    "unstructured_grid", "wait", "zeros",
]  # fmt: skip

Association = Literal["point", "cell", "field", "row"]
Role = Literal[
    "scalars", "vectors", "normals", "tcoords", "tensors", "global_ids", "pedigree_ids", "higher_order_degrees",
    "rational_weights",
]  # fmt: skip
CompositeKind = Literal["multiblock", "multipiece", "overlapping_amr", "non_overlapping_amr"]
FilePath = Union[str, "os.PathLike[str]"]
#: One array, or a tuple with an array for each component.
Values = Union[ArrayLike, "tuple[ArrayLike, ...]"]

# Each in the order of its constants in catalyze.h.
_TYPES = ("int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64", "float32", "float64")
_ROLES = (
    None, "scalars", "vectors", "normals", "tcoords", "tensors", "global_ids", "pedigree_ids", "higher_order_degrees",
    "rational_weights",
)  # fmt: skip
_ASSOCIATIONS = ("point", "cell", "field", "row")
_COMPOSITES = ("multiblock", "multipiece", "overlapping_amr", "non_overlapping_amr")
_PARTS = (
    "points", "x", "y", "z", "connectivity", "offsets", "types", "faces", "face_offsets", "cell_face_offsets",
    "verts", "vert_offsets", "lines", "line_offsets", "polys", "poly_offsets", "strips", "strip_offsets",
    "point_ghosts", "cell_ghosts",
)  # fmt: skip
#: The parts that are tables, with a row for each point, cell or face.
_TABLES = ("points", "connectivity", "faces", "verts", "lines", "polys", "strips")
_MAX_BUFFERS = 9
_MAX_RANK = 15
_NEEDS_PACKING = -1
_NUMBER, _WHOLE_NUMBER, _SWITCH = range(3)


class Status(enum.IntEnum):
    OK = 0
    BAD_CALL = 1
    BAD_PIPELINE = 2
    STEP_FAILED = 3
    NO_RUNTIME = 4
    NO_MEMORY = 5


class Cell(enum.IntEnum):
    """VTK's numbers. Others can be given as numbers."""

    VERTEX = 1
    POLY_VERTEX = 2
    LINE = 3
    POLY_LINE = 4
    TRIANGLE = 5
    TRIANGLE_STRIP = 6
    POLYGON = 7
    PIXEL = 8
    QUAD = 9
    TETRA = 10
    VOXEL = 11
    HEXAHEDRON = 12
    WEDGE = 13
    PYRAMID = 14
    POLYHEDRON = 42
    LAGRANGE_CURVE = 68
    LAGRANGE_TRIANGLE = 69
    LAGRANGE_QUAD = 70
    LAGRANGE_TETRA = 71
    LAGRANGE_HEXAHEDRON = 72
    LAGRANGE_WEDGE = 73
    BEZIER_CURVE = 75
    BEZIER_TRIANGLE = 76
    BEZIER_QUAD = 77
    BEZIER_TETRA = 78
    BEZIER_HEXAHEDRON = 79
    BEZIER_WEDGE = 80


class Error(RuntimeError):
    def __init__(self, message: str, status: Status = Status.BAD_CALL) -> None:
        super().__init__(message)
        self.status = status


class Communicator(Protocol):
    """One of mpi4py's."""

    def py2f(self) -> int: ...


class _Options(ctypes.Structure):
    _fields_ = (
        ("output_directory", ctypes.c_char_p),
        ("runtime", ctypes.c_char_p),
        ("overlap", ctypes.c_int),
        ("serial", ctypes.c_int),
        ("background_writing", ctypes.c_int),
        ("queue_megabytes", ctypes.c_int),
        ("time_limit", ctypes.c_double),
        ("max_overhead", ctypes.c_double),
        ("restarts", ctypes.c_int),
        ("cost_report", ctypes.c_int),
    )


class _Array(ctypes.Structure):
    _fields_ = (
        ("type", ctypes.c_int),
        ("components", ctypes.c_int),
        ("role", ctypes.c_int),
        ("buffers", ctypes.c_int),
        ("shape", ctypes.c_int64 * 3),
        ("strides", ctypes.c_int64 * 3),
        ("component_stride", ctypes.c_int64),
        ("values", ctypes.c_void_p * _MAX_BUFFERS),
    )
    #: Keeps alive what `values` points to.
    owners: list[NDArray[np.generic]]


class _ShapedArray(ctypes.Structure):
    """As in the library's axes.h."""

    _fields_ = (
        ("type", ctypes.c_int),
        ("components", ctypes.c_int),
        ("has_components", ctypes.c_int),
        ("axis", ctypes.c_int),
        ("has_axis", ctypes.c_int),
        ("is_numpy", ctypes.c_int),
        ("rank", ctypes.c_int),
        ("extents", ctypes.c_int64 * _MAX_RANK),
        ("strides", ctypes.c_int64 * _MAX_RANK),
        ("values", ctypes.c_void_p),
    )


class _ResultArray(ctypes.Structure):
    _fields_ = (
        ("values", ctypes.POINTER(ctypes.c_double)),
        ("count", ctypes.c_int),
        ("components", ctypes.c_int),
        ("step", ctypes.c_int64),
        ("time", ctypes.c_double),
    )


@functools.cache
def _library() -> ctypes.CDLL:
    path = os.environ.get("CATALYZE_LIBRARY") or Path(__file__).resolve().parent.parent.parent / "libcatalyze.so"
    try:
        library = ctypes.CDLL(os.fspath(path))
    except OSError as error:
        remedy = "Build it with CMake, and import this module from lib/catalyze/python, or set CATALYZE_LIBRARY."
        raise Error(f"The library cannot be loaded: {error}.\n  {remedy}", Status.NO_RUNTIME) from None
    library.catalyze_error_message.restype = ctypes.c_char_p
    return library


def error_message() -> str:
    """Why the last call of this thread that failed did so."""
    message: bytes = _library().catalyze_error_message()
    return message.decode(errors="replace")


def _check(status: int, spared: tuple[Status, ...] = ()) -> Status:
    if status != Status.OK and status not in spared:
        raise Error(error_message(), Status(status))
    return Status(status)


#: These cost the output, and must not cost the run. The library has printed them.
_OF_THE_RUNTIME = (Status.STEP_FAILED, Status.NO_RUNTIME)


def _text(text: FilePath | None) -> bytes | None:
    encoded = None if text is None else os.fsencode(text)
    if encoded and b"\0" in encoded:
        raise Error(f"{text!r} holds a zero byte.")
    return encoded


def _json(value: object) -> str:
    def plain(member: object) -> object:
        if isinstance(member, os.PathLike):
            return os.fsdecode(member)
        if isinstance(member, Mapping):
            return dict(member)
        if np.asarray(member).dtype.kind in "biufU":
            return np.asarray(member).tolist()
        raise Error(f"{member!r} cannot be in a pipeline.\n  Give numbers, texts, paths, lists and dictionaries.")

    return json.dumps(value, default=plain)


def _choice(what: str, value: str | None, choices: Sequence[str | None]) -> int:
    if value not in choices:
        raise Error(f"{value!r} is no {what}.\n  Give one of {', '.join(filter(None, choices))}.")
    return choices.index(value)


def _numbers(name: str, values: ArrayLike | None, dtype: DTypeLike, usual: Sequence[float]) -> object:
    """Fills in the axes that a grid of one or two dimensions leaves out."""
    if values is None:
        return None
    given = np.ravel(values)
    full = np.concatenate([given, usual[len(given) :]])
    if len(given) > len(usual) or not np.array_equal(full.astype(dtype), full):
        raise Error(f"The {name} {values!r} is wrong.\n  Give up to {len(usual)} numbers of type {np.dtype(dtype)}.")
    return np.ctypeslib.as_ctypes(full.astype(dtype))


def _extents(extent: ArrayLike, whole_extent: ArrayLike | None) -> tuple[object, object]:
    return _numbers("extent", extent, np.intc, [0] * 6), _numbers("whole extent", whole_extent, np.intc, [0] * 6)


def _native(name: str, values: ArrayLike) -> NDArray[np.generic]:
    array = np.asarray(values)
    if array.dtype == np.bool_:
        return array.view(np.uint8)
    if array.dtype.name not in _TYPES:
        raise Error(f'Array "{name}" is of type {array.dtype}.\n  Give integers, float32 or float64.')
    return array if array.dtype.isnative else array.astype(array.dtype.newbyteorder())


def _buffers(name: str, values: Values) -> list[NDArray[np.generic]]:
    """One array, or one for each component, all with the same strides."""
    buffers = [_native(name, part) for part in values] if isinstance(values, tuple) else [_native(name, values)]
    if len({(part.dtype, part.shape) for part in buffers}) != 1 or len(buffers) > _MAX_BUFFERS:
        raise Error(f'Array "{name}" has unlike components.\n  Give up to {_MAX_BUFFERS} of one type and shape.')
    if buffers[0].ndim > _MAX_RANK:
        raise Error(f'Array "{name}" has {buffers[0].ndim} axes.\n  Give up to {_MAX_RANK}.')
    if len({part.strides for part in buffers}) > 1:
        return [np.ascontiguousarray(part) for part in buffers]
    return buffers


def _layout(
    arrange: Callable[..., int], buffers: list[NDArray[np.generic]], components: int | None, axis: int | None
) -> _Array:
    """`arrange` is the library's call that tells from the shape, and from the grid, what each axis runs through."""
    first = buffers[0]
    if len(buffers) > 1:
        components, axis = 1, None
    given = _ShapedArray(
        type=_TYPES.index(first.dtype.name) + 1,
        components=components or 0,
        has_components=components is not None,
        axis=axis or 0,
        has_axis=axis is not None,
        is_numpy=True,
        rank=first.ndim,
        extents=first.shape[::-1],
        strides=first.strides[::-1],
        values=first.ctypes.data,
    )
    array = _Array()
    status = arrange(ctypes.byref(given), ctypes.byref(array))
    if status == _NEEDS_PACKING:
        return _layout(arrange, [np.ascontiguousarray(part) for part in buffers], components, axis)
    _check(status)
    if len(buffers) > 1:
        array.components = array.buffers = len(buffers)
        array.values = tuple(part.ctypes.data for part in buffers)
    array.owners = buffers
    return array


def _give_grid(
    begin: str, arguments: Sequence[object], parts: Mapping[str, Values | None], component_axis: int | None = None
) -> None:
    numbers = {part: _choice("part of a grid", part, _PARTS) for part, values in parts.items() if values is not None}
    buffers = {part: _buffers(part, values) for part, values in parts.items() if values is not None}
    _check(getattr(_library(), begin)(*arguments))
    for part, number in numbers.items():
        axis = component_axis if part in _TABLES and buffers[part][0].ndim > 1 else None
        arrange = functools.partial(_library().catalyze_arrange_part, number)
        _check(_library().catalyze_grid_array(number, _layout(arrange, buffers[part], None, axis)))


def initialize(
    communicator: Communicator | None = None,
    *,
    output_directory: FilePath | None = None,
    runtime: FilePath | None = None,
    overlap: bool = False,
    serial: bool = False,
    background_writing: bool = False,
    queue_megabytes: int = 0,
    time_limit: float = 0,
    max_overhead: float = 0,
    restarts: int | None = None,
    cost_report: bool = False,
) -> None:
    """Collective over `communicator`, or else over the world if MPI is initialized."""
    switches = bool(overlap), bool(serial), bool(background_writing)
    limits = time_limit, max_overhead, 0 if restarts is None else restarts or -1, bool(cost_report)
    options = ctypes.byref(_Options(_text(output_directory), _text(runtime), *switches, queue_megabytes, *limits))
    if communicator is None:
        _check(_library().catalyze_initialize(options))
    else:
        _check(_library().catalyze_initialize_on(communicator.py2f(), options))


def finalize() -> Status:
    """Collective. A failure of the runtime is returned, not raised."""
    return _check(_library().catalyze_finalize(), _OF_THE_RUNTIME)


def enable_live(file: FilePath | None = None, *, wait: float = 0) -> None:
    """Collective. Lets `catalyze live` watch, pause and change the run. Call it before any pipeline is added."""
    _check(_library().catalyze_enable_live(_text(file), ctypes.c_double(wait)))


def add_input(name: str) -> None:
    _check(_library().catalyze_add_input(_text(name)))


def add_pipeline(source: FilePath | Mapping[str, object], parameters: Mapping[str, object] | None = None) -> None:
    """Collective. Takes a pipeline file, a script, JSON text, or a pipeline as a dictionary."""
    text = _json(source) if isinstance(source, Mapping) else source
    _check(_library().catalyze_add_pipeline(_text(text), _text(_json(parameters or {}))))


def request(step: int, time: float, *, force: bool = False) -> bool:
    """Collective. Whether any output is due. None is once the runtime has ended, which `wait` then says."""
    due = ctypes.c_int()
    arguments = ctypes.c_int64(step), ctypes.c_double(time), int(force), ctypes.byref(due)
    status = _library().catalyze_request(*arguments)
    if status:
        _check(status, _OF_THE_RUNTIME)
    return bool(due.value)


def coprocess() -> Status:
    """Collective. A failed step, or a runtime that has ended, is returned and not raised."""
    return _check(_library().catalyze_coprocess(), _OF_THE_RUNTIME)


def wait() -> Status:
    return _check(_library().catalyze_wait(), _OF_THE_RUNTIME)


def checkpoint() -> Status:
    """Collective. Saves what the pipelines remember, for a run that starts at the next step. A failure is returned."""
    return _check(_library().catalyze_checkpoint(), _OF_THE_RUNTIME)


def overlaps() -> bool:
    return bool(_library().catalyze_overlaps())


class Steered:
    """A declared value. `value` is always the present one, and has the shape of the default."""

    def __init__(self, name: str, kind: int, shape: tuple[int, ...]) -> None:
        self.name = name
        self._type: type = (float, int, bool)[kind]
        self._shape = shape

    @property
    def value(self) -> float | list[float]:
        numbers = (ctypes.c_double * math.prod(self._shape))()
        _check(_library().catalyze_steered(_text(self.name), numbers, len(numbers)))
        value: float | list[float] = np.array(numbers, self._type).reshape(self._shape).tolist()
        return value


def declare(
    name: str,
    default: ArrayLike,
    *,
    min: float = -math.inf,
    max: float = math.inf,
    integer: bool = False,
    description: str | None = None,
) -> Steered:
    """Collective. Declares a number, a list of numbers or a bool that scripts and the Live page may change."""
    given = np.asarray(default)
    if given.dtype.kind not in "biuf":
        raise Error(f'"{name}" cannot be {default!r}.\n  Give a number, a list of numbers or a bool.')
    kind = _SWITCH if given.dtype == np.bool_ else _WHOLE_NUMBER if integer else _NUMBER
    numbers = (ctypes.c_double * given.size)(*given.ravel().tolist())
    limits = ctypes.c_double(min), ctypes.c_double(max)
    _check(_library().catalyze_declare(_text(name), kind, numbers, given.size, *limits, _text(description)))
    return Steered(name, kind, given.shape)


class Result(NamedTuple):
    """`values` has a row for each tuple. `step` and `time` say when they were measured."""

    values: NDArray[np.float64]
    step: int
    time: float


def result(name: str, array: str | None = None) -> Result | None:
    """An array of what a SteeringResult last handed back, or None until that has run."""
    found = _ResultArray()
    _check(_library().catalyze_result(_text(name), _text(array), ctypes.byref(found)))
    if found.count == 0:
        return None
    return Result(np.array(found.values[: found.count]).reshape(-1, found.components), found.step, found.time)


def zeros(shape: int | Sequence[int], dtype: DTypeLike = np.float64) -> NDArray[np.generic]:
    """An array that the runtime reads in place. Its memory is freed with its last view."""
    count = math.prod(np.atleast_1d(shape).tolist())
    size = count * np.dtype(dtype).itemsize
    memory = ctypes.c_void_p()
    _check(_library().catalyze_allocate(ctypes.c_size_t(size), ctypes.byref(memory)))
    owner = (ctypes.c_char * size).from_address(memory.value or 0)
    weakref.finalize(owner, _library().catalyze_free, memory).atexit = False
    return np.frombuffer(owner, dtype, count).reshape(shape)


def select_input(name: str) -> None:
    _check(_library().catalyze_select_input(_text(name)))


def needs_input() -> bool:
    return bool(_library().catalyze_needs_input())


def needs_field(name: str) -> bool:
    return bool(_library().catalyze_needs_field(_text(name)))


def needs_grid() -> bool:
    return bool(_library().catalyze_needs_grid())


@contextmanager
def block(number: int, name: str | None = None, *, level: int | None = None) -> Iterator[None]:
    """Opens a block of a composite grid, to give its grid or its fields. One of AMR has a level, and no name."""
    if level is None:
        _check(_library().catalyze_begin_block(int(number), _text(name)))
    else:
        _check(_library().catalyze_begin_amr_block(int(level), int(number)))
    try:
        yield
    finally:
        _check(_library().catalyze_end_block())


# Each grid takes its other arrays by the names of catalyze.h in lower case, such as `offsets` and `cell_ghosts`.
# `component_axis` is the axis that runs through a point's coordinates, and through a cell's points in a table of cells.


def image(
    extent: ArrayLike,
    whole_extent: ArrayLike | None = None,
    *,
    origin: ArrayLike | None = None,
    spacing: ArrayLike | None = None,
    direction: ArrayLike | None = None,
    **parts: Values,
) -> None:
    placing = (
        _numbers("origin", origin, np.double, [0] * 3),
        _numbers("spacing", spacing, np.double, [1] * 3),
        _numbers("direction", direction, np.double, np.eye(3).ravel().tolist()),
    )
    _give_grid("catalyze_image", (*_extents(extent, whole_extent), *placing), parts)


def rectilinear_grid(extent: ArrayLike, whole_extent: ArrayLike | None = None, *, x: Values, **parts: Values) -> None:
    _give_grid("catalyze_rectilinear_grid", _extents(extent, whole_extent), {"x": x, **parts})


def curvilinear_grid(
    extent: ArrayLike,
    whole_extent: ArrayLike | None = None,
    *,
    points: Values,
    component_axis: int | None = None,
    **parts: Values,
) -> None:
    _give_grid("catalyze_curvilinear_grid", _extents(extent, whole_extent), {"points": points, **parts}, component_axis)


def unstructured_grid(
    points: Values,
    types: int | ArrayLike,
    connectivity: ArrayLike,
    *,
    first_index: int = 0,
    component_axis: int | None = None,
    **parts: Values,
) -> None:
    """`types` is one `Cell` for all cells, or a number for each."""
    is_uniform = np.ndim(types) == 0
    given = {"points": points, "connectivity": connectivity, "types": None if is_uniform else types, **parts}
    cell_type = np.asarray(types).item() if is_uniform else 0
    _give_grid("catalyze_unstructured_grid", (cell_type, int(first_index)), given, component_axis)


def poly_data(points: Values, *, first_index: int = 0, component_axis: int | None = None, **parts: Values) -> None:
    _give_grid("catalyze_poly_data", (int(first_index),), {"points": points, **parts}, component_axis)


def table() -> None:
    _check(_library().catalyze_table())


def composite(kind: CompositeKind) -> None:
    _check(_library().catalyze_composite(_choice("kind of composite grid", kind, _COMPOSITES)))


def field(
    association: Association,
    name: str,
    values: Values,
    *,
    components: int | None = None,
    role: Role | None = None,
    component_axis: int | None = None,
) -> None:
    """A field has one component unless `components` or `component_axis` is given. Texts make a field of texts."""
    where = _choice("association", association, _ASSOCIATIONS)
    if not isinstance(values, tuple) and np.asarray(values).dtype.kind == "U":
        for text in np.ravel(values):
            _check(_library().catalyze_text_field(where, _text(name), _text(str(text))))
        return
    buffers = _buffers(name, values)
    if len(buffers) == 1 and components is not None and (components < 1 or buffers[0].size % components):
        raise Error(f'Array "{name}" has {buffers[0].size} values, which do not make tuples of {components}.')
    arrange = functools.partial(_library().catalyze_arrange_field, where, _text(name))
    array = _layout(arrange, buffers, components, component_axis)
    array.role = _choice("role", role, _ROLES)
    _check(_library().catalyze_field(where, _text(name), array))
