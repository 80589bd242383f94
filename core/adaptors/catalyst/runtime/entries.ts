// The scripts and pipelines of ParaView's protocol, as what a processor takes.

import { quote } from "../../../diagnostics/problem.ts";
import { splitExtension } from "../../../io/extension.ts";
import type { Parameters } from "../../../pipeline/parameters.ts";
import { isRecord } from "../../../text/json.ts";
import { readJsonFile } from "../../../text/json-file.ts";
import type { ConduitNode } from "../blueprint/node.ts";

export interface Entry {
  /** A file, or a pipeline's JSON text. */
  readonly source: string;
  readonly parameters: Parameters;
}

const WRITERS = new Map([
  ["vtk", "DataSetWriter"],
  ["vtkhdf", "HDFWriter"],
  ["csv", "CSVWriter"],
  ["ply", "PPLYWriter"],
  ["stl", "PSTLWriter"],
  ["glb", "GLTFWriter"],
]);
const XML_EXTENSION = /^(p?vt[irsput]|vtm|vtmb|vthb?|vtpd|vtpc|pvd)$/;

function parseValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Simulations add arguments of their own for any script, so only those that name a parameter count. */
function parametersFrom(file: string, args: readonly string[]): Parameters {
  const { value } = readJsonFile(file);
  const declared = isRecord(value) && isRecord(value.parameters) ? value.parameters : {};
  const settings = args.flatMap((argument) => {
    const [, name, text] = /^(?:--)?([^=]+)=(.*)$/s.exec(argument) ?? [];
    if (!name || !Object.hasOwn(declared, name)) return [];
    return [[name, typeof declared[name] === "string" ? text : parseValue(text)]];
  });
  return Object.fromEntries(settings);
}

/** A file's name, or an object with a `filename` and its `args`. */
export function scriptEntry(node: ConduitNode): Entry {
  const source = (node.isText ? node : node.get("filename")).text();
  const given = node.child("args");
  const args = (given?.isText ? [given] : (given?.children ?? [])).map((argument) => argument.text());
  if (args.length === 0) return { source, parameters: {} };
  return { source, parameters: /\.(py|[cm]?js)$/i.test(source) ? { args } : parametersFrom(source, args) };
}

/** ParaView once wrote the step as `%ts` and the time as `%t`, each with an optional width. */
function modernName(name: string): string {
  return name.replace(/%(?:\.?(\d*)(ts?))?/g, (_, digits, what) => {
    if (what === "ts") return `%${digits}t`;
    return what ? `{time:.${digits || 6}f}` : "%%";
  });
}

/** Writes a channel on every step. XML gets the extension that fits the data, since that depends on the ranks. */
export function ioEntry(node: ConduitNode): Entry {
  node.get("type").choice(["io"]);
  const file = node.get("filename");
  const name = modernName(file.text());
  const [stem, extension = "vtm"] = splitExtension(name);
  const isXml = XML_EXTENSION.test(extension);
  const type =
    (isXml ? "XMLWriter" : WRITERS.get(extension)) ??
    file.refuse(
      `has the extension ${quote(extension)}`,
      `Give one of VTK XML, or .${[...WRITERS.keys()].join(", .")}`,
    );
  const input = node.get("channel").text();
  const writer = { type, input, fileName: isXml ? stem : name };
  // A pipeline file would take "${" for a parameter.
  const source = JSON.stringify({ nodes: { [`write ${input}`]: writer } }).replaceAll("${", () => "$${");
  return { source, parameters: {} };
}
