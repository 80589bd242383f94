// What stays of an index when kept code uses it in a way that names no member.
import { CatalyzeError } from "../../../core/diagnostics/problem.ts";
import { fileOfOrigin, gathersImports, type Names, type Offer } from "../tree/names.ts";
import { type Gathering, isEsModule, LOOKUP_MARKER } from "../tree/outline.ts";
import { type Choice, isTakenWhole } from "./choices.ts";
import type { Need, Policy } from "./closure.ts";
import type { Roles } from "./roles.ts";

/**
 * A lookup at run time finds the entries that the editions selected: they say what will be named.
 * Where they selected none, the index is the code's private table, and all of it stays.
 */
export function lookupPolicy(
  names: Names,
  choices: readonly Choice[],
  roles: Roles,
  warn: (problem: CatalyzeError) => void,
): Policy["narrow"] {
  const { tree } = names;
  const withName = ({ id, path }: Offer) => `${id}\n${path.at(-1)?.toLowerCase()}`;
  const chosen = new Set(choices.flatMap(({ offer }) => [offer.id, withName(offer)]));

  function selectedMembers({ file }: Need, gathering: Gathering) {
    // In `{ curve: linear }` the member is a setting, whoever else offers `linear`.
    const isChosen = (offer: Offer) =>
      offer.path.length > 0 && chosen.has(gathering.isNamespace ? offer.id : withName(offer));
    const isOffered = (offer: Offer) => roles.get(fileOfOrigin(offer))?.kind === "offered";
    const all = names.leaves(
      { ...names.follow([file], gathering, []), path: [] },
      (offer) => isChosen(offer) || isTakenWhole(names, roles, offer),
    );
    const isOwn = (offer: Offer) => offer.via.length === 1;
    const selected = all.filter((offer) => !isOwn(offer) && (isChosen(offer) || isOffered(offer)));
    const own = all.filter((offer) => isOwn(offer) && !gathersImports(offer.value));
    const staying = new Set([...selected, ...own]);
    const isAll = all.every((offer) => offer.isType || staying.has(offer));
    return { paths: [...staying].map(({ path }) => path), isAny: selected.length > 0, isAll };
  }

  return (need, gathering) => {
    const { site, isMarked } = need.reader?.read ?? {};
    if (!need.reader || !site) return undefined;
    const place = tree.placeOf(need.reader.file, site);
    // Code that builds an object by assignments may read any of it while it loads.
    const mayNarrow = need.use === "lookup" && (isMarked || !gathering.base);
    const members = mayNarrow ? selectedMembers(need, gathering) : undefined;
    if (isMarked || members?.isAll) return members?.isAll ? undefined : members?.paths;
    if (members?.isAny) {
      const remedy = `It finds only the entries that were selected. Include each name that it will ask for. A comment with "${LOOKUP_MARKER}" above this line says that this is intended.`;
      warn(new CatalyzeError(`This looks up entries of ${need.file} by a computed key.`, { place, remedy }));
      return members.paths;
    }

    // An object of functions amid other code is an ordinary table, and nobody expects it to shrink.
    const isTable =
      !gathering.isNamespace &&
      tree.outline(need.file).reads.length > 0 &&
      need.file !== tree.entry &&
      !gathering.base;
    if (
      need.use === "lookup" ? !isTable : isEsModule(gathering) && tree.outline(need.file).removable.length > 1
    ) {
      const reason =
        need.use === "lookup"
          ? `This looks up entries of ${need.file} by a computed key`
          : `This passes on the whole of ${need.file}`;
      const remedy = `To keep only the selected entries, put a comment with "${LOOKUP_MARKER}" above this line.`;
      warn(new CatalyzeError(`${reason}, so all of its entries stay.`, { place, remedy }));
    }
    return undefined;
  };
}
