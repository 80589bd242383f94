// Works out, before anything runs, which inputs and fields an output needs.
import { type Output, sourcesOf } from "./condition.ts";
import { type PipelineNode, type Upstream, upstreamOf } from "./declaration.ts";
import { type Fields, fieldsRead, uniteFields } from "./property.ts";

/** `roots` and all that they come from, each after its own inputs. */
export function inputsFirst(roots: readonly Upstream[], ordered = new Set<Upstream>()): Set<Upstream> {
  for (const root of roots) {
    if (ordered.has(root)) continue;
    if (typeof root !== "string") inputsFirst(upstreamOf(root), ordered);
    ordered.add(root);
  }
  return ordered;
}

function commonFields(a: Fields, b: Fields): Fields {
  if (a === "all") return b;
  if (b === "all") return a;
  return a.filter((name) => b.includes(name));
}

function fieldsNeededBy({ declaration, properties }: PipelineNode, downstream: Fields): Fields {
  const carried = declaration.carries?.(properties) ?? "all";
  const passed = commonFields(carried, downstream);
  return uniteFields(passed, fieldsRead(declaration.properties, properties), declaration.reads?.(properties));
}

/** The fields that a writer needs of each of the simulation's inputs. */
export function demandOf(output: Output): Map<string, Fields> {
  const { writer, condition } = output;
  const needs = new Map<Upstream, Fields>(condition?.observed.map((source) => [source, condition.arrays]));
  needs.set(writer, "all");
  const demand = new Map<string, Fields>();
  for (const source of [...inputsFirst(sourcesOf(output))].reverse()) {
    const fields = needs.get(source) ?? [];
    if (typeof source === "string") {
      demand.set(source, fields);
      continue;
    }
    const needed = fieldsNeededBy(source, fields);
    for (const input of upstreamOf(source)) needs.set(input, uniteFields(needs.get(input), needed));
  }
  return demand;
}
