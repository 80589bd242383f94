import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { leavesOf } from "../../../core/data/composite.ts";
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
import { arraysOf, built, PYTHON, saving, simulate, source } from "./run.ts";

/** `callsOf` gives a rank's calls between initialize and finalize, or null. */
function play(ranks, start, callsOf, { files, env, conduit = "built-in", name = "catalyze" } = {}) {
  const calls = range(ranks, (rank) => {
    const own = callsOf(rank);
    return own && [["initialize", start], ...own, ["finalize", {}]];
  });
  const libraries = [built(`conduit-${conduit}.so`), built(`installed/lib/libcatalyst-${name}.so`)];
  const job = simulate([PYTHON, source("catalyst.py"), ...libraries], {
    ranks,
    env,
    files: { ...files, "calls.json": calls },
  });
  const reports = calls.flatMap((own, rank) => (own ? JSON.parse(job.text(`report_${rank}.json`)) : []));
  const statuses = reports.map((report) => report.calls.map(({ status }) => status));
  for (const ofRank of statuses) expect(ofRank).toEqual(statuses[0]);
  return { ...job, reports, statuses: statuses[0], files: readdirSync(job.cwd) };
}

const running = (pipeline, ranks, callsOf, start = {}, options = {}) =>
  play(ranks, { "catalyst/scripts/main": "pipeline.json", ...start }, callsOf, {
    ...options,
    files: { "pipeline.json": pipeline },
  });
const step = (timestep, channels, state = {}) => [
  "execute",
  { catalyst: { state: { timestep, time: timestep / 2, ...state }, channels } },
];
const mesh = (data, type = "mesh") => ({ type, data });

/** For each input, its integrals over time in INPUT.csv, and its data. */
function measuring(...inputs) {
  const sums = inputs.flatMap((input) => [
    [`sum ${input}`, { type: "IntegrateVariables", input }],
    [
      `log ${input}`,
      {
        type: "CSVWriter",
        input: `sum ${input}`,
        fileName: `${input}_%t.csv`,
        fieldAssociation: "Cell Data",
      },
    ],
  ]);
  return { nodes: { ...saving(...inputs).nodes, ...Object.fromEntries(sums) } };
}

test.each([
  ["built-in", "paraview", 1, 0],
  ["external", "catalyze", 2, 1],
  ["wrapped", "catalyze", 2, 1],
])(
  "with a private %s Conduit, under the name %s, it has the version that libcatalyst takes",
  (conduit, name, version, external) => {
    const velocity = {
      u: leaf("float32", range(8), 3),
      v: leaf(
        "float32",
        range(8, (at) => -at),
        3,
      ),
    };
    const mixed = { a: leaf("int16", [4], 2), b: doubles([0.5]) };
    const data = hexahedron(0, {
      fields: { velocity: field("vertex", velocity), mixed: field("element", mixed) },
    });
    const job = running(
      saving("grid"),
      1,
      () => [step(3, { grid: mesh(data) }), ["about", {}]],
      {},
      { conduit, name },
    );
    expect([job.stderr, job.statuses]).toEqual(["", [0, 0, 0, 0]]);
    expect(job.reports[0]).toMatchObject({ version, external });
    expect(job.reports[0].calls[2].tree.catalyst.implementation).toBe("catalyze");
    const { pointData, cellData } = job.read("grid_3.vtu");
    expect(arraysOf([...pointData, ...cellData])).toEqual({
      velocity: range(8).flatMap((at) => [at, 0 - at]),
      mixed: [4, 0.5],
    });
  },
);

test("a Conduit that the simulation links for itself does not make the built-in one external", () => {
  const env = { LD_PRELOAD: built("conduit-external.so") };
  expect(play(1, {}, () => [], { env }).reports[0]).toMatchObject({ version: 1, external: 0 });
});

test("structured blocks that each count from 0 are not taken for neighbours, nor written as one grid", () => {
  function block(nx, ny, x) {
    const points = range((nx + 1) * (ny + 1), (at) => [x + (at % (nx + 1)), Math.floor(at / (nx + 1))]);
    const fields = { f: field("vertex", doubles(points.map(([x, y]) => (x < 5 ? x : 3 * y)))) };
    return domain(explicit(points), { type: "structured", elements: { dims: { i: nx, j: ny } } }, { fields });
  }
  const pipeline = {
    nodes: {
      slope: { type: "Gradient", input: "grid", scalarArray: "f" },
      save: { type: "XMLWriter", input: "slope", fileName: "slope" },
    },
  };
  const job = running(pipeline, 2, (rank) => [
    step(0, { grid: mesh(rank ? block(1, 2, 10) : block(2, 1, 0)) }),
  ]);
  expect(job.stderr).toMatch(/as if it had no neighbours/);
  const slopes = leavesOf(job.read("slope.vtm")).map(({ pointData }) => arraysOf(pointData).Gradient);
  expect(slopes).toEqual(
    [
      [1, 0, 0],
      [0, 3, 0],
    ].map((slope) => range(18, (at) => expect.closeTo(slope[at % 3], 9))),
  );
});

test("a time that is none on one rank is told on all", () => {
  const job = running(saving("grid"), 2, (rank) =>
    range(2, (at) => step(at, { grid: mesh(hexahedron(rank)) }, rank > at ? { time: "late" } : {})),
  );
  expect(job.statuses).toEqual([0, 100, 0, 0]);
  expect(job.stderr).toMatch(/catalyst.state.time is not a time. \(on rank 1\)/);
});

test("uniform pieces on a sub-communicator become one grid, whose gradient has no seam, while ranks hold nothing", () => {
  const pipeline = {
    nodes: {
      slope: { type: "Gradient", input: "grid", scalarArray: "f" },
      save: { type: "XMLWriter", input: "slope", fileName: "slope" },
    },
  };
  const piece = (x) => ({ grid: mesh(uniform([3, 2, 2], [x, 1, 1], 0.5, { vertex: { f: (x) => x * x } })) });
  const channels = [piece(-1), null, {}, piece(0.5), { grid: mesh({}) }];
  const job = running(pipeline, 5, (rank) => channels[rank] && [step(0, channels[rank])], {
    "catalyst/mpi_comm": "$ranks",
  });
  expect([job.stderr, job.statuses]).toEqual(["", [0, 0, 0]]);
  const { origin, extent, pointData } = job.read("slope.pvti");
  expect([origin, extent]).toEqual([
    [-1, 1, 1],
    [0, 6, 0, 2, 0, 2],
  ]);
  // Central differences are exact for a parabola, also at x = 0.5, where the pieces meet.
  expect(range(5, (at) => arraysOf(pointData).Gradient[3 * (at + 1)])).toEqual([-1, 0, 1, 2, 3]);
});

describe("the forms that real codes send, on three ranks", () => {
  /** A patch of AMReX, with one layer of ghost cells that hold nonsense. */
  function patch(level, cells, origin, windows) {
    const spacing = 2 ** -level;
    const isGhost = (...centre) =>
      centre.some((x, axis) => x < origin[axis] || x > origin[axis] + cells[axis] * spacing);
    const element = {
      ascent_ghosts: (...centre) => Number(isGhost(...centre)),
      rho: (...centre) => (isGhost(...centre) ? 1e9 : centre[0]),
    };
    const nestsets = windows && { nest: { association: "element", topology: "mesh", windows } };
    return uniform(
      cells.map((count) => count + 2),
      origin.map((x) => x - spacing),
      spacing,
      { element, nestsets, state: { level } },
    );
  }
  const window = (i) => ({
    w: { domain_type: "child", origin: { i, j: 1, k: 1 }, dims: { i: 1, j: 1, k: 1 } },
  });
  const patches = [
    {
      domain_000002: patch(1, [4, 2, 2], [1, 0, 0]),
      domain_000000: patch(0, [2, 2, 2], [0, 0, 0], window(2)),
    },
    {},
    { domain_000001: patch(0, [2, 2, 2], [2, 0, 0], window(1)) },
  ];

  test("WarpX: levels with ghosts count each place once, as AMR and as a multimesh, beside particles that some ranks lack", () => {
    const particles = (count) =>
      domain(
        explicit(
          range(count, (at) => [at, 1, 1]),
          count ? "float64" : "int32",
          5,
        ),
        { type: "unstructured", elements: { shape: "point", connectivity: ints(range(count)) } },
        {
          fields: {
            id: field(
              "element",
              leaf(
                "uint64",
                range(count, (at) => 2 ** 40 + at),
              ),
            ),
          },
        },
      );
    const pipeline = { nodes: { ...measuring("amr", "blocks").nodes, ...saving("particles").nodes } };
    const job = running(pipeline, 3, (rank) => [
      step(0, {
        amr: mesh(patches[rank], "amrmesh"),
        blocks: mesh(patches[rank], "multimesh"),
        particles: mesh(
          rank === 2 ? { domain_000000: particles(2) } : { domain_x000000: particles(0) },
          "multimesh",
        ),
      }),
    ]);
    expect([job.stderr, job.statuses]).toEqual(["", [0, 0, 0]]);
    for (const name of ["amr", "blocks"])
      expect(job.rows(`${name}_0.csv`)[0]).toMatchObject({ Volume: 16, rho: 32 });
    expect(job.read("amr_0.vthb").blocks.map(({ level, box }) => [level, ...box])).toEqual([
      [0, 0, 1, 0, 1, 0, 1],
      [0, 2, 3, 0, 1, 0, 1],
      [1, 2, 5, 0, 1, 0, 1],
    ]);
    expect(leavesOf(job.read("particles_0.vtm")).map(({ cellData }) => arraysOf(cellData).id)).toEqual([
      [2n ** 40n, 2n ** 40n + 1n],
    ]);
  });

  test("PyFR: a domain for each type of element, with pyramids cut into a mix", () => {
    const elements = {
      shape: "mixed",
      shape_map: { pyramid: 14, tet: 10 },
      shapes: leaf("uint8", [14, 10]),
      sizes: leaf("int64", [5, 4]),
      offsets: leaf("int64", [0, 5]),
      connectivity: leaf("int64", [0, 1, 2, 3, 4, 1, 2, 4, 5]),
    };
    const rest = (domain_id) => ({
      state: { domain_id },
      fields: {
        Density: {
          ...field(
            "vertex",
            leaf(
              "float32",
              range(8, () => 2),
            ),
          ),
          volume_dependent: 0,
        },
      },
    });
    const domains = [
      { domain_0: hexahedron(0, rest(0)), domain_1: unstructured(cube(1), elements, rest(1)) },
      { domain_2: hexahedron(2, rest(2)) },
      {},
    ];
    const job = running(
      measuring("mesh"),
      3,
      (rank) => [step(0, { mesh: mesh(domains[rank], "multimesh") })],
      { "catalyst/mpi_comm": "$ranks" },
    );
    expect([job.stderr, job.statuses]).toEqual(["", [0, 0, 0]]);
    expect(job.rows("mesh_0.csv")[0].Volume).toBeCloseTo(2.5, 12);
    expect(
      job
        .read("mesh_0.vtm")
        .blocks.map(({ name }) => name)
        .sort(),
    ).toEqual(["domain_0", "domain_1", "domain_2"]);
  });

  test("IPPL: a channel for each field, with a mask for its halo, and the step as a cycle", () => {
    const part = (rank) => {
      const isGhost = (x, y, z) =>
        x < 2 * rank || x > 2 * rank + 2 || Math.min(y, z) < 0 || Math.max(y, z) > 1;
      const data = uniform([4, 3, 3], [2 * rank - 1, -1, -1], 1, {
        element: { density: (x) => x, vtkGhostType: (...centre) => Number(isGhost(...centre)) },
      });
      data.topologies.mesh.origin = data.coordsets.coords.origin;
      return data;
    };
    const job = running(measuring("ippl"), 3, (rank) => [
      [
        "execute",
        {
          catalyst: { state: { cycle: 4, time: 0.1, domain_id: rank }, channels: { ippl: mesh(part(rank)) } },
        },
      ],
    ]);
    expect([job.stderr, job.statuses]).toEqual(["", [0, 0, 0]]);
    expect(job.rows("ippl_4.csv")[0]).toMatchObject({ Volume: 6, density: 18 });
    expect(job.files).toContain("ippl_4.pvti");
  });
});

test("a fault on one rank is told on all, spares the other channel, and leaves the next step working", () => {
  const broken = unstructured(cube(), { shape: "hex", connectivity: ints(range(8, (at) => at + 1)) });
  const unreadable = hexahedron(0, {
    fields: { p: field("vertex", { ...doubles(range(8)), address: 4096 }) },
  });
  const job = running(saving("grid", "other"), 2, (rank) =>
    [broken, unreadable, hexahedron(1)].map((data, at) =>
      step(at, { grid: mesh(rank ? data : hexahedron()), other: mesh(hexahedron(rank)) }),
    ),
  );
  expect(job.statuses).toEqual([0, 100, 100, 0, 0]);
  for (const { calls } of job.reports) {
    expect(calls[1].message).toMatch(
      /^catalyst\/channels\/grid\/data\/topologies\/mesh\/elements\/connectivity holds 8 at 7.*\(on rank 1\)\n/,
    );
    expect(calls[2].message).toMatch(/fields\/p\/values is not in memory that the host can read/);
  }
  expect(job.stderr.match(/holds 8 at 7.*/g)).toEqual(["holds 8 at 7, but there are 8 points. (on rank 1)"]);
  expect(job.files.filter((name) => name.endsWith(".pvtu"))).toEqual([
    "grid_2.pvtu",
    "other_0.pvtu",
    "other_1.pvtu",
    "other_2.pvtu",
  ]);
});

test("what no due output needs is never read", () => {
  const unreadable = (length) => ({ ...doubles(range(length)), address: 4096 });
  const pipeline = {
    nodes: {
      kept: { type: "PassArrays", input: "grid", pointDataArrays: [], cellDataArrays: ["p"] },
      save: { type: "XMLWriter", input: "kept", fileName: "grid_%t", timeInterval: 1 },
    },
  };
  function channelsAt(number) {
    const data = hexahedron(0, {
      fields: { p: field("element", doubles([number])), q: field("vertex", unreadable(8)) },
    });
    return { grid: mesh(number % 2 ? "no mesh" : data), unread: mesh({}, "ioss") };
  }
  const job = running(pipeline, 1, () => range(5, (number) => step(number, channelsAt(number))));
  expect([job.stderr, job.statuses]).toEqual(["", range(7, () => 0)]);
  expect(job.files.filter((name) => name.endsWith(".vtu"))).toEqual([
    "grid_0.vtu",
    "grid_2.vtu",
    "grid_4.vtu",
  ]);
  const { points, cellData } = job.read("grid_4.vtu");
  expect(arraysOf([points, ...cellData])).toEqual({ Points: cube().flat(), p: [4] });
});

test("a static grid is kept, but read again when it moves on one rank", () => {
  const line = (shift, second = 1) =>
    domain(
      explicit(
        range(1000, (at) => [shift + (at === 1 ? second : at), 0, 0]),
        "float32",
        2,
      ),
      { type: "points" },
    );
  // The second of so many points is in no sample, so its change shows that nothing was copied.
  const lines = [line(0), line(0, 7), line(0.5)];
  const job = running(
    saving("grid"),
    2,
    (rank) => range(3, (at) => step(at, { grid: mesh(lines[rank * at]) })),
    {},
    { env: { CATALYZE_STATIC_CHANNELS: "grid" } },
  );
  expect([job.stderr, job.statuses]).toEqual(["", range(5, () => 0)]);
  const second = (at) => arraysOf([job.read(`grid_${at}.pvtu`).points]).Points[3 * 1001];
  expect(range(3, second)).toEqual([1, 1, 1.5]);
});

test("a pipeline that a step brings again with another file keeps its first, and says so", () => {
  const bringing = (filename) => ({ pipelines: [{ name: "dump", type: "io", filename, channel: "grid" }] });
  const job = play(1, {}, () =>
    ["a.vtu", "a.vtu", "b.vtu", "c.vtu"].map((file, at) =>
      step(at, { grid: mesh(hexahedron()) }, bringing(file)),
    ),
  );
  expect(job.stderr.match(/"dump" another filename/g)).toHaveLength(1);
  expect(job.files.filter((name) => name.endsWith(".vtu"))).toEqual(["a.vtu"]);
});

test("scripts get their arguments, and a step chooses among pipelines and brings new ones", () => {
  const files = {
    "log.mjs":
      "export const coProcess = ({ step, userData }, { parameters }) => console.log(step, parameters.args.join(), userData.join());",
    "named.json": {
      parameters: { stem: "none", every: 1 },
      nodes: { save: { type: "XMLWriter", input: "grid", fileName: `\${stem}_%t`, frequency: `\${every}` } },
    },
  };
  const catalyst = {
    scripts: {
      log: { filename: "log.mjs", args: ["a", "b"] },
      named: { filename: "named.json", args: ["--stem=007", "every=2", "--channel-name=grid"] },
      lost: "lost.json",
    },
    pipelines: { dump: { type: "io", filename: "dump-%04ts.vtpd", channel: "grid" } },
  };
  const grid = { grid: mesh(hexahedron()) };
  const late = { name: "late", type: "io", filename: "late_%ts.vtk", channel: "grid" };
  const job = play(
    1,
    { catalyst },
    () => [
      step(0, grid, { parameters: ["x=1"], multiblock: 1 }),
      step(1, grid, { pipelines: ["dump"] }),
      step(2, grid, { pipelines: [] }),
      step(3, grid, { pipelines: [late, "log"] }),
      step(4, grid, { pipelines: [late, "named"] }),
    ],
    { files },
  );
  expect([job.statuses, job.stdout]).toEqual([[100, 0, 0, 0, 0, 0, 0], "0 a,b x=1\n3 a,b \n"]);
  expect(job.stderr).toMatch(/^catalyze: lost.json {2}Cannot read/);
  expect(job.files.filter((name) => /\.vt.$/.test(name))).toEqual([
    "007_0.vtm",
    "007_4.vtu",
    "dump-0000.vtm",
    "dump-0001.vtu",
    "late_3.vtk",
    "late_4.vtk",
  ]);
});

test("a runtime that dies costs the outputs, and the simulation finalizes", () => {
  const files = {
    "die.mjs": "export const coProcess = ({ step }, { rank }) => step + rank === 2 && process.exit(9);",
  };
  const job = play(
    2,
    { "catalyst/scripts/die": "die.mjs" },
    (rank) => range(3, (at) => step(at, { grid: mesh(hexahedron(rank)) })),
    { files, env: { CATALYZE_RESTARTS: "0" } },
  );
  expect(job.statuses).toEqual([0, 0, 103, 103, 0]);
  expect(job.stderr.match(/The runtime ended with status 9/g)).toHaveLength(1);
});

test("a runtime that dies is started again, with what catalyst_initialize gave it", () => {
  const files = {
    "die.mjs": `export function coProcess({ step }, { rank, steering }) {
      if (step === 1 && rank === 1) process.exit(9);
      steering.set("wind", steering.get("wind").map((value) => value + 1));
      if (rank === 0 && step !== 1) console.log(steering.get("wind").join(), steering.get("sun").join());
    }`,
    "pipeline.json": saving("grid"),
  };
  const start = {
    "catalyst/scripts/save": "pipeline.json",
    "catalyst/scripts/die": "die.mjs",
    "catalyze/steering/wind": doubles([1, 2]),
    "catalyze/steering/sun": doubles([5, 6, 7]),
  };
  const job = play(2, start, (rank) => range(4, (at) => step(at, { grid: mesh(hexahedron(rank)) })), {
    files,
  });
  expect(job.statuses).toEqual([0, 0, 102, 0, 0, 0]);
  expect([job.stdout, job.text("grid.pvd").match(/<DataSet/g).length]).toEqual([
    "1,2 5,6,7\n2,3 5,6,7\n3,4 5,6,7\n",
    4,
  ]);
});

test("catalyst_results gives all ranks a proxy's values, declared ones and measured ones, in the same step", () => {
  const property = (tag, name, command, array, rest = "") =>
    `<${tag}VectorProperty name="${name}" command="${command}" initial_string="${array}" ${rest}/>`;
  const files = {
    "proxy.xml": `<ServerManagerConfiguration><ProxyGroup name="sources"><SourceProxy class="vtkSteeringDataGenerator" name="Probe">
      ${property("Double", "Where", "SetTuple3Double", "coords")} ${property("Int", "Mode", "SetTuple1Int", "mode", 'default_values="3"')}
      <Hints><CatalystInitializePropertiesWithMesh mesh="knobs"><Property name="Where" association="point" array="coords"/></CatalystInitializePropertiesWithMesh></Hints>
      </SourceProxy></ProxyGroup></ServerManagerConfiguration>`,
    "steer.mjs": `export function coProcess({ step }, { rank, steering }) {
      if (step === 1 && rank === 1) for (const [name, value] of [["Mode", 5], ["Where", [7, 8, 9]], ["dt", 0.25]]) steering.set(name, value);
    }`,
    "peak.json": {
      nodes: {
        peak: { type: "SteeringResult", input: "grid", name: "peak", array: "p", reduction: "Maximum" },
      },
    },
  };
  const start = {
    catalyst: { scripts: ["steer.mjs", "peak.json"], proxies: ["proxy.xml"] },
    "catalyze/steering/dt": { default: 0.5, min: 0 },
  };
  const knobs = mesh(domain(explicit([[1, 2, 3]]), { type: "points" }));
  const grid = (rank, number) =>
    mesh(hexahedron(rank, { fields: { p: field("element", doubles([10 * number + rank])) } }));
  const job = play(
    2,
    start,
    (rank) =>
      [0, 1].flatMap((number) => [step(number, { knobs, grid: grid(rank, number) }), ["results", {}]]),
    { files },
  );
  expect([job.stderr, job.statuses]).toEqual(["", range(6, () => 0)]);
  function seen({
    tree: {
      catalyst: { steerable, peak },
    },
  }) {
    expect(steerable.data.fields).toEqual(steerable.fields);
    const where = Object.values(steerable.coordsets.coords.values).flatMap(({ float64 }) => float64);
    return [where, steerable.fields.mode.values, steerable.fields.dt.values, peak.fields.p.values];
  }
  for (const { calls } of job.reports) {
    expect([seen(calls[2]), seen(calls[4])]).toEqual([
      [[1, 2, 3], { int32: [3] }, { float64: [0.5] }, { float64: [1] }],
      [[7, 8, 9], { int32: [5] }, { float64: [0.25] }, { float64: [11] }],
    ]);
  }
});

test("a proxy follows its channel on steps with nothing due, and hands components back apart", () => {
  const files = {
    "proxy.xml": `<ServerManagerConfiguration><SourceProxy class="vtkSteeringDataGenerator" name="Probe">
      <DoubleVectorProperty name="Where" command="SetTuple3Double" initial_string="coords"/>
      <DoubleVectorProperty name="Push" command="SetTuple2Double" initial_string="push"/>
      <Hints><CatalystInitializePropertiesWithMesh mesh="knobs">
        <Property name="Where" array="coords"/><Property name="Push" array="force"/>
      </CatalystInitializePropertiesWithMesh></Hints></SourceProxy></ServerManagerConfiguration>`,
  };
  function knobs(x) {
    const fields = { force: field("vertex", { u: doubles([x, 2]), v: doubles([3, 4]) }) };
    const values = { x: doubles([x, 5]), y: doubles([6, 7]) };
    return { knobs: mesh(domain({ type: "explicit", values }, { type: "points" }, { fields })) };
  }
  const calls = [step(0, knobs(0)), step(1, knobs(9)), ["results", {}]];
  const job = play(1, { "catalyst/proxies": ["proxy.xml"] }, () => calls, { files });
  expect([job.stderr, job.statuses]).toEqual(["", range(5, () => 0)]);
  const { coordsets, fields } = job.reports[0].calls[3].tree.catalyst.steerable;
  expect([coordsets.coords.values, fields.push.values]).toEqual([
    { x: { float64: [9, 5] }, y: { float64: [6, 7] }, z: { float64: [0, 0] } },
    { 0: { float64: [9, 2] }, 1: { float64: [3, 4] } },
  ]);
});

test("a ParaView script gets its arguments, and finds its modules on the Python path", () => {
  const files = {
    "modules/names.py": 'PREFIX = "cut"',
    "extracts.py": `from paraview.simple import *
from paraview import catalyst
from names import PREFIX
kept = Clip(Input=TrivialProducer(registrationName="grid"), ClipType="Plane")
kept.ClipType.Origin = [float(catalyst.get_args()[0]), 0, 0]
CreateExtractor("VTU", kept).Writer.FileName = PREFIX + "_{timestep:03d}.pvtu"
options = catalyst.Options()
options.ExtractsOutputDirectory = "extracts"`,
  };
  const catalyst = { python_path: "modules", "scripts/main": { filename: "extracts.py", args: ["1.25"] } };
  const job = play(2, { catalyst }, (rank) => [step(4, { grid: mesh(hexahedron(rank)) })], { files });
  expect([job.stderr, job.statuses]).toEqual(["", [0, 0, 0]]);
  const { Points } = arraysOf([job.read("extracts/cut_004.pvtu").points]);
  expect(Math.max(...Points.filter((_, at) => at % 3 === 0))).toBe(1.25);
});

test("CATALYZE_BACKGROUND_WRITING queues the files, and a later call returns a write's failure", () => {
  const calls = (rank) => [0, 1, 2].map((at) => step(at, { grid: mesh(hexahedron(rank)) }));
  const job = play(2, { "catalyst/scripts/main": "pipeline.json" }, calls, {
    env: { CATALYZE_BACKGROUND_WRITING: "1", CATALYZE_QUEUE_MEGABYTES: "4" },
    files: { "pipeline.json": saving("grid"), "grid_0/grid_0_1.vtu/occupied": "" },
  });
  expect(job.statuses).toEqual([0, 0, 102, 0, 0]);
  expect(job.stderr).toContain("failed to write step 0 in the background");
  expect(job.text("grid.pvd").match(/grid_\d/g)).toEqual(["grid_1", "grid_2"]);
});

test("a CATALYZE_BACKGROUND_WRITING that is no number is refused", () => {
  const job = running(saving("grid"), 1, () => [], {}, { env: { CATALYZE_BACKGROUND_WRITING: "on" } });
  expect(job.statuses[0]).toBe(100);
  expect(job.stderr).toContain('CATALYZE_BACKGROUND_WRITING is "on".\n  Give a whole number from 0 to 1.');
});

test.each([
  ["a flag", { 3: { catalyze: { checkpoint: 1 } } }, {}],
  ["the environment", {}, { CATALYZE_CHECKPOINT_FREQUENCY: "3" }],
])("%s saves a checkpoint, also after an idle step", (_, extras, env) => {
  const calls = [1, 2, 3, 4].map((at) => ["execute", { ...step(at, {})[1], ...extras[at] }]);
  const idle = { nodes: { save: { type: "XMLWriter", input: "grid", fileName: "grid", startStep: 9 } } };
  const { cwd, statuses } = running(idle, 2, () => calls, {}, { env });
  expect([readdirSync(`${cwd}/.checkpoints`), statuses.at(-2)]).toEqual([["step_3"], 0]);
});
