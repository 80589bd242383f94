"""Plays libcatalyst and a simulation: catalyst.py CONDUIT IMPLEMENTATION makes the calls that calls.json lists.

That file has a list of [call, tree] for each rank, or null for one that takes no part. In a tree, an array is
{"$": type, "values": [...], "every": stride}, or has an "address" in place of its values. Each rank writes what its
calls gave to report_RANK.json. Both libraries are loaded privately, as ctypes does by default.
"""

import ctypes as c
import json
import sys
from pathlib import Path

import numpy as np
from mpi4py import MPI

conduit = c.CDLL(sys.argv[1])
prefix = "conduit_" if sys.argv[1].endswith("external.so") else "catalyst_conduit_"
CALLS = ("initialize", "execute", "finalize", "about", "results")
lent = []


class Implementation(c.Structure):
    _fields_ = [("version", c.c_int), *((name, c.CFUNCTYPE(c.c_int, c.c_void_p)) for name in CALLS), ("external", c.c_uint64)]


def call(name, *arguments, result=c.c_void_p):
    function = getattr(conduit, prefix + name)
    function.restype = result
    return function(*(c.c_int64(each) if isinstance(each, int) else each for each in arguments))


def fill(node, value):
    if value == "$ranks":
        value = ranks.py2f()
    if isinstance(value, (int, float)):
        value = {"$": "int64" if isinstance(value, int) else "float64", "values": [value]}
    if isinstance(value, str):
        call("node_set_char8_str", node, value.encode())
    elif isinstance(value, list):
        for item in value:
            fill(call("node_append", node), item)
    elif "$" in value:
        every = value.get("every", 1)
        array = np.repeat(np.array(value["values"], value["$"]), every)
        lent.append(array)
        layout = len(value["values"]), 0, every * array.itemsize, array.itemsize, 0
        call(f"node_set_external_{value['$']}_ptr_detailed", node, value.get("address", array.ctypes.data), *layout)
    else:
        for key, item in value.items():
            fill(call("node_fetch", node, key.encode()), item)
    return node


def read(node):
    kind = call("datatype_id", node, result=c.c_int64)
    if kind < 3:
        children = [call("node_child", node, at) for at in range(call("node_number_of_children", node, result=c.c_int64))]
        return {call("node_name", child, result=c.c_char_p).decode(): read(child) for child in children}
    start, count = call("node_element_ptr", node, 0), call("datatype_number_of_elements", node, result=c.c_int64)
    if kind == 13:
        return c.string_at(start).decode()
    name, item = {5: ("int32", c.c_int32), 12: ("float64", c.c_double)}[kind]
    return {name: list((item * count).from_address(start))}


rank = MPI.COMM_WORLD.rank
own = json.loads(Path("calls.json").read_text())[rank]
ranks = MPI.COMM_WORLD.Split(MPI.UNDEFINED if own is None else 0, -rank)
if own is not None:
    implementation = Implementation.in_dll(c.CDLL(sys.argv[2]), "catalyst_api_impl")
    report = {"version": implementation.version, "external": implementation.external, "calls": []}
    for name, tree in own:
        node, about = fill(call("node_create"), tree), call("node_create")
        status = getattr(implementation, name)(node)
        implementation.about(about)
        message = read(about)["catalyze"]["error_message"] if status else ""
        report["calls"].append({"status": status, "message": message, "tree": read(node) if name in CALLS[3:] else None})
        # Nothing may read the simulation's arrays once a call has returned.
        while lent:
            lent.pop().fill(77)
    Path(f"report_{rank}.json").write_text(json.dumps(report))
