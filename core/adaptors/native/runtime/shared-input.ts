// One of the simulation's inputs: its grid, which is kept, and the fields of one step.
import { type DataArray, dataArray } from "../../../data/array.ts";
import type { DataObject, Leaf } from "../../../data/dataset.ts";
import { heap } from "../../../data/memory.ts";
import { CatalyzeError } from "../../../diagnostics/problem.ts";
import type { Communicator } from "../../../parallel/communicator.ts";
import { gatherEverywhere } from "../../../parallel/gather.ts";
import { together } from "../../../parallel/together.ts";
import { type Assembly, assemble, frameOf, inBlock, type Outline, type Path, pathOf } from "./blocks.ts";
import {
  type BlockCall,
  type Call,
  COMPOSITE_KINDS,
  type FieldPlace,
  type GridCall,
  isLeafKind,
  LEAF_KINDS,
} from "./calls.ts";
import { buildLeaf } from "./leaves.ts";
import type { MapRegion } from "./mapping.ts";
import { Regions } from "./regions.ts";

interface OpenBlock {
  readonly path: Path;
  readonly parent: Path;
  readonly block?: BlockCall;
}

interface Draft extends OpenBlock {
  readonly grid: GridCall;
  readonly arrays: Map<string, DataArray>;
  leaf?: Leaf;
}

const ROOT: OpenBlock = { path: "", parent: "" };
const KINDS: readonly string[] = [...LEAF_KINDS, ...COMPOSITE_KINDS];

function missingGrid(what: string): CatalyzeError {
  return new CatalyzeError(`${what} has no grid.`, {
    remedy: "Begin one, as with catalyze_image, on every rank when catalyze_needs_grid says so.",
  });
}

export class SharedInput {
  readonly #gridRegions: Regions;
  readonly #fieldRegions: Regions;
  #drafts = new Map<Path, Draft>();
  #fields = new Map<Path, Map<FieldPlace, Map<string, DataArray>>>();
  #assembly?: Assembly;
  /** Why the grid cannot be used, or why this step's fields cannot. */
  #gridFault: unknown = missingGrid("It");
  #stepFault: unknown;

  constructor(mapRegion: MapRegion) {
    this.#gridRegions = new Regions(mapRegion);
    this.#fieldRegions = new Regions(mapRegion);
  }

  get holdsGrid(): boolean {
    return this.#assembly !== undefined;
  }

  /** Takes the calls since the last step, and says whether they gave a new grid. A fault is kept for `data`. */
  replay(calls: readonly Call[]): boolean {
    const before = this.#drafts;
    const open = [ROOT];
    this.#fields = new Map();
    this.#stepFault = undefined;
    for (const call of calls) {
      try {
        this.#take(call, open);
      } catch (error) {
        this.#stepFault ??= error;
      }
    }
    if (this.#fields.size > 0) this.#fieldRegions.sweep();
    if (this.#drafts !== before) this.#gridRegions.sweep();
    return this.#drafts !== before;
  }

  /** Collective. Builds the grid, after any rank has given a new one. */
  rebuild(ranks: Communicator): void {
    try {
      this.#assembly = together(ranks, (communicator) => this.#build(communicator));
    } catch (error) {
      this.#assembly = undefined;
      this.#gridFault = error;
    }
  }

  /** The grid with this step's fields. */
  data(): DataObject {
    if (this.#stepFault) throw this.#stepFault;
    if (!this.#assembly) throw this.#gridFault;
    return this.#assembly(this.#fields);
  }

  #take(call: Call, open: OpenBlock[]): void {
    const current = open[open.length - 1];
    switch (call.call) {
      case "beginBlock":
        open.push({ path: pathOf(current.path, call), parent: current.path, block: call });
        return;
      case "endBlock":
        open.length = Math.max(1, open.length - 1);
        return;
      case "forgetFields":
        open.length = 1;
        this.#fields.clear();
        return;
      case "grid":
        if (current === ROOT) this.#drafts = new Map();
        this.#drafts.set(current.path, { ...current, grid: call, arrays: new Map() });
        return;
      case "gridArray": {
        const draft = this.#drafts.get(current.path);
        if (!draft) throw missingGrid(`Block ${current.path}`);
        draft.arrays.set(call.part, this.#gridRegions.view(call.part, call.array));
        return;
      }
      case "field":
        this.#arraysAt(current.path, call.association).set(
          call.name,
          this.#fieldRegions.view(call.name, call.array),
        );
        return;
      case "text": {
        const arrays = this.#arraysAt(current.path, call.association);
        const known = arrays.get(call.name);
        const texts = known?.type === "String" ? (known.buffers[0] as string[]) : [];
        texts.push(call.text);
        arrays.set(call.name, dataArray(call.name, texts));
      }
    }
  }

  #arraysAt(path: Path, place: FieldPlace): Map<string, DataArray> {
    const places = this.#fields.get(path) ?? new Map<FieldPlace, Map<string, DataArray>>();
    const arrays = places.get(place) ?? new Map<string, DataArray>();
    this.#fields.set(path, places.set(place, arrays));
    return arrays;
  }

  #outline({ path, parent, block, grid, leaf }: Draft, rank: number): Outline[] {
    if (!block) return [];
    const holder = this.#drafts.get(parent)?.grid.kind;
    if (!holder || isLeafKind(holder)) {
      throw new CatalyzeError(`Block ${path} is not inside a composite grid.`, {
        remedy: "Call catalyze_composite before opening its blocks.",
      });
    }
    const { level, number, name } = block;
    const frame = holder.endsWith("Amr") ? frameOf(leaf) : undefined;
    return [{ path, parent, level, number, name, kind: grid.kind, rank, frame }];
  }

  #build(communicator: Communicator): Assembly {
    const root = this.#drafts.get(ROOT.path)?.grid.kind;
    if (!root) throw missingGrid("It");
    const leaves = new Map<Path, Leaf>();
    for (const draft of this.#drafts.values()) {
      const { path, grid, arrays } = draft;
      const { kind } = grid;
      if (!isLeafKind(kind)) continue;
      draft.leaf ??= inBlock(path, () => buildLeaf(kind, grid, arrays));
      leaves.set(path, draft.leaf);
    }
    const own = [...this.#drafts.values()].flatMap((draft) => this.#outline(draft, communicator.rank));
    const [least, negatedMost] = communicator.allReduce([KINDS.indexOf(root), -KINDS.indexOf(root)], "min");
    if (least !== -negatedMost) {
      throw new CatalyzeError(`It is ${KINDS[least]} on one rank, and ${KINDS[-negatedMost]} on another.`, {
        remedy: "Give the same kind on all ranks, or make the grids blocks of a composite one.",
      });
    }
    return assemble(
      root,
      leaves,
      isLeafKind(root) ? [] : gatherEverywhere(own, { ...heap, communicator }).flat(),
    );
  }
}
