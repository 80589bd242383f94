import { posix } from "node:path";
import { CatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import { didYouMean } from "../../../core/diagnostics/suggest.ts";
import { type JobFlags, readJob } from "../../builder/editions/job.ts";
import { allOffers, nameOfOffer } from "../../builder/select/choices.ts";
import { makePlan } from "../../builder/targets/bundle/survey.ts";
import { fileOfOrigin, type Offer } from "../../builder/tree/names.ts";
import { formatBytes } from "../../wording/units.ts";
import { type CatalogEntry, isRequired, readCatalog } from "../catalog/catalog.ts";
import { ownProperties } from "../catalog/reference.ts";
import { kindsGiven } from "./kinds.ts";
import { bytesAdded, mostMeasured } from "./sizes.ts";

export interface ListFlags extends JobFlags {
  readonly json?: boolean;
}

const WIDTH = 100;

interface Listed extends Partial<CatalogEntry> {
  readonly name: string;
  readonly module: string;
  /** What the name adds to the minified bundle of the editions. */
  readonly bytes?: number;
  /** The kinds that a filter makes of the grids. None, if it does not take them. */
  readonly gives?: readonly string[];
}

export interface Listing {
  readonly editions: readonly string[];
  /** The kinds that the simulation hands over, if the list is for those alone. */
  readonly grids?: readonly string[];
  /** Whether the sizes are estimates, or each that of a build. */
  readonly estimated: boolean;
  readonly names: readonly Listed[];
}

/** The algorithms of our tree and of the editions, or every name of another tree. */
export async function listing(text: string | undefined, flags: ListFlags): Promise<Listing> {
  const job = readJob({ ...flags, edition: flags.edition ?? (flags.repo ? [] : ["base"]) });
  if (job.target === "cmake") {
    throw new CatalyzeError("A CMake tree has no index of names to list.", {
      remedy: "Its editions select by folder and class.",
    });
  }
  const plan = await makePlan(job);
  const catalog = new Map((job.root.isDefault ? readCatalog() : []).map((entry) => [entry.name, entry]));
  const isEditions = (offer: Offer) =>
    plan.tree.files.changes.get(fileOfOrigin(offer))?.by?.verb === "supplied";
  const isListed = (offer: Offer) =>
    !offer.isType && (!job.root.isDefault || offer.via.includes("algorithms.ts") || isEditions(offer));
  const all = new Map(
    allOffers(plan.names, ({ path }) => job.root.isDefault && path.length > 0)
      .filter(isListed)
      .map((offer) => [nameOfOffer(offer), offer]),
  );
  const moduleOf = (offer: Offer) => posix.dirname(plan.tree.files.reported(fileOfOrigin(offer)));
  const lineOf = (offer: Offer) => `${moduleOf(offer)} ${nameOfOffer(offer)}`.toLowerCase();
  const offers = [...all.values()]
    .filter((offer) => lineOf(offer).includes(text?.toLowerCase() ?? ""))
    .sort((a, b) => (lineOf(a) < lineOf(b) ? -1 : 1));
  if (text && offers.length === 0) {
    throw new CatalyzeError(`No name or module holds ${quote(text)}.`, {
      remedy: `${didYouMean(text, all.keys())}Leave it out to see all.`,
      failure: true,
    });
  }
  const { bytes, estimated } = await bytesAdded(plan, offers, job);
  const grids = plan.narrowing?.grids;
  const gives = grids ? await kindsGiven(grids) : undefined;
  const names = offers.map((offer, index) => {
    const name = nameOfOffer(offer);
    return {
      name,
      module: moduleOf(offer),
      bytes: bytes[index],
      gives: isEditions(offer) ? undefined : gives?.get(name),
      ...(!isEditions(offer) && catalog.get(name)),
    };
  });
  return { editions: job.editions.map(({ name }) => name), grids, estimated, names };
}

function wrapped(words: readonly string[], indent: string): string[] {
  const lines: string[] = [];
  for (const word of words) {
    if (lines.length > 0 && lines[lines.length - 1].length + word.length < WIDTH)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(indent + word);
  }
  return lines;
}

function detailsOf(entry: CatalogEntry): string[] {
  const [summary] = entry.description.split(/(?<=\.)\s/);
  const properties = Object.entries(ownProperties(entry)).map(([name, property]) =>
    property.default === undefined
      ? name + (isRequired(property) ? "" : "?")
      : `${name}=${JSON.stringify(property.default)}`,
  );
  return [...wrapped(summary.split(" ").filter(Boolean), "      "), ...wrapped(properties, "      ")];
}

function noteOn({ editions, grids, estimated, names }: Listing): string {
  const narrow = `narrow the list to ${mostMeasured(estimated)} names: catalyze list TEXT.`;
  if (names.length > mostMeasured(false) && names.every(({ bytes }) => bytes === undefined))
    return `To see the bytes that each adds, ${narrow}`;
  const adds = `the name alone adds to the minified bundle${editions.length > 0 ? ` of ${editions.join(" + ")}` : ""}.`;
  const [wide, narrowed] = grids
    ? [" That is without --grids.", ` That is with --grids ${grids.join(",")}.`]
    : ["", ""];
  return estimated
    ? `Each size estimates what ${adds}${wide}\nFor exact ones, ${narrow}`
    : `Each size is what ${adds}${narrowed}`;
}

export function formatListing(listing: Listing): string {
  const { estimated, names } = listing;
  const width = names.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  const lines = names.flatMap((listed, index) => {
    const { name, module, bytes, gives, properties } = listed;
    const size = bytes === undefined ? "" : `${estimated && bytes > 0 ? "~" : "+"}${formatBytes(bytes)}`;
    return [
      ...(module === names[index - 1]?.module ? [] : ["", module]),
      `  ${name.padEnd(width)} ${size.padStart(9)}`.trimEnd(),
      ...(properties ? detailsOf(listed as CatalogEntry) : []),
      ...(gives
        ? [
            `      ${gives.length > 0 ? `Of these grids it makes ${gives.join(" or ")}.` : "It takes none of these grids as they are."}`,
          ]
        : []),
    ];
  });
  return [...lines.slice(1), "", noteOn(listing)].join("\n");
}
