// What `--grids`, `--grids-from`, `--exact` and the editions' "grids" ask for together.
import { leavesOf } from "../../../core/data/composite.ts";
import { type DataObject, isComposite } from "../../../core/data/dataset.ts";
import { hasHighOrderCells } from "../../../core/data/high-order-types.ts";
import { CatalyzeError, quote, quoteAll } from "../../../core/diagnostics/problem.ts";
import { didYouMean } from "../../../core/diagnostics/suggest.ts";
import { matchName } from "../../../core/pipeline/property.ts";
import type { Job } from "../editions/job.ts";
import { type Edition, emptyEdition } from "../manifest/edition.ts";
import { ALL_KINDS, inOrder, isLeafKind, type Kind } from "./kinds.ts";

export interface NarrowingRequest {
  /** The kinds that the simulation hands over, if anything says so. */
  readonly grids?: readonly Kind[];
  readonly exact: boolean;
}

function kindNamed(name: string): Kind {
  const kind = matchName(name, ALL_KINDS);
  if (kind) return kind as Kind;
  throw new CatalyzeError(`--grids has ${quote(name)}, which is no kind of data.`, {
    remedy: `${didYouMean(name, ALL_KINDS)}The kinds are ${quoteAll(ALL_KINDS)}.`,
  });
}

function kindsIn(data: DataObject | null): Kind[] {
  if (!data) return [];
  return [data.kind, ...(isComposite(data) ? data.blocks.flatMap((block) => kindsIn(block.data)) : [])];
}

/** What a file of `--grids-from` holds. */
interface Sample {
  readonly file: string;
  readonly kinds: readonly Kind[];
  readonly isHighOrder: boolean;
}

/** The files may be large, so a job reads them once. */
const samples = new WeakMap<Job["narrowing"], readonly Sample[]>();

async function samplesOf({ narrowing }: Job): Promise<readonly Sample[]> {
  const { gridsFrom = [] } = narrowing;
  if (gridsFrom.length > 0 && !samples.has(narrowing)) {
    const { readDataFile } = await import("../../../core/io/reader/read.ts");
    const sampleOf = (file: string): Sample => {
      const data = readDataFile(file);
      const isHighOrder = leavesOf(data).some((leaf) => "types" in leaf && hasHighOrderCells(leaf.types));
      return { file, kinds: kindsIn(data), isHighOrder };
    };
    samples.set(narrowing, gridsFrom.map(sampleOf));
  }
  return samples.get(narrowing) ?? [];
}

/** An edition for each file of `--grids-from` whose cells need a feature. */
export async function editionsOfSamples(job: Job): Promise<Edition[]> {
  return (await samplesOf(job))
    .filter(({ isHighOrder }) => isHighOrder)
    .map(({ file }) => ({
      ...emptyEdition(file),
      include: [{ name: "HighOrderCells", place: { file }, notFrom: [] }],
    }));
}

async function gridsOf(job: Job): Promise<Kind[] | undefined> {
  const { editions, narrowing } = job;
  const { grids = [], gridsFrom = [] } = narrowing;
  const written = editions.flatMap((edition) => edition.grids);
  if (written.length + grids.length + gridsFrom.length === 0) return undefined;
  const words = grids.flatMap((list) => list.split(/[,\s]+/)).filter(Boolean);
  const kinds = [...written.map(({ name }) => name), ...words]
    .map(kindNamed)
    .concat((await samplesOf(job)).flatMap((sample) => sample.kinds));
  if (kinds.includes("amr")) kinds.push("image");
  if (kinds.some(isLeafKind)) return inOrder(kinds);
  throw new CatalyzeError(`The grids are ${quoteAll(inOrder(kinds))}, so there is no kind that holds data.`, {
    place: written[0]?.place,
    remedy:
      'Name the kinds of the datasets, and of the trees around them if any, as in "multiblock,unstructured".',
  });
}

export async function readRequest(job: Job): Promise<NarrowingRequest> {
  const { exact = false } = job.narrowing;
  if (exact && job.pipelines.length === 0) {
    throw new CatalyzeError("--exact keeps what the pipelines use, and there is no pipeline.", {
      remedy: "Name them with -p, or leave out --exact.",
    });
  }
  return { grids: await gridsOf(job), exact };
}
