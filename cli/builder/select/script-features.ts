// The optional parts of our runtime that a script needs without importing them.
import type { Declaration } from "../../../core/pipeline/declaration.ts";
import { matchName, type Property } from "../../../core/pipeline/property.ts";
import { loadRuntime } from "../../replay/runtime.ts";
import type { Named } from "../manifest/edition.ts";
import { ts } from "../tree/compiler.ts";
import { nameOf, placeOf, unwrap } from "../tree/syntax.ts";
import type { Script } from "./scripts.ts";

type Setting = ts.PropertyAssignment | ts.ShorthandPropertyAssignment;

/** Every member of an object literal. Any of them may reach an algorithm as a property. */
function settingsIn(source: ts.SourceFile): Setting[] {
  const settings: Setting[] = [];
  function visit(node: ts.Node): void {
    if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) settings.push(node);
    ts.forEachChild(node, visit);
  }
  visit(source);
  return settings;
}

function literalOf(setting: Setting): string | number | boolean | undefined {
  const node = ts.isPropertyAssignment(setting) ? unwrap(setting.initializer) : setting;
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  return node.kind === ts.SyntaxKind.FalseKeyword ? false : undefined;
}

/** What is written, or else every value that the property can have, where those are few. */
function valuesOf(setting: Setting, { type, choices }: Property): readonly unknown[] {
  const written = literalOf(setting);
  if (written === undefined) return choices ?? (type === "boolean" ? [true, false] : []);
  return [(choices && matchName(String(written), choices)) ?? written];
}

/** The features that an algorithm asks for by default, or with one property set. */
function needsOf(declaration: Declaration, setting?: Setting): string[] {
  const { properties } = declaration;
  const key = setting && matchName(nameOf(setting.name) ?? "", Object.keys(properties));
  const changes = key ? valuesOf(setting, properties[key]).map((value) => ({ [key]: value })) : [];
  const defaults = Object.fromEntries(
    Object.entries(properties).map(([name, { type, optional, default: value }]) => [
      name,
      value ?? (type === "text" && !optional ? "" : undefined),
    ]),
  );
  return (setting ? changes : [{}]).flatMap((change) => {
    const needs = declaration.needs?.({ ...defaults, ...change }, 1) ?? {};
    return Object.keys(needs).filter((name) => needs[name]);
  });
}

/** Whether a setting is the `type` in `nodes: { id: { type } }`, a pipeline written as it is in a file. */
function isTypeOfNode({ name, parent }: Setting): boolean {
  const nodes = parent.parent.parent?.parent;
  return nameOf(name) === "type" && nodes && ts.isPropertyAssignment(nodes) && nameOf(nodes.name) === "nodes";
}

/** Whether code reads a member of this name, as of a processor or a script's context. */
function namesMember(node: ts.Node, name: string): boolean {
  if (ts.isPropertyAccessExpression(node) && node.name.text === name) return true;
  if (ts.isBindingElement(node) && (node.propertyName ?? node.name).getText() === name) return true;
  return ts.forEachChild(node, (child) => namesMember(child, name)) ?? false;
}

/** A solver may have a method `checkpoint` of its own, so only a processor's counts. */
function usesCheckpoints(code: string): boolean {
  const processors = Array.from(
    code.matchAll(/(\w+)\s*=\s*new\s+(?:\w+\.)?Processor\b/g),
    ([, name]) => name,
  );
  const callers = Array.from(code.matchAll(/(\w+)\??\.checkpoint\b/g), ([, name]) => name);
  const isProcessor = (name: string): boolean => /processor/i.test(name) || processors.includes(name);
  return callers.some(isProcessor) || /\b(nodesOverTime|checkpointState)\b/.test(code);
}

/** The algorithms that a script names in strings, and the features that it and its algorithms look up. */
export async function impliedBy({ imports, outlines }: Script): Promise<Named[]> {
  const runtime = new Map<string, { declaration?: Declaration }>(Object.entries(await loadRuntime()));
  const settings = outlines.flatMap(({ source }) => settingsIn(source));
  const at = (node: ts.Node) => placeOf(node, node.getSourceFile().fileName);
  const types = settings.filter(isTypeOfNode).flatMap((setting) => {
    const name = matchName(String(literalOf(setting)), [...runtime.keys()].sort());
    return name ? { name, place: at(setting) } : [];
  });
  const used = [...imports.map(({ path, place }) => ({ name: path[0], place })), ...types];
  const features = used.flatMap(({ name, place }) => {
    const declaration = runtime.get(name)?.declaration;
    if (!declaration?.needs) return [];
    return [undefined, ...settings].flatMap((setting) =>
      needsOf(declaration, setting).map((name) => ({ name, place: setting ? at(setting) : place })),
    );
  });
  const when = settings.find(({ name }) => nameOf(name) === "when");
  const budget = settings.find((setting) => {
    const name = nameOf(setting.name);
    return name === "optional"
      ? literalOf(setting) === true
      : name === "maxOverhead" || name === "costReport";
  });
  const [{ source, exports }] = outlines;
  const steers = outlines.some(({ source }) => namesMember(source, "steering"));
  const remembers = outlines.some(({ source }) => usesCheckpoints(source.text));
  const formats = outlines.some(({ source }) => /\{time(step)?:/.test(source.text));
  const isScript =
    (exports.kind === "gathering" && exports.entries.length > 0) ||
    outlines.some(({ source }) => /\b(dumpInputs|addScript)\b/.test(source.text));
  return [
    ...types,
    ...features,
    ...(when ? [{ name: "Conditions", place: at(when) }] : []),
    ...(budget ? [{ name: "Costs", place: at(budget) }] : []),
    ...(steers ? [{ name: "Steering", place: { file: source.fileName } }] : []),
    ...(remembers ? [{ name: "Checkpoints", place: { file: source.fileName } }] : []),
    ...(formats ? [{ name: "NumberFormats", place: { file: source.fileName } }] : []),
    ...(isScript ? [{ name: "Scripts", place: { file: source.fileName } }] : []),
  ];
}
