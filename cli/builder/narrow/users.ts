// Who may run the code of each file: an algorithm, a feature, or the processor and the calls that build grids.
import { nameOfOffer } from "../select/choices.ts";
import type { Selection } from "../select/selection.ts";
import { fileOfOrigin } from "../tree/names.ts";
import type { SourceTree } from "../tree/source-tree.ts";
import type { Arrivals, Flow } from "./flow.ts";
import { ALL_KINDS, inOrder, isLeafKind, type Kind } from "./kinds.ts";

/** The processor looks algorithms up here. Their code is not the processor's own. */
const LOOKUP = "algorithms.ts";
/** What every algorithm brings along to be made and run. That is the processor's code, not the algorithm's own. */
const DEFINITIONS = "pipeline/define.ts";
/** Of all else that the runtime exports, only what lies here is known to meet no more than the simulation's kinds. */
const PROCESSOR_FILES = /^(processor\.ts$|coprocessing\/|data\/|diagnostics\/)/;

export interface User {
  readonly name: string;
  readonly role: "algorithm" | "processor" | "other";
  readonly files: ReadonlySet<string>;
  /** The kinds that it may hand to guarded code. */
  readonly kinds: readonly Kind[];
  /** For an algorithm. */
  readonly arrivals?: Arrivals;
}

interface Exported {
  readonly declaration?: { readonly name: string };
}

export interface UsersRequest {
  readonly tree: SourceTree;
  readonly selection: Selection;
  /** What the selection exports when it is not narrowed. */
  readonly runtime: object;
  readonly flow: Flow;
  readonly grids: readonly Kind[];
}

function filesReached(starts: readonly string[], { tree, selection }: UsersRequest): Set<string> {
  const reached = new Set(starts);
  for (const file of reached) {
    for (const { files } of tree.graph.get(file)?.values() ?? [])
      for (const next of files) if (next !== LOOKUP && selection.files.has(next)) reached.add(next);
  }
  return reached;
}

function kindsMet({ declaration: { innerKinds }, kinds }: Arrivals): readonly Kind[] {
  return innerKinds ? inOrder([...kinds].flatMap((kind) => [kind, ...innerKinds(kind)])) : ALL_KINDS;
}

export function usersOf(request: UsersRequest): User[] {
  const { tree, selection, runtime, flow, grids } = request;
  const exported = new Map<string, Exported | undefined>(Object.entries(runtime));
  const origins = new Map(selection.choices.map(({ offer }) => [nameOfOffer(offer), offer]));
  // The executive walks the trees that nodes make, but does not look into their leaves.
  const handled = inOrder([...grids, ...flow.kinds.filter((kind) => !isLeafKind(kind))]);
  const users = [...origins].flatMap(([name, offer]): User | User[] => {
    if (offer.isType) return [];
    const file = fileOfOrigin(offer);
    const files = filesReached(file === "processor.ts" ? [file, DEFINITIONS] : [file], request);
    const arrivals = flow.arrivals.get(exported.get(name)?.declaration?.name ?? "");
    if (arrivals) return { name, role: "algorithm", files, kinds: kindsMet(arrivals), arrivals };
    if (PROCESSOR_FILES.test(file))
      return { name: "the processor", role: "processor", files, kinds: handled };
    return { name, role: "other", files, kinds: ALL_KINDS };
  });
  // A file that an edition selects by its path may run for its own sake.
  const strays = [...selection.files]
    .filter(([file, { runs }]) => runs && tree.isPlain(file) && !users.some(({ files }) => files.has(file)))
    .map(([name]): User => ({ name, role: "other", files: filesReached([name], request), kinds: ALL_KINDS }));
  return [...users, ...strays];
}
