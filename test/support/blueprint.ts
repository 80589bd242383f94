// Meshes of Conduit's Blueprint as plain trees, in the form that test/mpi/native/programs/catalyst.py reads too.

/** A leaf. `every` spreads its values out in memory. */
export const leaf = (type, values, every = 1) => ({ $: type, values: Array.from(values), every });
export const doubles = (values) => leaf("float64", values);
export const ints = (values) => leaf("int32", values);
export const range = (length, value = (at) => at) => Array.from({ length }, (_, at) => value(at));

export const field = (association, values, topology = "mesh") => ({ association, topology, values });

const perAxis = (names, values) => Object.fromEntries(values.map((value, axis) => [names[axis], value]));

export function domain(coords, topology, rest = {}) {
  return { coordsets: { coords }, topologies: { mesh: { coordset: "coords", ...topology } }, ...rest };
}

/** A box of cells. Each function of `vertex` and `element` becomes a field, from a point or a cell's centre. */
export function uniform(cells, origin = [0, 0, 0], spacing = 1, { vertex = {}, element = {}, ...rest } = {}) {
  function sample(counts, shift, value) {
    const [nx, ny = 1, nz = 1] = counts;
    return range(nx * ny * nz, (at) => {
      const index = [at % nx, Math.floor(at / nx) % ny, Math.floor(at / nx / ny)];
      return value(...counts.map((_, axis) => origin[axis] + (index[axis] + shift) * spacing));
    });
  }
  const points = cells.map((count) => count + 1);
  const fields = [
    ...Object.entries(vertex).map(([name, value]) => [
      name,
      field("vertex", doubles(sample(points, 0, value))),
    ]),
    ...Object.entries(element).map(([name, value]) => [
      name,
      field("element", doubles(sample(cells, 0.5, value))),
    ]),
  ];
  const coords = {
    type: "uniform",
    dims: perAxis("ijk", points),
    origin: perAxis("xyz", origin.slice(0, cells.length)),
    spacing: perAxis(
      ["dx", "dy", "dz"],
      cells.map(() => spacing),
    ),
  };
  return domain(
    coords,
    { type: "uniform" },
    { ...rest, fields: { ...Object.fromEntries(fields), ...rest.fields } },
  );
}

export function explicit(points, type = "float64", every = 1) {
  const columns = range(points[0]?.length ?? 3, (axis) =>
    leaf(
      type,
      points.map((point) => point[axis]),
      every,
    ),
  );
  return { type: "explicit", values: perAxis("xyz", columns) };
}

export const unstructured = (points, elements, rest = {}, topology = {}) =>
  domain(explicit(points), { type: "unstructured", elements, ...topology }, rest);

/** The corners of a unit cube, in the order of a hexahedron. */
export const cube = (x = 0) =>
  range(8, (at) => [x + Number(at % 4 === 1 || at % 4 === 2), Number(at % 4 > 1), at >> 2]);

export const hexahedron = (x = 0, rest = {}) =>
  unstructured(cube(x), { shape: "hex", connectivity: ints(range(8)) }, rest);
