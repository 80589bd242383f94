// A channel of ParaView's protocol, as the data of one input.
import { dataArray } from "../../../data/array.ts";
import { withArrays } from "../../../data/attributes.ts";
import { MAX_BLOCK_DEPTH } from "../../../data/check.ts";
import type { DataObject } from "../../../data/dataset.ts";
import { quote, refuse } from "../../../diagnostics/problem.ts";
import type { Communicator } from "../../../parallel/communicator.ts";
import { pack, unpack } from "../../../parallel/pack.ts";
import type { Moment } from "../../../pipeline/execute.ts";
import { assembleAmr } from "./amr.ts";
import { assembleMesh, assembleMultimesh, type Holdings, listEverywhere, type Piece } from "./assemble.ts";
import { type Datasets, domainsOf, gridSignature, readGrids, withFields } from "./domain.ts";
import { readFieldData, type Wants } from "./fields.ts";
import type { ConduitNode } from "./node.ts";

/** What all channels of a step have in common. */
export interface StepState extends Moment {
  readonly wantsBlocks: boolean;
}

const FOREIGN_TYPES = ["ioss", "fides", "fides_conduit"];
const MAX_LEVEL = 63;

function typeOf(channel: ConduitNode): string {
  const type = channel.get("type");
  if (FOREIGN_TYPES.includes(type.text())) {
    type.refuse(
      `is ${quote(type.text())}, which only ParaView's own readers take`,
      'Give the data by the Mesh Blueprint, in a channel of type "mesh", "multimesh" or "amrmesh"',
    );
  }
  return type.choice(["mesh", "multimesh", "amrmesh"]);
}

/** Each mesh with the paths at which the assembly names it. ParaView calls its root "assembly". */
function meshesOf(data: ConduitNode, assembly: ConduitNode | undefined): Holdings<Piece>["meshes"] {
  const paths = new Map(data.children.map(({ name }): [string, string[][]] => [name, []]));
  function visit(node: ConduitNode, path: string[]): void {
    if (path.length > MAX_BLOCK_DEPTH)
      node.refuse(`is nested more than ${MAX_BLOCK_DEPTH} deep`, "Flatten the assembly");
    // It may name meshes that only other ranks hold.
    if (node.children.length === 0) paths.get(node.isText || node.tuples > 0 ? node.text() : "")?.push(path);
    for (const child of node.children) visit(child, node.isList ? path : [...path, child.name]);
  }
  if (assembly) visit(assembly, ["assembly"]);
  return [...paths];
}

function levelOf(domain: ConduitNode, grids: Datasets): number {
  if (grids.size > 1 || [...grids.values()].some(({ kind }) => kind !== "image"))
    domain
      .get("topologies")
      .refuse("is not one uniform topology", 'Give such a mesh in a channel of type "mesh"');
  return (domain.find("state/level_id") ?? domain.get("state").get("level")).integer(0, MAX_LEVEL);
}

/** The arrays that ParaView gives every channel. */
function stampsOf(name: string, channel: ConduitNode | undefined, { step, time }: Moment) {
  const own = (channel?.find("state/timestep") ?? channel?.find("state/cycle"))?.number() ?? step;
  const steps = (own | 0) === own ? Int32Array.of(own) : Float64Array.of(own);
  return [
    dataArray("time", Float64Array.of(channel?.find("state/time")?.number() ?? time)),
    dataArray("timestep", steps),
    dataArray("cycle", steps),
    dataArray("channel", [name]),
  ];
}

export class Channel {
  readonly #name: string;
  readonly #isStatic: boolean;
  #kept?: { readonly signature: string; readonly grids: readonly Datasets[] };

  constructor(name: string, isStatic: boolean) {
    this.#name = name;
    this.#isStatic = isStatic;
  }

  /**
   * Collective. `node` is absent on a rank that gives nothing. A static channel calls `renew` on all ranks when any
   * reads its grids anew.
   */
  read(
    node: ConduitNode | undefined,
    state: StepState,
    wants: Wants,
    ranks: Communicator,
    renew: () => void,
  ): DataObject {
    const type = node && typeOf(node);
    const data = node?.child("data");
    const meshes = !data ? [] : type === "multimesh" ? data.children : [data];
    const domains = meshes.flatMap((mesh) => domainsOf(mesh).map((domain) => ({ mesh: mesh.name, domain })));
    const grids = this.#gridsOf(
      domains.map(({ domain }) => domain),
      ranks,
      renew,
    );
    const pieces = domains.flatMap(({ mesh, domain }, at) => {
      const level = type === "amrmesh" ? levelOf(domain, grids[at]) : 0;
      const datasets = withFields(grids[at], domain, wants, type !== "amrmesh");
      return Array.from(datasets, ([topology, data]): Piece => ({ mesh, topology, level, data }));
    });
    const own = {
      type,
      pieces,
      meshes: data && type === "multimesh" ? meshesOf(data, node?.child("assembly")) : [],
      wantsBlocks: node?.find("state/multiblock")
        ? node.get("state").get("multiblock").number() !== 0
        : state.wantsBlocks,
    };
    const fieldData = [...stampsOf(this.#name, node, state), ...(node ? readFieldData(node) : [])];
    const whole = this.#assemble(own, ranks);
    // A mesh's own `state/fields` may have a "time" too.
    return withArrays(withArrays(whole, "FIELD", ...fieldData), "FIELD", ...whole.fieldData);
  }

  #gridsOf(domains: readonly ConduitNode[], ranks: Communicator, renew: () => void): readonly Datasets[] {
    if (!this.#isStatic) return domains.map(readGrids);
    const signature = domains.map(gridSignature).join();
    const [hasChanged] = ranks.allReduce([Number(signature !== this.#kept?.signature)], "max");
    if (this.#kept && !hasChanged) return this.#kept.grids;
    this.#kept = undefined;
    renew();
    // The next step's copies take over the memory that these lie in.
    const grids = domains.map((domain): Datasets => new Map(unpack(pack([...readGrids(domain)]))));
    this.#kept = { signature, grids };
    return grids;
  }

  #assemble(own: Holdings<Piece>, ranks: Communicator): DataObject {
    const all = listEverywhere(own, ranks);
    const path = `catalyst/channels/${this.#name}`;
    const [type, other] = new Set(all.flatMap((held) => held.type ?? []));
    if (!type)
      refuse(
        `${path} is missing`,
        "Give it whenever a pipeline that reads it is due, or rest that one with catalyst/state/pipelines",
      );
    if (other)
      refuse(`${path}/type is "${type}" on one rank, and "${other}" on another`, "Give the same on all");
    const pieces = all.flatMap((held) => held.pieces);
    if (type === "amrmesh") return assembleAmr(pieces, path);
    if (type === "multimesh")
      return assembleMultimesh({ pieces, meshes: all.flatMap((held) => held.meshes) });
    return assembleMesh(
      pieces,
      all.some((held) => held.wantsBlocks),
    );
  }
}
