// Which of the things that only some runs use are used by a build's pipelines.
import type { USES } from "../../../core/narrowing/guard.ts";
import { isOfStep, PLACEHOLDER } from "../../../core/pipeline/file-name.ts";
import { featuresOf, hasParameter, memberOf, type PossibleNode } from "../select/possible-nodes.ts";

export interface KnownPipeline {
  /** What its file holds. */
  readonly value: unknown;
  readonly nodes: readonly PossibleNode[];
}

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** A `$${` needs the same code as a parameter. */
function hasParameters({ value }: KnownPipeline): boolean {
  return memberOf(value, "parameters") !== undefined || textsIn(value).some((text) => text.includes("${"));
}

/** Whether a file's name may hold the step or the time. With a parameter in it, it may. */
function namesSteps({ value, nodes }: KnownPipeline): boolean {
  const isOpen = ({ id, declaration }: PossibleNode): boolean => {
    const node = memberOf(memberOf(value, "nodes"), id);
    return Object.entries(declaration.properties).some(
      ([name, { type }]) => type === "text" && hasParameter(memberOf(node, name)),
    );
  };
  return textsIn(value).some((text) => text.match(PLACEHOLDER)?.some(isOfStep)) || nodes.some(isOpen);
}

/** On several ranks the runtime refuses a pipeline whose writer then needs a feature that it lacks. */
function runsOnRanks({ nodes }: KnownPipeline, features: readonly string[]): boolean {
  const isServed = (needed: readonly string[]): boolean => needed.every((name) => features.includes(name));
  return nodes.every((node) => node.declaration.role !== "writer" || featuresOf(node, 2).some(isServed));
}

export function usesOf(
  pipelines: readonly KnownPipeline[],
  features: readonly string[],
): (typeof USES)[number][] {
  // A script of ParaView's is converted again when it runs, with other arguments perhaps.
  const isConverted = features.includes("ParaViewScripts");
  const isUsed: Record<(typeof USES)[number], boolean> = {
    parameters: isConverted || pipelines.some(hasParameters),
    "series of files": isConverted || pipelines.some(namesSteps),
    "several ranks":
      features.includes("Mpi") || pipelines.some((pipeline) => runsOnRanks(pipeline, features)),
  };
  return Object.entries(isUsed).flatMap(([use, used]) => (used ? (use as keyof typeof isUsed) : []));
}
