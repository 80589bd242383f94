import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { PipelineFile } from "../../../../cli/server/saving/pipeline-file.ts";
import { reviseJson } from "../../../../cli/server/saving/revise.ts";
import { parseJson } from "../../../../core/text/json.ts";
import { scratch } from "../../../support/scratch.ts";

const WRITTEN = `// The nightly run.
{
\t"$schema": "../pipeline.schema.json",
\t"Parameters": { "level": null, "every": 1e1, "z": -0.0 },
\t"nodes": {
\t\t// Größe of the front
\t\t"iso": { "Type": "contour", "input": "input", "Contour_By": "p", "isosurfaces": [0.50, "\${level}"] }, // first
\t\t"2": {
\t\t\t"type": "XMLWriter", /* binary */
\t\t\t"input": "iso",
\t\t\t"fileName": "iso_%t",
\t\t},
\t\t"1": { "type": "Outline", "input": "input" } // last
\t}
}
`;

/** As a simulation reports it: with the value that it was given, and the top keys in its own spelling. */
function running() {
  const { nodes } = parseJson(WRITTEN, "").value;
  return { parameters: { level: 0.7, every: 10, z: 0 }, nodes };
}

function saved(change) {
  const path = `${scratch({ "p.json": WRITTEN })}/p.json`;
  const definition = running();
  change(definition.nodes, definition);
  new PipelineFile(path).save(definition, running());
  return readFileSync(path, "utf8");
}

describe("saving changes only what was edited", () => {
  test.each([
    ["nothing", () => {}, "", ""],
    ["an item", ({ iso }) => iso.isosurfaces.splice(1, 0, 2), "0.50, ", "0.50, 2, "],
    ["a first item", ({ iso }) => iso.isosurfaces.unshift(2), "[0.50", "[2, 0.50"],
    ["a removed item", ({ iso }) => iso.isosurfaces.shift(), "0.50, ", ""],
    ["a parameter", (_, { parameters }) => Object.assign(parameters, { every: 5 }), "1e1", "5"],
    [
      "a new property",
      (nodes) => Object.assign(nodes[2], { frequency: 2 }),
      '%t",\n',
      '%t",\n\t\t\t"frequency": 2,\n',
    ],
    ["a removed property", (nodes) => delete nodes[2].input, '\t\t\t"input": "iso",\n', ""],
    [
      "a property in our spelling",
      ({ iso }) => delete iso.Contour_By && Object.assign(iso, { contourBy: "T", Type: "Contour" }),
      '"p"',
      '"T"',
    ],
    ["a name", (nodes) => Object.assign(nodes, { box: nodes[1] }) && delete nodes[1], '"1":', '"box":'],
    [
      "a new node",
      (nodes) => Object.assign(nodes, { cut: { type: "Slice", input: "iso" } }),
      " } // last\n",
      ' }, // last\n\t\t"cut": { "type": "Slice", "input": "iso" }\n',
    ],
  ])("%s", (_, change, before, after) => {
    expect(saved(change)).toBe(WRITTEN.replace(before, after));
  });
});

describe("any document and any change", () => {
  const key = fc.constantFrom("a", "b", "type", "7", "3", "__proto__", 'q"//', "é");
  const leaf = fc.constantFrom(0, -1.5, 1e21, true, null, "/* text */", "a,b", "\n");
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(tie("json"), { maxLength: 4 }),
      fc.array(fc.tuple(key, tie("json")), { maxLength: 4 }).map(Object.fromEntries),
    ),
  }));
  const gaps = fc.infiniteStream(
    fc.constantFrom("", "", " ", "\u00a0", "\r\n  ", "/* #, */", " // #, }\r\n", "/* #\r\n*/"),
  );

  /** With something between any two tokens, and a number in each comment. */
  function write(value, stream) {
    let count = 0;
    const gap = () => stream.next().value.replace("#", `#${count++}#`);
    function text(item) {
      if (typeof item !== "object" || item === null) return JSON.stringify(item);
      const [open, close] = Array.isArray(item) ? "[]" : "{}";
      const name = (each) => (open === "[" ? "" : `${JSON.stringify(each)}${gap()}:${gap()}`);
      const members = Object.entries(item).map(([each, member]) => gap() + name(each) + text(member) + gap());
      const comma = members.length > 0 && gap() === "" ? "," : "";
      return open + members.join(",") + comma + gap() + close;
    }
    return `\r\n${gap()}${text(value)}${gap()}`;
  }
  const comments = (text) => text.match(/#\d+#/g) ?? [];
  const options = { seed: 8, numRuns: 200 };

  test("the text holds the new value, in its own line ends", () => {
    const holds = fc.property(json, json, gaps, (old, wanted, stream) => {
      const text = write(old, stream);
      const revised = reviseJson(text, wanted, "f");
      expect(parseJson(revised, "f").value).toEqual(wanted);
      expect(revised).not.toMatch(/(?<!\r)\n/);
      expect(reviseJson(text, old, "f")).toBe(text);
    });
    fc.assert(holds, options);
  });

  test("adding members and changing numbers loses no comment", () => {
    function grown(value) {
      if (typeof value !== "object" || value === null)
        return typeof value === "number" ? value + 0.25 : value;
      if (Array.isArray(value)) return [...value.map(grown), "new"];
      return Object.fromEntries([
        ...Object.entries(value).map(([name, item]) => [name, grown(item)]),
        ["new", 1],
      ]);
    }
    const keeps = fc.property(json, gaps, (old, stream) => {
      const text = write(old, stream);
      const revised = reviseJson(text, grown(old), "f");
      expect(parseJson(revised, "f").value).toEqual(grown(old));
      expect(comments(revised)).toEqual(comments(text));
    });
    fc.assert(keeps, options);
  });

  test("removing members keeps the comments between them", () => {
    const keeps = fc.property(fc.array(fc.boolean()), gaps, (stays, stream) => {
      const old = stays.map((_, index) => index);
      const wanted = old.filter((index) => stays[index]);
      const text = write(old, stream);
      const revised = reviseJson(text, wanted, "f");
      expect(parseJson(revised, "f").value).toEqual(wanted);
      expect(comments(revised)).toEqual(comments(text));
    });
    fc.assert(keeps, options);
  });
});

describe("the file", () => {
  const edited = () => ({ ...running(), parameters: { level: 0.7, every: 5, z: 0 } });

  test.each([
    ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16", (text) => Buffer.from(text, "utf16le")],
    ["UTF-16 with a mark", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ])("stays %s, with CRLF", (_, encode) => {
    const text = WRITTEN.replaceAll("\n", "\r\n");
    const path = `${scratch({ "p.json": encode(text) })}/p.json`;
    new PipelineFile(path).save(edited(), running());
    expect(readFileSync(path)).toEqual(encode(text.replace("1e1", "5")));
  });

  test("is as it was after a change that was saved, undone and saved again", () => {
    const path = `${scratch({ "p.json": WRITTEN })}/p.json`;
    const [file, original] = [new PipelineFile(path), running()];
    file.save({ ...edited(), nodes: {} }, original);
    file.save(running(), original);
    expect(readFileSync(path, "utf8")).toBe(WRITTEN);
  });

  test("keeps a saved default when the next run has taken it up", () => {
    const path = `${scratch({ "p.json": WRITTEN })}/p.json`;
    const file = new PipelineFile(path);
    file.save(edited(), running());
    file.save(edited(), edited());
    expect(readFileSync(path, "utf8")).toBe(WRITTEN.replace("1e1", "5"));
  });

  test("is written through a link, and keeps its permissions", () => {
    const folder = scratch({ "real.json": WRITTEN });
    chmodSync(`${folder}/real.json`, 0o640);
    symlinkSync("real.json", `${folder}/p.json`);
    new PipelineFile(`${folder}/p.json`).save(edited(), running());
    expect(lstatSync(`${folder}/p.json`).isSymbolicLink()).toBe(true);
    expect(statSync(`${folder}/real.json`).mode & 0o777).toBe(0o640);
    expect(readFileSync(`${folder}/real.json`, "utf8")).toContain('"every": 5');
  });

  test.each([
    ["changed", { "p.json": WRITTEN }],
    ["made", {}],
  ])("that another program has %s meanwhile stays, and saves go beside it", (_, files) => {
    const folder = scratch(files);
    const file = new PipelineFile(`${folder}/p.json`);
    writeFileSync(`${folder}/p.json`, WRITTEN.replace("nightly", "evening"));
    file.save(running(), running());
    file.save(edited(), running());
    expect(readdirSync(folder).sort()).toEqual(["p-2.json", "p.json"]);
    expect(readFileSync(`${folder}/p.json`, "utf8")).toContain("evening");
    expect(readFileSync(`${folder}/p-2.json`, "utf8")).toContain('"every": 5');
  });

  test("that is new has a line for each node", () => {
    const path = `${scratch()}/new/p.json`;
    new PipelineFile(path).save({ nodes: { box: { type: "Outline", input: "input" } } });
    expect(readFileSync(path, "utf8")).toBe(
      '{\n  "nodes": {\n    "box": { "type": "Outline", "input": "input" }\n  }\n}\n',
    );
  });

  test("that holds something else is refused", () => {
    const folder = scratch({ "package.json": { name: "mine" } });
    expect(() => new PipelineFile(`${folder}/package.json`)).toThrow(
      /package.json:1:1 {2}This is not a pipeline/,
    );
  });
});
