// Decides for each guard whether any of its cases can arise. In doubt, one can.
import type { Chosen, USES } from "../../../core/narrowing/guard.ts";
import type { Limits } from "../../../core/narrowing/refusals.ts";
import { everyChoice } from "../select/possible-nodes.ts";
import { type Arrivals, chosenIn } from "./flow.ts";
import type { Guard } from "./guards.ts";
import type { User } from "./users.ts";

export interface Circumstances {
  readonly users: readonly User[];
  readonly features: readonly string[];
  readonly uses: readonly (typeof USES)[number][];
}

/** The properties of an algorithm that a guard names, each with the values in question. */
function namedBy({ choices }: Guard, { declaration }: Arrivals): [string, readonly Chosen[]][] {
  return Object.entries(declaration.properties).flatMap(([name, property]): [string, readonly Chosen[]][] => {
    const all = everyChoice(property)?.map(chosenIn) ?? [false, true];
    const asked = choices.get(name) ?? (property.variants && choices.get("type")) ?? [];
    const values = asked.filter((value) => all.includes(value));
    return values.length > 0 ? [[name, values]] : [];
  });
}

function choiceMade({ name, arrivals }: User, guard: Guard): string | undefined {
  for (const [property, values] of arrivals ? namedBy(guard, arrivals) : []) {
    const value = values.find((own) => arrivals?.choices.get(property)?.has(own));
    if (value !== undefined)
      return `${name} may have "${property}"${value === true ? "" : `: ${JSON.stringify(value)}`}`;
  }
  return undefined;
}

/** `isGeneral` says that the code is the processor's, which serves every node alike. */
function reasonOf(user: User, guard: Guard, isGeneral: boolean): string | undefined {
  const { name, role, kinds, arrivals } = user;
  const kind = guard.kinds.find((own) => kinds.includes(own));
  const isKnown = role === "processor" || arrivals?.declaration.innerKinds;
  if (kind) return isKnown ? `${name} meets ${kind} data` : `${name} may meet any kind of data`;
  if (guard.choices.size === 0 || (isGeneral && role !== "other")) return undefined;
  // Without such a property, it may call this code for reasons of its own.
  return arrivals && namedBy(guard, arrivals).length > 0 ? choiceMade(user, guard) : `${name} imports it`;
}

/** Why the guarded code stays, or nothing if it can go. */
export function whyKept(guard: Guard, { users, features, uses }: Circumstances): string | undefined {
  const feature = guard.features.find((name) => features.includes(name));
  if (feature) return `the runtime has ${feature}`;
  const use = guard.uses.find((own) => uses.includes(own));
  if (use) return `a run may use ${use}`;
  const own = users.filter(({ files }) => files.has(guard.file));
  if (own.length === 0) return "nothing says who runs it";
  const isGeneral = own.some(({ role }) => role === "processor");
  const ofAll = isGeneral ? users.map((user) => choiceMade(user, guard)) : [];
  return [...own.map((user) => reasonOf(user, guard, isGeneral)), ...ofAll].find(Boolean);
}

/** The values of properties that lead to these guards, which the runtime must then refuse as a pipeline is added. */
export function choicesLeftOut(guards: readonly Guard[], users: readonly User[]): Limits["choices"] {
  const choices: Record<string, Record<string, Chosen[]>> = {};
  for (const guard of guards) {
    for (const { files, arrivals } of users) {
      if (!arrivals || !files.has(guard.file)) continue;
      const algorithm = arrivals.declaration.name;
      for (const [property, values] of namedBy(guard, arrivals)) {
        if (!everyChoice(arrivals.declaration.properties[property])) continue;
        const earlier = choices[algorithm]?.[property] ?? [];
        choices[algorithm] = {
          ...choices[algorithm],
          [property]: [...new Set([...earlier, ...values])].sort(),
        };
      }
    }
  }
  return choices;
}
