import { describe, expect, test } from "vitest";
import { Channel } from "../../../core/adaptors/catalyst/blueprint/channel.ts";
import { frameOf, placePieces } from "../../../core/adaptors/catalyst/blueprint/lattice.ts";
import { ConduitNode } from "../../../core/adaptors/catalyst/blueprint/node.ts";
import { dataArray, NUMERIC_TYPES } from "../../../core/data/array.ts";
import { checkGrid } from "../../../core/data/check.ts";
import { leavesOf } from "../../../core/data/composite.ts";
import { ExtractBlock, IntegrateVariables, image, rectilinearGrid } from "../../../core/index.ts";
import { singleProcess } from "../../../core/parallel/communicator.ts";
import {
  cube,
  domain,
  doubles,
  explicit,
  field,
  hexahedron,
  ints,
  leaf,
  range,
  uniform,
  unstructured,
} from "../../support/blueprint.ts";
import { seededRandom } from "../../support/geometry.ts";
import { cellList, pointList } from "../../support/grids.ts";
import { run, valuesOf } from "../../support/run.ts";

const TYPES = "Int8 Int16 Int32 Int64 UInt8 UInt16 UInt32 UInt64 Float32 Float64".split(" ");

/** Stands in for the library. `copied` gets the name of each array that is asked for. */
function nodeOf(tree, copied) {
  const leaves = [];
  function outline(value, name) {
    if (typeof value === "string") return { name, type: 13, text: value };
    if (typeof value === "number") return outline(doubles([value]), name);
    if (!value.$) {
      const isList = Array.isArray(value);
      const children = Object.entries(value).map(([key, child]) => outline(child, isList ? undefined : key));
      return { name, type: isList ? 2 : 1, children };
    }
    const { $, values, every } = value;
    const type = 3 + TYPES.findIndex((each) => each.toLowerCase() === $);
    const single = values.length === 1 && { value: values };
    return {
      name,
      id: leaves.push({ type, values }) - 1,
      type,
      count: values.length,
      stride: every,
      ...single,
    };
  }
  function copy(name, ids) {
    copied.push(name);
    const type = TYPES[leaves[ids[0]].type - 3];
    const values = leaves[ids[0]].values.flatMap((_, at) => ids.map((id) => leaves[id].values[at]));
    return dataArray(
      name,
      NUMERIC_TYPES[type].from(type.endsWith("Int64") ? values.map(BigInt) : values),
      ids.length,
    );
  }
  const sample = (ids) => `${ids.map((id) => leaves[id].values)}`;
  return new ConduitNode(outline(tree), { copy, sample }, "grid", "catalyst/channels");
}

function read(
  data,
  {
    type = "mesh",
    wants = () => true,
    copied = [],
    channel = new Channel("grid", false),
    renew,
    ...rest
  } = {},
) {
  const state = { step: 7, time: 0.5, wantsBlocks: false };
  const grid = channel.read(nodeOf({ type, data, ...rest }, copied), state, wants, singleProcess, renew);
  checkGrid(grid, true);
  return grid;
}

const sizeOf = (data, name = "Volume") =>
  valuesOf(run(IntegrateVariables("input"), { input: data }), name, "CELLS")[0];
const FACES = [
  [0, 3, 2, 1],
  [4, 5, 6, 7],
  [0, 1, 5, 4],
  [1, 2, 6, 5],
  [2, 3, 7, 6],
  [3, 0, 4, 7],
];
const polygons = (lists, shape = "polygonal") => ({
  shape,
  connectivity: ints(lists.flat()),
  sizes: ints(lists.map(({ length }) => length)),
});

describe("cells", () => {
  test.each([
    ["tet", [0, 1, 3, 4], "Volume", 1 / 6],
    ["pyramid", [0, 1, 2, 3, 4], "Volume", 1 / 3],
    ["wedge", [0, 3, 1, 4, 7, 5], "Volume", 1 / 2],
    ["hex", range(8), "Volume", 1],
    ["tri", [0, 1, 2], "Area", 1 / 2],
    ["quad", [0, 1, 2, 3], "Area", 1],
    ["line", [0, 6], "Length", Math.sqrt(3)],
  ])("a %s has its size, with indices of any type", (shape, ids, name, size) => {
    for (const type of TYPES) {
      const mesh = unstructured(cube(), { shape, connectivity: leaf(type.toLowerCase(), ids) });
      expect(sizeOf(read(mesh), name)).toBeCloseTo(size, 12);
    }
  });

  test("polygons are the same in whatever order, and with whatever gaps, they are stored", () => {
    const random = seededRandom(3);
    for (let round = 0; round < 20; round++) {
      const lists = range(6, () => range(3 + Math.floor(3 * random()), () => Math.floor(8 * random())));
      const [connectivity, offsets] = [[], []];
      for (const at of range(6).sort(() => random() - 0.5)) {
        connectivity.push(...range(Math.floor(3 * random())));
        offsets[at] = connectivity.length;
        connectivity.push(...lists[at]);
      }
      const elements = { ...polygons(lists), connectivity: ints(connectivity), offsets: ints(offsets) };
      expect(cellList(read(unstructured(cube(), elements)))).toEqual(
        cellList(read(unstructured(cube(), polygons(lists)))),
      );
    }
  });

  test("offsets alone give the sizes, with or without one for the end", () => {
    for (const offsets of [
      [0, 3],
      [0, 3, 7],
    ]) {
      const elements = {
        shape: "polygonal",
        connectivity: ints([0, 1, 2, 4, 5, 6, 7]),
        offsets: ints(offsets),
      };
      expect(sizeOf(read(unstructured(cube(), elements)), "Area")).toBeCloseTo(1.5, 12);
    }
  });

  test("the offsets of a fixed shape count, without sizes too", () => {
    const connectivity = ints([3, 4, 5, 6, 3, 0, 1, 2, 0]);
    const padded = read(unstructured(cube(), { shape: "tri", connectivity, offsets: ints([5, 1]) }));
    const packed = read(unstructured(cube(), { shape: "tri", connectivity: ints([0, 1, 2, 4, 5, 6]) }));
    expect(cellList(padded)).toEqual(cellList(packed));
  });

  test("a mix goes by the names of its map, and its polyhedra share a face", () => {
    const points = [...cube(), ...cube(1)];
    const next = (id) => ({ 0: 1, 3: 2, 4: 5, 7: 6 })[id] ?? id + 8;
    const faces = [...FACES, ...FACES.slice(0, 5).map((face) => face.map(next))];
    const elements = {
      ...polygons([range(6), [0, 1, 3, 4], [6, 7, 8, 9, 10, 3]], "mixed"),
      shape_map: { polyhedral: 1, tet: 2 },
      shapes: ints([1, 2, 1]),
    };
    const grid = read(unstructured(points, elements, {}, { subelements: polygons(faces) }));
    expect([[...grid.types], [...grid.cells.offsets]]).toEqual([
      [42, 10, 42],
      [0, 8, 12, 20],
    ]);
    expect(sizeOf(grid)).toBeCloseTo(2 + 1 / 6, 12);
  });
});

describe("points", () => {
  test("components may differ in type, stride and order, and an axis may be left out", () => {
    const values = { z: leaf("float32", [5, 6], 3), x: leaf("int64", [1, 2]) };
    expect(pointList(read(domain({ type: "explicit", values }, { type: "points" })))).toEqual([
      [1, 0, 5],
      [2, 0, 6],
    ]);
  });

  test("a spacing goes with the origin of its name, in whatever order they stand", () => {
    const coords = {
      type: "uniform",
      dims: { i: 2, j: 2 },
      origin: { z: 1, r: 2 },
      spacing: { dr: 5, dz: 3 },
    };
    expect(read(domain(coords, { type: "uniform" }))).toMatchObject({
      origin: [1, 2, 0],
      spacing: [3, 5, 1],
    });
  });

  test("an axisymmetric mesh lies in the plane", () => {
    const values = { z: doubles([0, 2]), r: doubles([0, 1, 3]) };
    expect(sizeOf(read(domain({ type: "rectilinear", values }, { type: "rectilinear" })), "Area")).toBe(6);
  });
});

describe("fields", () => {
  test("only those that are needed are copied, with the ghosts and the global ids", () => {
    const fields = Object.fromEntries(
      ["p", "q", "halo", "id"].map((name) => [name, field("element", ints([0, 3]))]),
    );
    const halo = { attribute_type: "Ghosts", values_to_replace: ints([3]), replacement_values: ints([32]) };
    const state = { metadata: { vtk_fields: { halo, id: { attribute_type: "GlobalIds" } } } };
    const copied = [];
    const grid = read(uniform([2, 1, 1], undefined, 1, { fields, state }), {
      wants: (name) => name === "p",
      copied,
    });
    expect(copied.filter((name) => name in fields)).toEqual(["p", "halo", "id"]);
    expect(grid.cellData.map(({ name, type, roles }) => [name, type, ...roles])).toEqual([
      ["p", "Int32"],
      ["vtkGhostType", "UInt8"],
      ["id", "Int32", "globalIds"],
    ]);
    expect(sizeOf(grid)).toBe(1);
  });

  test("a field may have more components than one copy joins, and the name of another", () => {
    const wide = {
      ...field(
        "element",
        range(12, (at) => doubles([at])),
      ),
      display_name: "p",
    };
    const grid = read(hexahedron(0, { fields: { p: field("vertex", doubles(range(8))), wide } }));
    expect([valuesOf(grid, "p"), valuesOf(grid, "p", "CELLS")]).toEqual([range(8), range(12)]);
  });

  test("field data holds the channel's own state, and that of the mesh", () => {
    const grid = read(hexahedron(0, { state: { fields: { note: "hello", dt: doubles([1, 2]) } } }), {
      state: { cycle: 6 },
    });
    expect(Object.fromEntries(grid.fieldData.map(({ name, buffers }) => [name, [...buffers[0]]]))).toEqual({
      time: [0.5],
      timestep: [6],
      cycle: [6],
      channel: ["grid"],
      note: ["hello"],
      dt: [1, 2],
    });
  });

  const material_map = { air: 4, ice: 9 };
  test.each([
    [
      "a full array for each material",
      { volume_fractions: { air: doubles([1, 0.25, 0]), ice: doubles([0, 0.75, 1]) } },
    ],
    [
      "sparse by material",
      {
        volume_fractions: { air: doubles([0.25, 1]), ice: doubles([0.75, 1]) },
        element_ids: { air: ints([1, 0]), ice: ints([1, 2]) },
      },
    ],
    [
      "picked by indices",
      {
        volume_fractions: {
          air: { values: doubles([0, 0.25, 1]), indices: ints([2, 1, 0]) },
          ice: { values: doubles([0, 0.75, 1]), indices: ints([0, 1, 2]) },
        },
      },
    ],
    [
      "sparse by element",
      {
        material_map,
        volume_fractions: doubles([1, 0.75, 0.25, 1]),
        material_ids: ints([9, 9, 4, 4]),
        sizes: ints([1, 2, 1]),
        offsets: ints([0, 1, 3]),
        indices: ints([3, 2, 1, 0]),
      },
    ],
    [
      "one buffer with element ids",
      {
        material_map,
        volume_fractions: doubles([1, 0.75, 0.25, 1]),
        material_ids: ints([9, 9, 4, 4]),
        element_ids: ints([2, 1, 1, 0]),
      },
    ],
  ])("a material set gives volume fractions: %s", (_, matset) => {
    const grid = read(
      uniform([3, 1, 1], undefined, 1, { matsets: { set: { topology: "mesh", ...matset } } }),
    );
    const fractions = ["air", "ice"].map((name) => valuesOf(grid, `volume_fraction_${name}`, "CELLS"));
    expect(fractions).toEqual([
      [1, 0.25, 0],
      [0, 0.75, 1],
    ]);
  });
});

describe("trees", () => {
  test("the assembly selects meshes, and one that it names twice counts once", () => {
    const assembly = { solid: { left: "a" }, all: ["a", "b", "elsewhere"] };
    const input = read({ a: hexahedron(), b: uniform([2, 1, 1]) }, { type: "multimesh", assembly });
    const volumeOf = (...selectors) => sizeOf(run(ExtractBlock("input", { selectors }), { input }));
    expect([
      sizeOf(input),
      volumeOf("/assembly/solid"),
      volumeOf("//all", "//left"),
      volumeOf("/Root/b"),
    ]).toEqual([3, 1, 3, 2].map((volume) => expect.closeTo(volume, 12)));
  });

  test("each topology is a block with its own fields", () => {
    const mesh = hexahedron(0, { fields: { load: field("element", doubles([5]), "lid") } });
    mesh.topologies.lid = {
      type: "unstructured",
      coordset: "coords",
      elements: { shape: "quad", connectivity: ints([4, 5, 6, 7]) },
    };
    expect(read(mesh).blocks.map(({ name, data }) => [name, data.cellData.length])).toEqual([
      ["mesh", 0],
      ["lid", 1],
    ]);
  });

  test("the cells that a nestset says are refined count once", () => {
    const windows = { w: { domain_type: "child", origin: { i: 1, j: 0 }, dims: { i: 2, j: 1 } } };
    const coarse = uniform([3, 2], [0, 0], 1, {
      nestsets: { nest: { association: "element", topology: "mesh", windows } },
    });
    const tree = read([coarse, uniform([4, 2], [1, 0], 0.5)]);
    expect(valuesOf(leavesOf(tree)[0], "vtkGhostType", "CELLS")).toEqual([0, 8, 8, 0, 0, 0]);
    expect(sizeOf(tree, "Area")).toBe(6);
  });

  test("pieces cut from a grid get back their extents in it, and pieces off its lattice stay as they are", () => {
    const random = seededRandom(5);
    for (let round = 0; round < 30; round++) {
      const [start, step, cut] = [100 * random() - 50, 0.01 + random(), 1 + Math.floor(8 * random())];
      const planes = range(11, (at) => start + step * at ** 1.5);
      const spans = [
        [cut, 10],
        [0, cut],
      ];
      const images = spans.map(([low, high]) =>
        image({ dimensions: [high - low + 1, 3], origin: [start + low * step], spacing: [step] }),
      );
      const lattices = spans.map(([low, high]) =>
        rectilinearGrid({ x: planes.slice(low, high + 1), y: [0, 1, 4] }),
      );
      for (const pieces of [images, lattices]) {
        expect(placePieces(pieces.map(frameOf))).toMatchObject(
          spans.map((span) => ({ extent: [...span, 0, 2, 0, 0], wholeExtent: [0, 10, 0, 2, 0, 0] })),
        );
      }
      const moved = { ...images[0], origin: [images[0].origin[0] + 0.3 * step, 0, 0] };
      expect(placePieces([moved, images[1]].map(frameOf))).toEqual([{}, {}]);
    }
  });

  test("pieces that leave a gap get no whole extent, which would hide their sides", () => {
    const [first, second] = leavesOf(read([uniform([1, 1, 1]), uniform([1, 1, 1], [3, 0, 0])]));
    expect([first.wholeExtent, second.extent]).toEqual([undefined, [3, 4, 0, 1, 0, 1]]);
  });

  test("sheets above one another are no solid, and blocks that each count from 0 are no grid", () => {
    const sheets = [0, 2].map((z) => image({ dimensions: [3, 3], origin: [0, 0, z] }));
    expect(placePieces(sheets.map(frameOf))).toEqual([{}, {}]);
    const blocks = [
      [0, 2, 0, 1, 0, 0],
      [0, 1, 0, 2, 0, 0],
    ].map((extent) => ({ kind: "curvilinear", extent, owned: extent }));
    expect(placePieces(blocks).map(({ wholeExtent }) => wholeExtent)).toEqual([undefined, undefined]);
  });

  const amr = (origin, spacing, level = 1, cells = [3, 3]) =>
    read(
      [
        uniform([4, 4], [-1, 0.1], 0.3, { state: { level: 0 } }),
        uniform(cells, origin, spacing, { state: { level } }),
      ],
      { type: "amrmesh" },
    );

  test("AMR in the plane, with a ratio of 3 and rounded origins, counts each place once", () => {
    expect(sizeOf(amr([Math.fround(-0.7), Math.fround(0.7)], 0.1), "Area")).toBeCloseTo(1.44, 12);
  });

  test.each([
    [[-0.75, 0.1], 0.1, 1, "has a domain of level 1 at [-0.75,0.1,0], between the planes of that level"],
    [[-1, 0.1], 0.2, 1, "has the spacing [0.2,0.2,1] on level 1, and [0.3,0.3,1] on level 0"],
    [[-1, 0.1], 9, 1, "has the spacing [9,9,1] on level 1"],
    [[-1, 0.1], 0.1, 2, "has domains of level 2, but none of level 1"],
  ])("AMR whose covered cells cannot be told is refused (%#)", (origin, spacing, level, reason) => {
    expect(() => amr(origin, spacing, level)).toThrow(`catalyst/channels/grid ${reason}`);
  });

  test("a static grid is copied once, and again when its size changes", () => {
    const [channel, copied, renewals] = [new Channel("grid", true), [], []];
    const particles = (count) => domain(explicit(range(count, (at) => [at, 0, 0])), { type: "points" });
    const grids = [3, 3, 4].map((count) =>
      read(particles(count), { channel, copied, renew: () => renewals.push(count) }),
    );
    expect([copied, renewals, grids.map(({ points }) => points.tuples)]).toEqual([
      ["Points", "Points"],
      [3, 4],
      [3, 3, 4],
    ]);
  });
});

test.each([
  ["topologies/mesh/elements/connectivity", undefined, "is missing"],
  ["topologies/mesh/elements/connectivity", ints(range(7)), "has 7 values"],
  [
    "topologies/mesh/elements/connectivity",
    ints(range(8, (at) => at + 1)),
    "holds 8 at 7, but there are 8 points",
  ],
  [
    "topologies/mesh/elements/connectivity",
    leaf(
      "int64",
      range(8, () => 2 ** 32),
    ),
    "holds 4294967296 at 0",
  ],
  ["topologies/mesh/elements/connectivity", doubles(range(8, () => 0.5)), "holds 0.5 at 0"],
  ["topologies/mesh/elements/sizes", ints([9]), "takes item 0 from 0 to 9"],
  ["topologies/mesh/elements/sizes", ints([4, 4]), "gives element 0 a size of 4"],
  ["topologies/mesh/elements/indices", ints(range(8)), "is not read"],
  ["topologies/mesh/elements/shape", "hexa", 'is "hexa".\n  Did you mean "hex"?'],
  ["topologies/mesh/coordset", "xyz", 'is "xyz"'],
  ["topologies/mesh/type", 3, "is not a string"],
  ["coordsets/coords/values/y", doubles([0]), 'has 1 values, but "x" has 8'],
  ["coordsets/coords/values/y", "0 1", "is not an array of numbers"],
  ["fields/p/values", doubles([1, 2]), "has 2 values, not 1"],
  ["fields/p/association", "cell", 'is "cell"'],
  ["fields/p/topology", "other", 'is "other"'],
])("a fault in %s is named by its path (%#)", (path, value, reason) => {
  const mesh = hexahedron(0, { fields: { p: field("element", doubles([1])) } });
  const names = path.split("/");
  const parent = names.slice(0, -1).reduce((node, name) => node[name], mesh);
  if (value === undefined) delete parent[names.at(-1)];
  else parent[names.at(-1)] = value;
  expect(() => read({ part: mesh }, { wants: () => false })).toThrow(
    `catalyst/channels/grid/data/part/${path} ${reason}`,
  );
});

test.each(["ioss", "fides"])("a channel of type %s is refused", (type) => {
  expect(() => read({}, { type })).toThrow(
    `catalyst/channels/grid/type is "${type}", which only ParaView's own readers take`,
  );
});
