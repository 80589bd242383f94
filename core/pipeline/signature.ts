// Tells a node by what it computes, so that a later run can find what an earlier one saved for it.
import { isNode, type PipelineNode, type PropertyValues, type Upstream } from "./declaration.ts";
import { inputsFirst } from "./demand.ts";
import { mapMembers } from "./members.ts";

/** A run that is continued may be given a later end, or other last words. */
const MAY_CHANGE = ["endStep", "endTime", "writeAtEnd", "optional"];

function textOf(value: unknown): string {
  return JSON.stringify(value, (_, member) => {
    if (isNode(member)) return signatureOf(member);
    if (ArrayBuffer.isView(member)) return Array.from(member as Float64Array, Number);
    return typeof member === "number" && !Number.isFinite(member) ? String(member) : member;
  });
}

/** Without the defaults, so that a property which a later release adds leaves the signature as it is. */
function settingsOf({ declaration, properties }: PipelineNode): PropertyValues {
  const chosen = Object.entries(declaration.properties).filter(([name, property]) => {
    const usual = property.default === undefined ? undefined : property.parse(property.default);
    return !MAY_CHANGE.includes(name) && textOf(properties[name]) !== textOf(usual);
  });
  return Object.fromEntries(
    chosen
      .map(([name]) => name)
      .sort()
      .map((name) => [name, properties[name]]),
  );
}

const known = new WeakMap<PipelineNode, string>();

/** The types and settings of a node and of all that it comes from. Ids and the order in a file do not count. */
export function signatureOf(node: PipelineNode): string {
  let signature = known.get(node);
  if (signature !== undefined) return signature;
  const sources = [...inputsFirst([node])];
  function describe(source: Upstream): unknown {
    if (typeof source === "string") return source;
    const settings = (source === node && node.declaration.history?.(node.properties)) || settingsOf(source);
    const ports = mapMembers(source.inputs, (port) =>
      port.length > 0 ? port.map((each) => sources.indexOf(each)) : undefined,
    );
    return [source.declaration.name, settings, ports];
  }
  signature = textOf(sources.map(describe));
  known.set(node, signature);
  return signature;
}
