// Follows the kinds of data from the simulation through the algorithms, and gathers the choices that each may meet.
import type { Chosen } from "../../../core/narrowing/guard.ts";
import type { Declaration } from "../../../core/pipeline/declaration.ts";
import { isRecord } from "../../../core/text/json.ts";
import { everyChoice, type PossibleNode, possibleNodes } from "../select/possible-nodes.ts";
import { inOrder, isLeafKind, type Kind, kindsMade } from "./kinds.ts";

/** What may come to one algorithm, over all its uses. */
export interface Arrivals {
  readonly declaration: Declaration;
  readonly kinds: Set<Kind>;
  /** The values of each property that is a choice, a boolean or a sub-object. Any other is `true` if it is given. */
  readonly choices: Map<string, Set<Chosen>>;
}

export interface Flow {
  readonly arrivals: ReadonlyMap<string, Arrivals>;
  /** The kinds that are handed over or made anywhere. */
  readonly kinds: readonly Kind[];
}

export interface FlowRequest {
  readonly grids: readonly Kind[];
  readonly pipelines: readonly (readonly PossibleNode[])[];
  /** The algorithms that may be put anywhere, with any properties. */
  readonly free: readonly Declaration[];
}

/** The value that a guard names: of a sub-object, its type. */
export function chosenIn(value: unknown): Chosen {
  return (isRecord(value) ? value.type : value) as Chosen;
}

/** A node of an algorithm that may read anything, and have any properties. */
export function anyUseOf(declaration: Declaration): PossibleNode {
  const pipeline = { nodes: { any: { type: declaration.name } } };
  const [node] = possibleNodes(pipeline, new Map([[declaration.name, declaration]]), true);
  return { ...node, inputs: undefined };
}

function addChoices({ declaration, choices }: Arrivals, { given, variations }: PossibleNode): void {
  for (const [name, property] of Object.entries(declaration.properties)) {
    const values = everyChoice(property)
      ? variations.flatMap((properties) => chosenIn(properties[name]) ?? [])
      : [false, given.includes(name)];
    choices.set(name, new Set([...(choices.get(name) ?? []), ...values]));
  }
}

export function followKinds({ grids, pipelines, free }: FlowRequest): Flow {
  const groups = [...pipelines, free.map(anyUseOf)];
  const arrivals = new Map<string, Arrivals>();
  const outputs = new Map<PossibleNode, readonly Kind[]>();
  const anywhere = new Set(grids);

  function received({ declaration, inputs }: PossibleNode, group: readonly PossibleNode[]): Kind[] {
    function kindsOf(name: string): readonly Kind[] {
      const sources = group.filter(({ id }) => id === name);
      return sources.length > 0 ? sources.flatMap((source) => outputs.get(source) ?? []) : grids;
    }
    // What a port refuses stops the node, and so never reaches its code.
    const onPorts = Object.entries(declaration.ports).flatMap(([port, { accepts }]) =>
      (inputs ? inputs[port].flatMap(kindsOf) : [...anywhere]).filter(
        (kind) => !accepts || !isLeafKind(kind) || accepts.includes(kind),
      ),
    );
    return inOrder(onPorts);
  }

  // Kinds are only ever added, so this ends, even if the nodes form a circle.
  for (let isGrowing = true; isGrowing; ) {
    isGrowing = false;
    for (const group of groups) {
      for (const node of group) {
        const { declaration, variations } = node;
        const input = received(node, group);
        const made = kindsMade(declaration, variations, input);
        isGrowing ||= made.length !== outputs.get(node)?.length;
        outputs.set(node, made);
        for (const kind of made) anywhere.add(kind);
        const own = arrivals.get(declaration.name) ?? { declaration, kinds: new Set(), choices: new Map() };
        arrivals.set(declaration.name, own);
        for (const kind of input) own.kinds.add(kind);
        addChoices(own, node);
      }
    }
  }
  return { arrivals, kinds: inOrder(anywhere) };
}
