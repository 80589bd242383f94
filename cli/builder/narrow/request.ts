// What `--grids`, `--grids-from`, `--exact` and the editions' "grids" ask for together.
import { type DataObject, isComposite } from "../../../core/data/dataset.ts";
import { CatalyzeError, quote, quoteAll } from "../../../core/diagnostics/problem.ts";
import { didYouMean } from "../../../core/diagnostics/suggest.ts";
import { matchName } from "../../../core/pipeline/property.ts";
import type { Job } from "../editions/job.ts";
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

async function kindsSaved(files: readonly string[]): Promise<Kind[]> {
  if (files.length === 0) return [];
  const { readDataFile } = await import("../../../core/io/reader/read.ts");
  return files.flatMap((file) => kindsIn(readDataFile(file)));
}

async function gridsOf({
  editions,
  narrowing: { grids = [], gridsFrom = [] },
}: Job): Promise<Kind[] | undefined> {
  const written = editions.flatMap((edition) => edition.grids);
  if (written.length + grids.length + gridsFrom.length === 0) return undefined;
  const words = grids.flatMap((list) => list.split(/[,\s]+/)).filter(Boolean);
  const kinds = [...written.map(({ name }) => name), ...words]
    .map(kindNamed)
    .concat(await kindsSaved(gridsFrom));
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
