import fc from "fast-check";
import { expect, test } from "vitest";
import { componentOf, dataArray } from "../../../../core/data/array.ts";
import { image, table } from "../../../../core/data/grids.ts";
import { Calculator } from "../../../../core/filters/calculator/index.ts";
import { cosine, sine } from "../../../../core/kernels/formula/sine.ts";
import { mixedMesh, withAwkwardFields } from "../../../support/awkward.ts";
import { expectSameEverywhere } from "../../../support/engines.ts";
import { pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";

const rows = (...arrays) => ({ ...table({}), rowData: arrays });
const column = (name, values, components) => dataArray(name, Float64Array.from(values), components);
const calculate = (formula, data, options = {}) =>
  valuesOf(
    run(Calculator("input", { function: formula, ...options }), data),
    "Result",
    data.kind === "table" ? "ROWS" : "POINTS",
  );

const ROW = rows(
  column("x", [-2.5]),
  column("v", [3, 0, 4], 3),
  column("mass flux", [1, 2], 2),
  column("s", [1, 2, 3, 4, 5, 6], 6),
  column("t", [1, 2, 3, 4, 5, 6, 7, 8, 9], 9),
  column("iHat", [7]),
);

test.each(
  Object.entries({
    "-x^2 + 2^3^2": 505.75,
    "round(x) + trunc(x) + frac(x) + floor(x) + ceil(x) + x % 2": -11,
    "hypot(3, 4) + root(-27, 3) + logn(8, 2) + log(exp(2)) + log10(1e3)": 10,
    "clamp(0, x, 1) + iclamp(-3, x, 3) + inrange(-3, x, 0) + roundn(1/3, 2)": -1.67,
    "erf(0.5)": 0.5204998778130465,
    "erfc(2.1) * 1e3": 2.979466656332985,
    "ncdf(x)": 0.006209665325776132,
    "rad2deg(atan2(1, -1)) + sec(pi) + sinc(0)": 135,
    "min(v) + max(x, 1, 2) + avg(v) * 3 + mul(s)": 729,
    "x < 0 and not (x == 1 or x >= 5) ? 10 : 20": 10,
    "mag(v) + dot(v, kHat) + v_X + v[2] + v_0": 19,
    "cross(v, jHat) + 5 * norm(v)": [-1, 0, 7],
    "if(x > 0, v, 2 * v + 1)": [7, 1, 9],
    '"mass flux" * "mass flux_Y"': [2, 4],
    "s_XY * 10 + t_YX + t_8 / 100": 44.09,
    '"iHat" * iHat': [7, 0, 0],
  }),
)("%s is %j", (formula, expected) => {
  expect(calculate(formula, ROW)).toEqual([expected].flat().map((value) => expect.closeTo(value, 12)));
});

test("any formula gives what JavaScript gives, however its terms share blocks", () => {
  const [a, b] = [1, 2].map((seed) => Array.from({ length: 1030 }, (_, at) => Math.tan(seed * at)));
  const OPERATORS = {
    "+": (p, q) => p + q,
    "-": (p, q) => p - q,
    "*": (p, q) => p * q,
    "<": (p, q) => +(p < q),
  };
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 5, depthSize: "xlarge" },
      fc.constantFrom(["a", (at) => a[at]], ["b", (at) => b[at]], ["3", () => 3]),
      fc
        .tuple(tie("term"), fc.constantFrom(...Object.keys(OPERATORS)), tie("term"))
        .map(([[left, p], operator, [right, q]]) => [
          `(${left} ${operator} ${right})`,
          (at) => OPERATORS[operator](p(at), q(at)),
        ]),
    ),
  }));
  const data = rows(column("a", a), column("b", b));
  const agrees = ([formula, value]) =>
    calculate(formula, data).every((result, at) => Object.is(result, value(at)));
  fc.assert(fc.property(term, agrees), { seed: 1, numRuns: 40 });
});

test("sines and cosines are within 4 units in the last place or 1e-25, at their zeros and for huge angles too", () => {
  const angles = Float64Array.from({ length: 60_000 }, (_, at) =>
    at % 3 ? (at % 2 ? -1 : 1) * 1.001 ** (at / 2 - 15_000) : (at * Math.PI) / 6,
  );
  for (const [operation, exact] of [
    [sine, Math.sin],
    [cosine, Math.cos],
  ]) {
    const results = new Float64Array(angles.length);
    operation(angles.length, results, angles);
    const errors = results.map(
      (result, at) => (Math.abs(result - exact(angles[at])) - 1e-25) / Math.abs(exact(angles[at])),
    );
    expect(errors.reduce((worst, error) => Math.max(worst, error))).toBeLessThan(4 * Number.EPSILON);
  }
});

test.each([
  [
    "a turned image",
    image({
      extent: [-3, 9, 2, 12, 0, 8],
      spacing: [0.1, 0.2, 0.3],
      origin: [1, 2, 3],
      direction: [0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1],
    }),
  ],
  ["a rectilinear grid", VOLUMES.rectilinear(10)],
  ["a mesh", VOLUMES.tetrahedra(2)],
])("the coordinates of %s are its points", (_, grid) => {
  expect(calculate("coords", grid)).toEqual(pointList(grid).flat());
});

test("every type and layout of array is read", () => {
  const planes = {
    ...column("p", [0, 0, 0, 0], 2),
    buffers: [Float64Array.of(1, 2), Float64Array.of(3, 4)],
    stride: 1,
  };
  const strided = { ...componentOf(dataArray("", Int16Array.of(0, -5, 0, -6), 2), 1), name: "i" };
  const data = rows(planes, strided, dataArray("big", BigInt64Array.of(2n ** 40n, -1n)));
  expect(calculate("p_Y * i + big", data)).toEqual([2 ** 40 - 15, -25]);
});

test("invalid results are replaced unless asked otherwise, and integers never wrap around", () => {
  const data = rows(column("x", [-1, 0, 1e30, 0.3]));
  expect(calculate("1 / sqrt(x)", data, { replacementValue: 9 }).slice(0, 2)).toEqual([9, 9]);
  expect(calculate("1 / sqrt(x)", data, { replaceInvalidResults: false }).slice(0, 2)).toEqual([
    NaN,
    Infinity,
  ]);
  expect(calculate("9 * x", data, { resultArrayType: "Unsigned Char" })).toEqual([0, 0, 255, 2]);
  expect(calculate("9 * x", data, { resultArrayType: "Long" })).toEqual([-9n, 0n, 2n ** 63n - 1024n, 2n]);
});

test("it works on cells, and can move the points", () => {
  const mesh = withFields(VOLUMES.hexahedra(1));
  const onCells = run(Calculator("input", { function: "cell + 5", attributeType: "Cell Data" }), mesh);
  expect(valuesOf(onCells, "Result", "CELLS")).toEqual([5]);
  const moved = run(Calculator("input", { function: "2 * coords", coordinateResults: true }), mesh);
  expect(pointList(moved)).toEqual(pointList(mesh).map((point) => point.map((x) => 2 * x)));
});

test.each([
  ["p + sqr(q)", 'Did you mean "sqrt"', 4],
  ["constructor(p)", "There is no function", 0],
  ["p * atan2(q)", "takes 2 arguments, not 1", 4],
  ["cross(v, coordsX)", "needs a vector of 3 components", 9],
  ["p + (coords > q)", "needs a scalar", 5],
  ["coords[3]", "There is no component 3", 7],
  ["v[p]", "chosen by a whole number", 2],
])("%s is refused before there is data, at the character", (formula, reason, at) => {
  expect(() => Calculator("input", { function: formula })).toThrow(reason);
  expect(() => Calculator("input", { function: formula })).toThrow(`  ${formula}\n  ${" ".repeat(at)}^\n`);
});

test("what is wrong with the data is named", () => {
  const grid = withFields(VOLUMES.image(1), { pressure: (x) => x });
  expect(() => calculate("presure", grid)).toThrow(/no point array "presure".*Did you mean "pressure"/s);
  expect(() => calculate("cell", grid)).toThrow(/It is on the cells/);
  expect(() => calculate("pressure / max(pressure)", grid)).toThrow(/sees one point, cell or row at a time/);
  expect(() => calculate('v + "mass flux"', ROW)).toThrow(/cannot combine/);
  expect(() => Calculator("input", { function: "coordsX", attributeType: "Cell Data" })).toThrow(
    /Only points/,
  );
});

test("it asks the simulation for the arrays that it names, and no others", () => {
  const { declaration, properties } = Calculator("input", { function: "p * v_X + coordsX * mag(iHat)" });
  expect(declaration.properties.function.reads(properties.function)).toEqual(["p", "v_X", "v"]);
});

const finite = (name) => `if(abs(${name}) < 9, ${name}, 0/0)`;

test.each([
  [`sqrt(f*f + 1)*2 + sin(${finite("f")}*9e3) - cos(${finite("w[4]")})`, Float64Array, {}, true],
  ["cross(v, coords)/mag(w) + floor(7*f)", Float32Array, { replaceInvalidResults: false }, true],
  ["if(f <= v_X or f == w[3], min(v), max(f, 0.3))", Float64Array, { resultArrayType: "Float" }, true],
  ["2*iHat", Float64Array, {}, true],
  ["sin(1e6*f)", Float32Array, { replacementValue: 5 }, true],
  ["exp(f) + n", Float64Array, {}, false],
])("%s is the same on any number of threads", (formula, Type, options, isCompiled) => {
  const points = dataArray(
    "Points",
    Type.from({ length: 3 * 35_003 }, (_, at) => Math.cos(at)),
    3,
  );
  const data = withAwkwardFields({ ...mixedMesh(1, Type, 1), points }, Type, 2);
  const kernels = expectSameEverywhere(Calculator("input", { function: formula, ...options }), data);
  expect(kernels).toEqual(isCompiled ? ["runSteps"] : []);
});

test("components in buffers of their own are read in place", () => {
  const buffers = [1, 2, 3].map((factor) => Float32Array.from({ length: 20_001 }, (_, at) => factor * at));
  const data = image({ dimensions: [20_001], pointData: { v: buffers } });
  expect(expectSameEverywhere(Calculator("input", { function: "v_Z - v_Y*v" }), data)).toEqual(["runSteps"]);
});
