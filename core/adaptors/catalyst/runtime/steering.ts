// What a simulation declares through Catalyst 2, and the tree in which `catalyst_results` hands it back.

import type { Reading, Steerable, SteeringBoard } from "../../../coprocessing/steering-types.ts";
import { heap } from "../../../data/memory.ts";
import { floats } from "../../../data/values.ts";
import { CatalyzeError, inContext, quote } from "../../../diagnostics/problem.ts";
import { checkNames } from "../../../diagnostics/suggest.ts";
import { combineEverywhere } from "../../../parallel/combine.ts";
import type { Communicator } from "../../../parallel/communicator.ts";
import { together } from "../../../parallel/together.ts";
import type { Pipelines } from "../../native/runtime/pipelines.ts";
import { domainsOf } from "../blueprint/domain.ts";
import type { ConduitNode } from "../blueprint/node.ts";
import { readPoints } from "../blueprint/topologies.ts";
import { type ProxyProperty, readProxies } from "./proxies.ts";

/** Where a declared value stands in the results. */
interface Slot extends Pick<ProxyProperty, "array" | "association" | "components" | "integer"> {
  readonly mesh: string;
  /** ParaView gives a property's components as the children 0, 1 and so on. */
  readonly splitsComponents?: boolean;
}

/** ParaView's name for the result of a steerable proxy, unless a script gives another. */
const MESH = "steerable";
const SETTINGS = ["default", "min", "max", "integer", "description"];
const INT32 = { min: -(2 ** 31), max: 2 ** 31 - 1 };

/** Conduit would take these for parts of a path. */
const asName = (name: string): string => name.replace(/\/|^\.*$/g, "_");

const text = (name: string, label: string): Reading => ({ kind: "text", name, label });
const numbers = (name: string, values: readonly number[], integer = false): Reading => ({
  kind: integer ? "integers" : "floats",
  name,
  values,
});

function steerableOf(node: ConduitNode): Steerable<number[]> {
  const given = node.children.length > 0 ? node.get("default") : node;
  checkNames(
    `${node.path} has no setting`,
    node.children.map(({ name }) => name),
    SETTINGS,
  );
  return {
    default: Array.from(given.numbers()),
    min: node.child("min")?.number(),
    max: node.child("max")?.number(),
    integer: !!node.child("integer")?.number(),
    description: node.child("description")?.text(),
  };
}

function valuesIn(channels: ConduitNode | undefined, { source }: ProxyProperty): number[] | undefined {
  const data = source && channels?.child(source.channel)?.child("data");
  const [domain] = data ? domainsOf(data) : [];
  if (!source || !domain) return undefined;
  const array =
    source.array === "coords"
      ? readPoints(domain.get("coordsets").children[0] ?? domain.get("coordsets").get("coords"))
      : domain.get("fields").get(source.array).get("values").array(source.array);
  const values = Array.from(floats(array, heap));
  return values.length > 0 ? values : undefined;
}

const columnOf = (values: readonly number[], column: number, columns: number): number[] =>
  values.filter((_, at) => at % columns === column);

function fieldOf(path: string, slot: Slot, values: readonly number[]): Reading[] {
  const { association, components, integer, splitsComponents } = slot;
  const arrays = splitsComponents
    ? Array.from({ length: components }, (_, at) =>
        numbers(`${path}/values/${at}`, columnOf(values, at, components), integer),
      )
    : [numbers(`${path}/values`, values, integer)];
  return [text(`${path}/association`, association), text(`${path}/topology`, "mesh"), ...arrays];
}

/** A mesh of points, with a field for each value. */
function meshOf(path: string, entries: readonly (readonly [Slot, readonly number[]])[]): Reading[] {
  const [, points] = entries.find(([{ array }]) => array === "coords") ?? [];
  const tuples = Math.max(
    ...entries.map(([{ components }, values]) => Math.ceil(values.length / components)),
  );
  const xyz = points ?? new Array<number>(3 * tuples).fill(0);
  const axis = (at: number): number[] => columnOf(xyz, at, 3);
  const fields = entries.filter(([{ array }]) => array !== "coords");
  return [
    text(`${path}/coordsets/coords/type`, "explicit"),
    ...[..."xyz"].map((name, at) => numbers(`${path}/coordsets/coords/values/${name}`, axis(at))),
    text(`${path}/topologies/mesh/type`, "unstructured"),
    text(`${path}/topologies/mesh/coordset`, "coords"),
    text(`${path}/topologies/mesh/elements/shape`, "point"),
    numbers(`${path}/topologies/mesh/elements/connectivity`, [...axis(0).keys()], true),
    ...fields.flatMap(([slot, values]) => fieldOf(`${path}/fields/${asName(slot.array)}`, slot, values)),
  ];
}

export class CatalystSteering {
  readonly #pipelines: Pipelines;
  readonly #ranks: Communicator;
  readonly #report: (problem: CatalyzeError) => void;
  /** By the names of the values. */
  readonly #slots = new Map<string, Slot>();
  /** They are declared with the first step, which may bring their values. */
  #properties: ProxyProperty[] = [];

  constructor(pipelines: Pipelines, ranks: Communicator, report: (problem: CatalyzeError) => void) {
    this.#report = report;
    this.#pipelines = pipelines;
    this.#ranks = ranks;
  }

  /** Collective. */
  initialize(root: ConduitNode): void {
    const declared = together(this.#ranks, () => {
      this.#properties = (root.find("catalyst/proxies")?.children ?? []).flatMap((proxy) =>
        readProxies((proxy.isText ? proxy : proxy.get("filename")).text()),
      );
      return (root.find("catalyze/steering")?.children ?? []).map(
        (node) => [node.name, steerableOf(node)] as const,
      );
    });
    for (const [name, steerable] of declared) {
      const components = steerable.default.length;
      const integer = !!steerable.integer;
      this.#declare(name, steerable, { mesh: MESH, array: name, association: "vertex", components, integer });
    }
  }

  /** Collective. As in ParaView, each step starts from the values that the simulation gives in a channel. */
  followChannels(channels: ConduitNode | undefined): void {
    const properties = this.#properties;
    if (properties.length === 0) return;
    const given = together(this.#ranks, (communicator) =>
      combineEverywhere(
        properties.map((property) => valuesIn(channels, property) ?? null),
        (lists) => properties.map((_, at) => lists.find((ofRank) => ofRank[at])?.[at] ?? null),
        { ...heap, communicator },
      ),
    );
    const isOnlyProxy = properties.every(({ proxy }) => proxy === properties[0].proxy);
    for (const [at, property] of properties.entries()) {
      const { proxy, min, max, integer, defaults } = property;
      const name = isOnlyProxy ? property.name : `${proxy}.${property.name}`;
      const values = given[at];
      const first = values ?? defaults;
      if (this.#slots.has(name)) {
        if (values) this.#set(name, values, property);
      } else if (first) {
        const slot = {
          ...property,
          mesh: isOnlyProxy ? MESH : proxy,
          splitsComponents: property.components > 1,
        };
        this.#declare(name, { default: [...first], min, max, integer }, slot);
      } else {
        const remedy = "Give it default_values in its XML, or a value in a channel.";
        this.#report(new CatalyzeError(`${quote(name)} has no value yet, so it is not steered.`, { remedy }));
      }
    }
  }

  /** ParaView 5 has each mesh right under its name, and later versions under "data" there. So it stands at both. */
  readingsOf(board: SteeringBoard): Reading[] {
    const entries = Array.from(
      this.#slots,
      ([name, slot]) => [slot, [board.get(name)].flat() as number[]] as const,
    );
    const meshes = [...new Set(entries.map(([{ mesh }]) => mesh))].flatMap((mesh) => {
      const own = entries.filter(([slot]) => slot.mesh === mesh);
      const path = `catalyst/${asName(mesh)}`;
      return [...meshOf(path, own), text(`${path}/type`, "mesh"), ...meshOf(`${path}/data`, own)];
    });
    const results = [...board.results].flatMap(([name, arrays]) =>
      arrays.flatMap(({ name: array, values, components, step, time }) => {
        const path = `catalyst/${asName(name)}`;
        return [
          numbers(`${path}/fields/${asName(array)}/values`, values),
          numbers(`${path}/fields/${asName(array)}/components`, [components], true),
          numbers(`${path}/state/timestep`, [step], step === (step | 0)),
          numbers(`${path}/state/time`, [time]),
        ];
      }),
    );
    return [...meshes, ...results];
  }

  #set(name: string, values: readonly number[], { source }: ProxyProperty): void {
    const board = this.#pipelines.processor.steering as SteeringBoard;
    if (`${board.get(name)}` === `${values}`) return;
    try {
      board.set(name, values.length === 1 ? values[0] : values);
    } catch (error) {
      throw inContext(error, `catalyst/channels/${source?.channel}: `);
    }
  }

  /** Whole numbers come back in 32 bits, so they must stay within those. */
  #declare(name: string, given: Steerable<number[]>, slot: Slot): void {
    const { steering } = this.#pipelines.processor;
    const { min = -Infinity, max = Infinity, default: values } = given;
    const steerable = given.integer
      ? { ...given, min: Math.max(min, INT32.min), max: Math.min(max, INT32.max) }
      : given;
    if (values.length === 1) steering.declare(name, { ...steerable, default: values[0] });
    else steering.declare(name, steerable);
    this.#slots.set(name, slot);
  }
}
