// Gives an edited definition back what its file had and a running pipeline does not show.
import { isDeepStrictEqual } from "node:util";
import { matchName } from "../../../core/pipeline/property.ts";
import { isRecord } from "../../../core/text/json.ts";

type Members = Readonly<Record<string, unknown>>;

function memberOf(value: unknown, name: string): unknown {
  return isRecord(value) ? value[matchName(name, Object.keys(value)) ?? name] : undefined;
}

function mapMembers(value: unknown, change: (key: string, member: unknown) => [string, unknown]): unknown {
  return isRecord(value) ? Object.fromEntries(Object.entries(value).map((entry) => change(...entry))) : value;
}

const own = (value: unknown, key: string): unknown =>
  isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined;

/** Properties and types match in any letter case, so the file's spelling stays. */
function respelled(node: unknown, saved: unknown): unknown {
  if (!isRecord(saved)) return node;
  return mapMembers(node, (given, member) => {
    const key = matchName(given, Object.keys(saved)) ?? given;
    const old = own(saved, key);
    const isType = key.toLowerCase() === "type" && typeof member === "string" && typeof old === "string";
    return [key, isType ? (matchName(member, [old]) ?? member) : respelled(member, old)];
  });
}

/**
 * `saved` is what the file holds, and `original` the definition as the simulation first ran it. A parameter that
 * still has the value of that run keeps its default in the file.
 */
export function carryOver(definition: object, saved: Members, original: object | undefined): unknown {
  const edited = mapMembers(definition, (given, member) => {
    const key = matchName(given, Object.keys(saved)) ?? given;
    if (key.toLowerCase() === "nodes")
      return [key, mapMembers(member, (id, node) => [id, respelled(node, own(saved[key], id))])];
    if (key.toLowerCase() !== "parameters") return [key, member];
    const withDefault = (name: string, value: unknown): [string, unknown] => {
      const declared = own(saved[key], name);
      const untouched = isDeepStrictEqual(value, own(memberOf(original, key), name));
      return [name, untouched && declared !== undefined ? declared : value];
    };
    return [key, mapMembers(member, withDefault)];
  });
  const unedited = Object.entries(saved).filter(([key]) => matchName(key, ["$schema", "version"]));
  return { ...Object.fromEntries(unedited), ...(edited as Members) };
}
