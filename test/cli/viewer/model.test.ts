import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readCatalog } from "../../../cli/inspect/catalog/catalog.ts";
import { freshId, memberOf, withMember, withParameter } from "../../../cli/protocol/definition.ts";
import {
  anyToText,
  labelOf,
  readAnything,
  readNumber,
  readNumbers,
  toText,
} from "../../../cli/viewer/model/field-text.ts";
import { firstVariant } from "../../../cli/viewer/model/first-values.ts";
import { fieldAt, sectionsOf } from "../../../cli/viewer/model/form.ts";
import { newNode, newScene, withCamera } from "../../../cli/viewer/model/new-nodes.ts";
import { formatRange, valueAt } from "../../../cli/viewer/model/numbers.ts";
import { offersFor } from "../../../cli/viewer/model/offers.ts";
import { connect, removeNode, renameNode } from "../../../cli/viewer/model/wiring.ts";
import { FIGURES, problemWith } from "./stand-in.ts";

const catalog = readCatalog();
const names = catalog.map(({ name }) => name);
const entry = (name) => catalog[names.indexOf(name)];
const site = (nodes = {}) => ({ catalog, nodes, inputs: ["input"] });
const added = (name, figures = FIGURES) => {
  const { nodes, id } = newNode(site(), entry(name), "input", figures);
  return nodes[id];
};
const SEEDED = { seed: 8, numRuns: 200 };

describe("a new node", () => {
  test.for([FIGURES, undefined])("is accepted by the runtime, whatever its type (%#)", (figures) => {
    const refused = catalog.flatMap((each) => {
      const problem = problemWith({ nodes: newNode(site(), each, "input", figures).nodes });
      return problem ? [each.name] : [];
    });
    // With no array to name, these wait as drafts for the user to give one.
    expect(refused.filter((name) => figures || !name.startsWith("ExtractCTH"))).toEqual([]);
  });

  test("is accepted with every type of each of its sub-objects", () => {
    for (const each of catalog) {
      for (const [name, { variants = {} }] of Object.entries(each.properties)) {
        for (const type of Object.keys(variants)) {
          const node = { ...added(each.name), [name]: firstVariant(name, type, FIGURES) };
          expect(problemWith({ nodes: { node } }), `${each.name} ${type}`).toBeUndefined();
        }
      }
    }
  });

  test("starts in the middle of the active array, and of the bounds", () => {
    expect(added("Contour")).toEqual({ type: "Contour", input: "input", contourBy: "p", isosurfaces: [150] });
    expect(added("Slice").sliceType).toEqual({ type: "Plane", origin: [1, 12, -3], normal: [1, 0, 0] });
    expect(added("Slice", { ...FIGURES, bounds: [5, 5, 0, 2, 0, 2] }).sliceType.normal).toEqual([0, 1, 0]);
    expect(added("StreamTracer").vectors).toBe("flow rate");
  });

  test("names an array's place only if points and cells share its name", () => {
    const [p] = FIGURES.arrays.filter(({ name }) => name === "p");
    const twice = { ...FIGURES, arrays: [p, { ...p, association: "CELLS" }] };
    expect(added("Contour", twice).contourBy).toEqual(["POINTS", "p"]);
  });

  test("takes no name and no file that is in use, and no path from its source's name", () => {
    const nodes = { "../a": { type: "Wavelet" }, "save../a": { type: "XMLWriter", FILENAME: "_a_%t" } };
    expect(newNode(site(nodes), entry("XMLWriter"), "../a").nodes).toEqual({
      "save../a2": { type: "XMLWriter", input: "../a", fileName: "_a2_%t" },
    });
    expect(["XMLWriter", "D3", "PlotOverLine"].map((type) => freshId(type, ["d3"]))).toEqual([
      "xmlWriter",
      "d32",
      "plotOverLine",
    ]);
  });

  test("brings the Show and the view that it needs", () => {
    const { nodes } = newNode(site(), entry("Screenshot"), "input");
    expect(Object.values(nodes).map(({ type }) => type)).toEqual(["Show", "RenderView", "Screenshot"]);
    expect(Object.keys(newNode(site(nodes), entry("Screenshot"), "renderView").nodes)).toEqual([
      "screenshot2",
    ]);
  });
});

test("a scene keeps the Shows that exist, and writes only what differs from the defaults", () => {
  const drawn = [{ id: "input", settings: { colorMap: "Viridis", opacity: 1 } }, { id: "skin" }];
  const camera = { cameraPosition: [1, 2, 3], cameraViewAngle: 30 };
  expect(newScene(site({ skin: { type: "Show", input: "input" } }), drawn, camera).nodes).toEqual({
    showInput: { type: "Show", input: "input", colorMap: "Viridis" },
    renderView: { type: "RenderView", input: ["showInput", "skin"], cameraPosition: [1, 2, 3] },
    screenshot: { type: "Screenshot", input: "renderView", fileName: "renderView_%t.png" },
  });
});

test("a camera that is taken replaces all that would move it", () => {
  const view = { CameraDirection: "+X", Zoom: 2, CameraViewUp: [0, 0, 1], viewSize: [9, 9] };
  expect(withCamera(view, { cameraViewUp: [0, 1, 0] })).toEqual({
    CameraViewUp: [0, 1, 0],
    viewSize: [9, 9],
  });
});

test("a key keeps its spelling and its place, and a parameter's name matches only exactly", () => {
  const node = { Type: "Contour", contour_by: "p", IsoSurfaces: 1, computeNormals: null };
  expect(JSON.stringify(withMember(node, "contourBy", "t"))).toBe(JSON.stringify(node).replace('"p"', '"t"'));
  expect(Object.keys(withMember(node, "isosurfaces", undefined))).toEqual([
    "Type",
    "contour_by",
    "computeNormals",
  ]);
  expect(memberOf(node, "computeNormals")).toBeUndefined();
  expect(withParameter({ Parameters: { a: 1 } }, "A", 2)).toEqual({ Parameters: { a: 1, A: 2 } });
});

describe("wiring", () => {
  const nodes = {
    a: { type: "wavelet" },
    b: { Type: "Contour", INPUT: ["a"], isosurfaces: 1, contourBy: "b" },
    c: { type: "ResampleWithDataset", input: { SourceDataArrays: "input", destination_mesh: "b" } },
    save: { type: "XMLWriter", input: "c", fileName: "b", when: "step > 1", WhenInput: "b" },
    one: { type: "Show", input: "b" },
    two: { type: "Show", input: "input" },
    view: { type: "RenderView", input: ["one", "two"] },
    shot: { type: "Screenshot", input: "view", fileName: "x" },
  };
  const left = (id) => Object.keys(removeNode(nodes, id, catalog));

  test("renaming follows every reference, and no other text", () => {
    const renamed = renameNode(nodes, "b", "__proto__");
    expect(problemWith({ nodes: renamed })).toBeUndefined();
    expect(renamed.save).toEqual({ ...nodes.save, WhenInput: "__proto__" });
    expect(JSON.stringify(renameNode(renamed, "__proto__", "b"))).toBe(JSON.stringify(nodes));
  });

  test("removing a filter joins its readers to its input, and removing anything else takes what it starves", () => {
    expect(removeNode(nodes, "b", catalog).c.input).toEqual({
      SourceDataArrays: "input",
      destination_mesh: "a",
    });
    expect(removeNode(nodes, "one", catalog).view.input).toEqual(["two"]);
    expect(left("view")).toEqual(["a", "b", "c", "save", "one", "two"]);
    expect(left("a")).toEqual(["two", "view", "shot"]);
  });

  test("any series of removals leaves a valid pipeline", () => {
    const order = fc.shuffledSubarray(Object.keys(nodes));
    const remove = (rest, id) => (id in rest ? removeNode(rest, id, catalog) : rest);
    fc.assert(
      fc.property(order, (ids) => problemWith({ nodes: ids.reduce(remove, nodes) }) === undefined),
      { ...SEEDED, numRuns: 50 },
    );
  });

  test("one port is rewired, and the other stays", () => {
    const resample = entry("ResampleWithDataset");
    expect(connect(nodes.c, resample, "destinationMesh", ["a"]).input).toEqual({
      SourceDataArrays: "input",
      destination_mesh: "a",
    });
  });
});

describe("the search", () => {
  const source = { figures: FIGURES };

  test("finds by name, by description and despite a slip", () => {
    const first = (query) => offersFor(query, source, catalog, names)[0].entry.name;
    expect(["", "plot over", "xml", "contuor", "isosurfaces"].map(first)).toEqual([
      "Contour",
      "PlotOverLine",
      "XMLWriter",
      "Contour",
      "Contour",
    ]);
    expect(offersFor("qqqq", source, catalog, names)).toEqual([]);
  });

  test("lists what fits, then what does not, then what the runtime lacks, with the reasons", () => {
    const offers = offersFor("", source, catalog, ["Smooth", "Tetrahedralize", "Screenshot"]);
    expect(offers.slice(0, 2)).toMatchObject([
      { entry: { name: "Tetrahedralize" }, misfit: undefined, lack: undefined },
      { entry: { name: "Smooth" }, misfit: expect.stringContaining("ExtractSurface") },
    ]);
    expect(offers.find((offer) => offer.entry.name === "Screenshot").lack).toContain('"Show", "RenderView"');
    expect(offersFor("", { entry: entry("RenderView") }, catalog, names)[0].entry.name).toBe("Screenshot");
  });
});

describe("the form", () => {
  test("has each property of each algorithm once", () => {
    for (const each of catalog)
      expect(
        sectionsOf(each)
          .flatMap((section) => section.names)
          .sort(),
      ).toEqual(Object.keys(each.properties).sort());
  });

  test("finds the field that the runtime refused, however its keys are spelt", () => {
    const node = { type: "Clip", input: "input", CLIP_TYPE: { type: "sphere", Radius: -1 } };
    const { path } = problemWith({ Nodes: { node } });
    expect(fieldAt(path, "node", node, entry("Clip"))).toEqual(["clipType", "radius"]);
    expect(fieldAt(path, "other", node, entry("Clip"))).toBeUndefined();
  });

  test("reads numbers as people type them, and passes the rest on as text", () => {
    expect([" 1.5D+02", "−.5", "0x10", "1e999", ""].map(readNumber)).toEqual([
      150,
      -0.5,
      "0x10",
      "1e999",
      undefined,
    ]);
    expect(readNumbers("[1, 2 3; x]")).toEqual([1, 2, 3, "x"]);
    expect(["contourBy", "sampleRateI", "computeQCriterion", "point1"].map(labelOf)).toEqual([
      "Contour by",
      "Sample rate I",
      "Compute Q criterion",
      "Point 1",
    ]);
  });

  test("reads back every value that it shows", () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    const numbers = fc.array(number, { minLength: 1 });
    fc.assert(
      fc.property(numbers, (list) => void expect(readNumbers(toText(list))).toEqual(list)),
      SEEDED,
    );
    const values = fc.oneof(numbers, number, fc.boolean(), fc.string(), number.map(String));
    fc.assert(
      fc.property(values, (value) => void expect(readAnything(anyToText(value))).toEqual(value)),
      SEEDED,
    );
  });

  test("offers a short value within a hundredth of the range from the exact one, at any scale", () => {
    const size = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
    const share = fc.double({ min: 0, max: 1, noNaN: true });
    const isNear = (width, offset, at) =>
      Math.abs(valueAt([offset * width, (offset + 1) * width], at) / width - offset - at) <= 0.01;
    fc.assert(fc.property(size, fc.integer({ min: -1e6, max: 1e6 }), share, isNear), SEEDED);
    expect([valueAt([-1.4967, 1.4996], 0.5), valueAt([101325, 101326], 0.5)]).toEqual([0, 101325.5]);
  });
});

test.each([
  [[6400000, 6400000.02], "6400000 to 6400000.02"],
  [[101325.01, 101325.04], "101325.01 to 101325.04"],
  [[Math.fround(0.1), Math.PI], "0.1 to 3.14159"],
  [[0.3, 0.1 + 0.2], "0.3"],
  [[0, 0], "0"],
  [[-Infinity, 123456789], "-Infinity to 123456789"],
])("the range %j reads %j", (range, text) => {
  expect(formatRange(range)).toBe(text);
});

test("the rounding of single precision is no range", () => {
  const lengths = [0.99999996477, 1.0000000316];
  expect([formatRange(lengths, "Float32"), formatRange([101325.01, 101325.04], "Float32")]).toEqual([
    "1",
    "101325.01 to 101325.04",
  ]);
});
