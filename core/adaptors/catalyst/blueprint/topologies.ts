// A topology and its coordset, as a dataset without fields.
import { componentOf, type DataArray, dataArray, isFloat, withValues } from "../../../data/array.ts";
import { perAxis, pointCount } from "../../../data/counts.ts";
import type { Dataset, Image, RectilinearGrid } from "../../../data/dataset.ts";
import { EMPTY_UNSTRUCTURED } from "../../../data/empty.ts";
import { curvilinearGrid, image, rectilinearGrid } from "../../../data/grids.ts";
import { classOf, heap } from "../../../data/memory.ts";
import { unstructuredGrid } from "../../../data/meshes.ts";
import { pointsOf } from "../../../data/points.ts";
import { floats } from "../../../data/values.ts";
import { readCells } from "./elements.ts";
import type { ConduitNode } from "./node.ts";

const LOGICAL = ["i", "j", "k"];

/** The children for x, y and z. Other names, such as the z and r of an axisymmetric mesh, count in their order. */
function axesOf(node: ConduitNode | undefined, prefix = ""): (ConduitNode | undefined)[] {
  if (!node) return [];
  const { children } = node;
  if (children.length < 1 || children.length > 3)
    node.refuse("is not made of one to three axes", "Give x, y and z");
  const angle = children.find(({ name }) => /^d?(theta|phi)$/.test(name));
  angle?.refuse("is an angle", "Give the points in x, y and z");
  const names = [..."xyz"].map((axis) => prefix + axis);
  return children.every(({ name }) => names.includes(name))
    ? names.map((name) => node.child(name))
    : children;
}

function dimensionsOf(dims: ConduitNode): (number | undefined)[] {
  dims.get("i");
  return LOGICAL.map((name) => dims.child(name)?.integer(0));
}

const asFloats = (array: DataArray): DataArray =>
  isFloat(array) ? array : withValues(array, floats(array, heap));

function readUniform(coordset: ConduitNode): Image {
  const dimensions = dimensionsOf(coordset.get("dims")).map((points) => points ?? 1);
  const axes = axesOf(coordset.child("origin"));
  const origin = axes.map((axis) => axis?.number() ?? 0);
  // The origin may list z and r in another order than the spacing does.
  const steps = axesOf(coordset.child("spacing"), "d").map(
    (step, axis) => coordset.find(`spacing/d${axes[axis]?.name}`) ?? step,
  );
  const spacing = perAxis((axis) => {
    const step = steps[axis]?.number() ?? 1;
    if (step === 0 && dimensions[axis] > 1)
      steps[axis]?.refuse("is 0", "Give the distance between two points");
    return step || 1;
  });
  return image({ dimensions, origin, spacing });
}

function readRectilinear(coordset: ConduitNode): RectilinearGrid {
  const [x = [0], y, z] = axesOf(coordset.get("values")).map((axis) => axis?.numbers());
  return rectilinearGrid({ x, y, z });
}

function readExplicit(coordset: ConduitNode): DataArray {
  const values = coordset.get("values");
  const axes = axesOf(values);
  if (values.tuples === 0) return EMPTY_UNSTRUCTURED.points;
  const given = axes.filter((axis) => axis !== undefined);
  const points = asFloats(values.array("Points", given));
  if (given.length === 3) return points;
  const columns = given.map((_, at) => floats(componentOf(points, at), heap));
  const zeros = new (classOf(columns[0]))(points.tuples);
  const buffers = perAxis((axis) => given.indexOf(axes[axis] as ConduitNode)).map(
    (at) => columns[at] ?? zeros,
  );
  return { ...points, components: 3, stride: 1, buffers };
}

const kindOf = (coordset: ConduitNode) => coordset.get("type").choice(["uniform", "rectilinear", "explicit"]);

function readLattice(coordset: ConduitNode): Image | RectilinearGrid {
  const kind = coordset.get("type").choice(["uniform", "rectilinear"]);
  const grid = kind === "uniform" ? readUniform(coordset) : readRectilinear(coordset);
  if (pointCount(grid) >= 2 ** 31) coordset.refuse("has 2^31 points or more", "Split it into domains");
  return grid;
}

export function readPoints(coordset: ConduitNode): DataArray {
  if (kindOf(coordset) === "explicit") return readExplicit(coordset);
  return dataArray("Points", pointsOf(readLattice(coordset), heap), 3);
}

/** Its extent starts where `elements/origin` says, which is how such pieces find their neighbours. */
function readStructured(topology: ConduitNode, points: DataArray): Dataset {
  const elements = topology.get("elements");
  const dims = elements.get("dims");
  (dims.child("offsets") ?? dims.child("strides"))?.refuse(
    "makes the topology strided, which is not read",
    "Give all its points, and mark the padding as ghosts",
  );
  const extent = dimensionsOf(dims).flatMap((cells, axis) => {
    const name = `origin/${LOGICAL[axis]}`;
    const first = (elements.find(`${name}0`) ?? elements.find(name))?.integer() ?? 0;
    return [first, first + (points.tuples > 0 ? (cells ?? 0) : -1)];
  });
  const grid = curvilinearGrid({ extent, points });
  if (pointCount(grid) === points.tuples) return grid;
  return dims.refuse(
    `takes ${pointCount(grid)} points, but the coordset has ${points.tuples}`,
    "Count elements here, which are one fewer than the points along each axis",
  );
}

export function readTopology(topology: ConduitNode, coordsets: ConduitNode): Dataset {
  const type = topology
    .get("type")
    .choice(["points", "uniform", "rectilinear", "structured", "unstructured"]);
  const coordset = topology.get("coordset").lookUpIn(coordsets);
  if (type === "uniform" || type === "rectilinear") return readLattice(coordset);
  const points = readPoints(coordset);
  if (type === "structured") return readStructured(topology, points);
  if (type === "unstructured")
    return { ...EMPTY_UNSTRUCTURED, points, ...readCells(topology, points.tuples) };
  const connectivity = new Int32Array(points.tuples).map((_, at) => at);
  return unstructuredGrid({ points, types: "vertex", connectivity });
}
