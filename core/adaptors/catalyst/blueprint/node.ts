// A node of the simulation's Conduit tree. Its children and its values are fetched only when they are asked for.
import { type DataArray, dataArray, NUMERIC_TYPES, type NumericType } from "../../../data/array.ts";
import { heap } from "../../../data/memory.ts";
import { floats } from "../../../data/values.ts";
import { CatalyzeError, quote, quoteAll } from "../../../diagnostics/problem.ts";
import { didYouMean } from "../../../diagnostics/suggest.ts";

/** A node as library/tree.c describes it. */
export interface Outline {
  readonly id: number;
  /** Conduit's number for what it holds. */
  readonly type?: number;
  readonly name?: string;
  /** Absent where the description stops short. */
  readonly children?: readonly Outline[];
  readonly text?: string;
  readonly count?: number;
  /** In bytes. */
  readonly stride?: number;
  /** A single finite number. */
  readonly value?: readonly [number];
}

/** The side that holds the tree. */
export interface Tree {
  describe(id: number): Outline;
  /** The nodes as the components of one array, or what is wrong with them. They have one type, length and stride. */
  copy(name: string, ids: readonly number[]): DataArray | string;
  /** A hash of some values of each of these arrays. */
  sample(ids: readonly number[]): string;
}

const [OBJECT, LIST, FIRST_NUMERIC] = [1, 2, 3];
const TYPES = "Int8 Int16 Int32 Int64 UInt8 UInt16 UInt32 UInt64 Float32 Float64".split(" ") as NumericType[];
/** The most that the library interleaves in one copy. */
const MAX_JOINED = 9;

export class ConduitNode {
  /** Its place in a list, for a node that has no name. */
  readonly name: string;
  readonly path: string;
  readonly #outline: Outline;
  readonly #tree: Tree;
  #children?: ReadonlyMap<string, ConduitNode>;

  constructor(outline: Outline, tree: Tree, name = "", parent = "") {
    this.name = name;
    this.path = parent ? `${parent}/${name}` : name;
    this.#outline = outline;
    this.#tree = tree;
  }

  get isList(): boolean {
    return this.#outline.type === LIST;
  }

  get isText(): boolean {
    return this.#outline.text !== undefined;
  }

  get children(): ConduitNode[] {
    return [...this.#byName().values()];
  }

  /** How many tuples `array` would give. It copies nothing. */
  get tuples(): number {
    return this.#components()[0].#outline.count ?? 0;
  }

  /** Changes with any name, length, text or single number under this node. */
  get signature(): string {
    const { type, count, text, value } = this.#outline;
    return `${quote(this.name)}${[type, count, text, value]}{${this.children.map((child) => child.signature)}}`;
  }

  /** Changes with the values in the arrays under this node, unless only a few of a long one change. */
  get sample(): string {
    const ids = this.#arrayIds();
    return ids.length > 0 ? this.#tree.sample(ids) : "";
  }

  /** `reason` follows the path, as in "is missing". */
  refuse(reason: string, remedy: string): never {
    throw new CatalyzeError(`${this.path} ${reason}.`, { remedy: `${remedy}.` });
  }

  find(path: string): ConduitNode | undefined {
    return path.split("/").reduce<ConduitNode | undefined>((node, name) => node?.child(name), this);
  }

  /** Unlike `find`, it takes a name with a slash in it. */
  child(name: string): ConduitNode | undefined {
    return this.#byName().get(name);
  }

  get(name: string): ConduitNode {
    const child = this.child(name);
    if (child) return child;
    const names = [...this.#byName().keys()];
    throw new CatalyzeError(`${this.path}/${name} is missing.`, {
      remedy: `Set it. Beside it there ${names.length > 0 ? `is: ${quoteAll(names)}` : "is nothing"}.`,
    });
  }

  text(): string {
    return this.#outline.text ?? this.refuse("is not a string", "Set it to one");
  }

  choice<T extends string>(known: readonly T[]): T {
    const text = this.text() as T;
    if (known.includes(text)) return text;
    this.refuse(`is ${quote(text)}`, `${didYouMean(text, known)}Give one of ${quoteAll(known)}`);
  }

  /** The child of `holder` that this node names. */
  lookUpIn(holder: ConduitNode): ConduitNode {
    return holder.get(this.choice(holder.children.map(({ name }) => name)));
  }

  number(): number {
    return this.#outline.value?.[0] ?? this.refuse("is not one finite number", "Set it to one");
  }

  integer(least = -(2 ** 31), most = 2 ** 31 - 1): number {
    const value = this.number();
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    this.refuse(`is ${value}`, `Give a whole number from ${least} to ${most}`);
  }

  /** Copies the values of a leaf, or those of its children as components. They last until the step ends. */
  array(name: string, components = this.#components()): DataArray {
    const outlines = components.map((component) => component.#outline);
    const [first] = outlines;
    if (!first.count) return dataArray(name, new NUMERIC_TYPES[typeOf(first)](0), components.length);
    const sharesType = outlines.every(({ type }) => type === first.type);
    if (
      sharesType &&
      outlines.length <= MAX_JOINED &&
      outlines.every(({ stride }) => stride === first.stride)
    ) {
      const copy = this.#tree.copy(
        name,
        outlines.map(({ id }) => id),
      );
      if (typeof copy === "string") throw new CatalyzeError(`${this.path} ${copy}`);
      return copy;
    }
    const parts = components.map((component) => component.array(name));
    const buffers = parts.map((part) =>
      sharesType ? part.buffers[0] : Float64Array.from(floats(part, heap)),
    );
    return { ...dataArray(name, buffers[0]), components: buffers.length, buffers };
  }

  /** The values of a leaf, as floats. */
  numbers(): Float32Array | Float64Array {
    if (this.children.length > 0) this.refuse("has components", "Give one array of numbers");
    return floats(this.array(this.name), heap);
  }

  #arrayIds(): number[] {
    const { id, count = 0 } = this.#outline;
    return count > 1 ? [id] : this.children.flatMap((child) => child.#arrayIds());
  }

  #components(): ConduitNode[] {
    const { children } = this;
    const components = children.length > 0 ? children : [this];
    const lengthOf = (node: ConduitNode): number => node.#outline.count ?? 0;
    for (const component of components) {
      if (component.isText || component.children.length > 0)
        component.refuse("is not an array of numbers", "Give integers or floats");
      if (lengthOf(component) === lengthOf(components[0])) continue;
      component.refuse(
        `has ${lengthOf(component)} values, but ${quote(components[0].name)} has ${lengthOf(components[0])}`,
        "Give all components the same length",
      );
    }
    return components;
  }

  #byName(): ReadonlyMap<string, ConduitNode> {
    if (this.#children) return this.#children;
    const { id, type, children } = this.#outline;
    const outlines = children ?? (type === OBJECT || type === LIST ? this.#tree.describe(id).children : []);
    const nodes = (outlines ?? []).map(
      (outline, at) => new ConduitNode(outline, this.#tree, outline.name ?? String(at), this.path),
    );
    this.#children = new Map(nodes.map((node) => [node.name, node]));
    return this.#children;
  }
}

/** A node that was never given values counts as an array of none. */
function typeOf({ type = 0 }: Outline): NumericType {
  return TYPES[type - FIRST_NUMERIC] ?? "Float64";
}
