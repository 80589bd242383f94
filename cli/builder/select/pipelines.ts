// Derives an edition from a pipeline: the types that its file names, or what its script imports.
import { isParaViewScript } from "../../../core/coprocessing/open.ts";
import { CatalyzeError, isCatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import type { LoadOptions } from "../../../core/pipeline/load.ts";
import { matchName } from "../../../core/pipeline/property.ts";
import { isRecord, type JsonDocument } from "../../../core/text/json.ts";
import { readJsonFile } from "../../../core/text/json-file.ts";
import { convertScript } from "../../replay/paraview.ts";
import { algorithmsOf, loadRuntime } from "../../replay/runtime.ts";
import type { Job } from "../editions/job.ts";
import { type Edition, emptyEdition, type Named } from "../manifest/edition.ts";
import { gathersImports, type Names, type Offer } from "../tree/names.ts";
import { isCode } from "../tree/relative.ts";
import { unknownName } from "./choices.ts";
import { hasParameter } from "./possible-nodes.ts";
import { impliedBy } from "./script-features.ts";
import { readScript } from "./scripts.ts";

function keyIn(object: unknown, wanted: string): string {
  return matchName(wanted, Object.keys(isRecord(object) ? object : {})) ?? wanted;
}

/** The type of each node of a pipeline file, as it is written. */
export function typesOfFile(file: string, { value, placeOf }: JsonDocument = readJsonFile(file)): Named[] {
  const nodesKey = keyIn(value, "nodes");
  const nodes = isRecord(value) ? value[nodesKey] : undefined;
  if (!isRecord(nodes)) {
    throw new CatalyzeError('A pipeline file needs "nodes".', {
      place: placeOf([nodesKey]),
      remedy: 'Write { "nodes": { "<id>": { "type": ... } } }.',
    });
  }
  return Object.entries(nodes).map(([id, node]) => {
    const typeKey = keyIn(node, "type");
    const place = placeOf([nodesKey, id, typeKey]);
    const name = isRecord(node) ? node[typeKey] : undefined;
    if (typeof name === "string") return { name, place };
    throw new CatalyzeError(`The node ${quote(id)} has no "type".`, {
      place,
      remedy: "`catalyze list` shows the types.",
    });
  });
}

/** A pipeline file, or what a script of ParaView's converts to. */
export function documentOf(
  file: string,
  algorithms: LoadOptions["algorithms"],
  { parameters }: Job,
): JsonDocument {
  return isParaViewScript(file) ? convertScript(file, { algorithms, parameters }) : readJsonFile(file);
}

function spelledAsOffered(types: readonly Named[], names: Names): Named[] {
  // Capitals sort first: an algorithm and a function of the API may differ only in their first letter.
  const offered = names
    .offersBelow(names.root())
    .filter(({ isType }) => !isType)
    .map(({ path }) => path[0])
    .sort();
  return types.map((type) => {
    const name = matchName(type.name, offered);
    if (name === undefined) throw unknownName(names, type);
    return { ...type, name };
  });
}

async function namesOfScript(file: string, names: Names, job: Job): Promise<Named[]> {
  const script = readScript(file, job);
  const imported = script.imports.flatMap(({ path, place, isShallow }) => {
    // A name goes as far as indexes lead: `Filters.Core.vtkCutter.newInstance` needs the cutter.
    let offer: Offer | undefined = names.below(names.root(), path[0]);
    let length = 1;
    while (offer && length < path.length && gathersImports(offer.value))
      offer = names.below(offer, path[length++]);
    return isShallow && gathersImports(offer?.value) ? [] : { name: path.slice(0, length).join("."), place };
  });
  return job.root.isDefault ? [...imported, ...(await impliedBy(script))] : imported;
}

/** A filter of an edition's own stops the full runtime's conversion. The selected runtime then asks for the rest. */
async function typesOfParaViewScript(file: string, { parameters }: Job): Promise<Named[]> {
  const feature = { name: "ParaViewScripts", place: { file } };
  try {
    const converted = convertScript(file, { algorithms: algorithmsOf(await loadRuntime()), parameters });
    return [feature, ...typesOfFile(file, converted)];
  } catch (error) {
    if (!isCatalyzeError(error) || error.details.missingName === undefined) throw error;
    return [feature, { name: error.details.missingName, place: error.details.place ?? { file } }];
  }
}

/** Where a parameter names the type of a node, that may be any algorithm. */
async function withOpenTypes(types: readonly Named[], { warn }: Job): Promise<readonly Named[]> {
  const open = types.find(({ name }) => hasParameter(name));
  if (!open) return types;
  const { place } = open;
  const remedy = "For a smaller runtime, write one pipeline for each type.";
  warn(
    new CatalyzeError("A parameter names this type, so the build takes every algorithm.", { place, remedy }),
  );
  const every = [...algorithmsOf(await loadRuntime()).keys()].map((name) => ({ name, place }));
  return [...types.filter(({ name }) => !hasParameter(name)), ...every];
}

async function namesOf(file: string, names: Names, job: Job): Promise<Named[]> {
  if (isCode(file)) return namesOfScript(file, names, job);
  const types = isParaViewScript(file) ? await typesOfParaViewScript(file, job) : typesOfFile(file);
  return spelledAsOffered(await withOpenTypes(types, job), names);
}

export async function editionOfPipeline(file: string, names: Names, job: Job): Promise<Edition> {
  const named = await namesOf(file, names, job);
  return { ...emptyEdition(file), include: named.map((needed) => ({ ...needed, notFrom: [] })) };
}
