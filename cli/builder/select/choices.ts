// Turns what the editions ask for into the names of the entry that stay.
import { CatalyzeError, type Place, quote } from "../../../core/diagnostics/problem.ts";
import { nearestName } from "../../../core/diagnostics/suggest.ts";
import { contains } from "../disk/paths.ts";
import { modulesOf } from "../editions/changes.ts";
import { find, wildcards } from "../manifest/contents.ts";
import type { Edition, NameRequest } from "../manifest/edition.ts";
import { fileOfOrigin, gathersImports, type Names, type Offer } from "../tree/names.ts";
import { isEsModule } from "../tree/outline.ts";
import { isCode } from "../tree/relative.ts";
import { classFile, type Roles } from "./roles.ts";

/** Why a file is kept. */
export interface Reason {
  /** Completes "It is in because it is ...". It holds no line number, so that a report outlives edits. */
  readonly because: string;
  /** The kept file that brought it in. */
  readonly via?: string;
  /** The line of a manifest or a pipeline that asked for it. */
  readonly place?: Place;
}

export interface Choice extends Reason {
  readonly offer: Offer;
  readonly layer: number;
}

/** The name as a user writes it: the members of a default export need no prefix. */
export function nameOfOffer({ path }: Offer): string {
  return (path[0] === "default" && path.length > 1 ? path.slice(1) : path).join(".");
}

function matching(names: Names, from: Offer | undefined, pattern: string): Offer[] {
  let offers = from ? [from] : [];
  for (const segment of pattern.split(".")) {
    const matcher = new RegExp(`^${wildcards(segment)}$`);
    offers = offers.flatMap((offer) => {
      const found = segment.includes("*")
        ? names.namesBelow(offer).filter((name) => matcher.test(name))
        : [segment];
      return found.flatMap((name) => names.below(offer, name) ?? []);
    });
  }
  return offers;
}

/**
 * Whether an offer is a default export that only repeats the named ones, and has code of its own.
 * Such code tends to need every member, so it is taken only when it is asked for.
 */
function isFacade(names: Names, offer: Offer): boolean {
  const isDefault = offer.path.length === 1 && offer.path[0] === "default";
  return (
    isDefault &&
    gathersImports(offer.value) &&
    offer.value.base !== undefined &&
    names.namesBelow(names.root()).length > 1
  );
}

/** The offers that a name or a pattern means, among the exports of the entry and the members of its default. */
export function offersNamed(names: Names, pattern: string): Offer[] {
  const root = names.root();
  const named = matching(names, root, pattern);
  const fallback = names.below(root, "default");
  if (named.length === 0) return matching(names, fallback, pattern);
  if (!fallback || isFacade(names, fallback)) return named;
  const ids = new Set(named.map(({ id }) => id));
  return [...named, ...matching(names, fallback, pattern).filter(({ id }) => ids.has(id))];
}

/** The modules that a name reaches into, as `vec3.add` does. A bundler would keep all of such a namespace. */
export function modulesNamedInPart(names: Names, editions: readonly Edition[]): string[] {
  const owners = editions.flatMap(({ include }) =>
    include.flatMap(({ name }) => /^(.+)\./.exec(name)?.[1] ?? []),
  );
  const isNamespace = ({ isModule, value }: Offer) =>
    isModule || (value?.kind === "gathering" && isEsModule(value) && value.entries.some(({ site }) => !site));
  return [...new Set(owners)]
    .flatMap((owner) => offersNamed(names, owner).filter(isNamespace).map(fileOfOrigin))
    .filter((file) => isCode(file) && names.tree.files.holds(file));
}

/** Every name that ends in a definition, or where `isEnd` says. */
export function allOffers(names: Names, isEnd?: (offer: Offer) => boolean): Offer[] {
  return names
    .leaves(names.root(), (offer) => isFacade(names, offer) || (isEnd?.(offer) ?? false))
    .filter((offer) => !isFacade(names, offer));
}

/**
 * Whether an exported object of imports is taken whole with its file. It may be a value like any other, such as
 * `{ name: "csv", read, write }`, which must not lose the members that come from outside the module.
 */
export function isTakenWhole(names: Names, roles: Roles, offer: Offer): boolean {
  const role = roles.get(fileOfOrigin(offer));
  if (
    role?.kind !== "offered" ||
    !gathersImports(offer.value) ||
    isEsModule(offer.value) ||
    offer.path.length === 0
  )
    return false;
  const isListedIndex = role.isNamed && offer.value.entries.every(({ site }) => site);
  const isWithheld = (file: string) => (roles.get(file)?.kind ?? "offered") !== "offered";
  return (
    !isListedIndex && !names.leaves(offer).some(({ via }) => via.slice(offer.via.length).some(isWithheld))
  );
}

export function unknownName(
  names: Names,
  { name, place }: Pick<NameRequest, "name"> & { place?: Place },
): CatalyzeError {
  const known = allOffers(names).map(nameOfOffer);
  if (known.length === 0) {
    return new CatalyzeError(
      `${quote(name)} is not in this source tree: ${names.tree.entry} offers no names.`,
      {
        place,
        remedy: 'Name the index of the tree under "entry", or select files with "modules".',
      },
    );
  }
  const last = (dotted: string) => dotted.slice(dotted.lastIndexOf(".") + 1);
  const nearestLast = nearestName(last(name), known.map(last));
  const nearest =
    nearestName(
      name,
      known.filter((other) => last(other) === nearestLast),
    ) ??
    known.find((other) => last(other) === nearestLast) ??
    nearestName(name, known);
  return new CatalyzeError(`${quote(name)} is not in this source tree.`, {
    place,
    remedy: `${nearest ? `Did you mean ${quote(nearest)}? ` : ""}\`catalyze list\` shows every name.`,
  });
}

function offersRequested(names: Names, request: NameRequest, roles: Roles, layer: number): Offer[] {
  const offers = offersNamed(names, request.name);
  if (offers.length === 0) throw unknownName(names, request);
  for (const located of request.notFrom) find(names.tree.files.root.label, located);
  const isWithheld = (file: string) => {
    const role = roles.get(file);
    const isRefused = role !== undefined && role.kind !== "offered" && role.layer >= layer;
    return isRefused || request.notFrom.some(({ path }) => contains(path, file));
  };
  const isAllowed = ({ via }: Offer) => !via.slice(1).some(isWithheld);
  const mayWithhold = request.notFrom.length > 0 || [...roles.keys()].some(isWithheld);
  if (!mayWithhold) return offers;
  // A pattern or a whole index takes what it may. A single name is taken, and fails later if it is excluded.
  return offers.flatMap((offer) => {
    if (request.name.includes("*") && !isAllowed(offer)) return [];
    const leaves = names.leaves(offer);
    return !gathersImports(offer.value) || leaves.every(isAllowed) ? offer : leaves.filter(isAllowed);
  });
}

/** The items of a module's `include` whose `class` is an export, and not the name of a file. */
function classChoices(names: Names, edition: Edition, layer: number): Choice[] {
  return modulesOf(edition).flatMap((module) =>
    (module.include ?? []).flatMap((item) => {
      if ("path" in item || classFile(module, item.name, names.tree.files)) return [];
      const offers = allOffers(names).filter(
        (offer) => offer.path.at(-1) === item.name && contains(module.path, fileOfOrigin(offer)),
      );
      if (offers.length === 0) {
        throw new CatalyzeError(`${quote(module.path)} has no file or export called ${quote(item.name)}.`, {
          place: item.place,
          remedy: "`catalyze list` shows every name with its module.",
        });
      }
      return offers.map((offer) => ({
        offer,
        layer,
        because: `included by ${edition.name} as ${nameOfOffer(offer)}`,
        place: item.place,
      }));
    }),
  );
}

function moduleChoices(names: Names, roles: Roles): Choice[] {
  if (![...roles.values()].some(({ kind }) => kind === "offered")) return [];
  return allOffers(names, (offer) => isTakenWhole(names, roles, offer)).flatMap((offer) => {
    const own = roles.get(offer.via.findLast((file) => names.tree.files.holds(file)) ?? "");
    // The index of a folder that is taken whole offers even what it gathers from elsewhere.
    const role = own ?? offer.via.map((file) => roles.get(file)).findLast((role) => role && !role.isNamed);
    if (role?.kind !== "offered") return [];
    return {
      offer,
      layer: role.layer,
      because: `included by ${role.edition} as ${nameOfOffer(offer)}`,
      place: role.place,
    };
  });
}

/** In an order that does not depend on that of the manifests' lines. */
export function choicesOf(names: Names, editions: readonly Edition[], roles: Roles): Choice[] {
  const named = editions.flatMap((edition, layer) => [
    ...edition.include.flatMap((request) =>
      offersRequested(names, request, roles, layer).map((offer) => ({
        offer,
        layer,
        because: `included by ${edition.name} as ${nameOfOffer(offer)}`,
        place: request.place,
      })),
    ),
    ...classChoices(names, edition, layer),
  ]);
  const key = ({ offer }: Choice) => offer.path.join(".");
  return [...named, ...moduleChoices(names, roles)].sort(
    (a, b) => a.layer - b.layer || Number(key(a) > key(b)) - Number(key(a) < key(b)),
  );
}
