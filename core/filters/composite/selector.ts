// The paths by which ParaView selects blocks: the part of XPath that its panel writes, and `*` and `//`.
import type { Property } from "../../pipeline/property.ts";
import { wrongValue } from "../../pipeline/property.ts";
import { text } from "../../pipeline/property-types.ts";

interface Step {
  /** Any number of blocks may lie between this and the step before. */
  readonly skips: boolean;
  /** Without a name, any block will do. */
  readonly name?: string;
}

export interface Selector {
  readonly text: string;
  readonly steps: readonly Step[];
}

const STEP = /(\/\/?)(?:\*\[@label=(?:'([^']*)'|"([^"]*)")\]|([^/[\]]+))/gy;

export function selector(): Property<string, Selector> {
  const source = text();
  function parse(given: unknown): Selector {
    const path = source.parse(given);
    const matches = [...path.matchAll(STEP)];
    if (!path || (path !== "/" && matches.map(([whole]) => whole).join("") !== path)) {
      throw wrongValue(
        given,
        `a path such as "/Root/solid", "/Root/*/wall", "//wall" or "//*[@label='a/b']"`,
      );
    }
    const steps = matches.map(([, slashes, single, double, plain]) => ({
      skips: slashes === "//",
      name: plain === "*" ? undefined : (single ?? double ?? plain),
    }));
    return { text: path, steps };
  }
  return { type: source.type, parse };
}

/** ParaView's paths hold a name as an XML tag could. */
function asTag(name: string): string {
  return name.replace(/[^\w.-]/g, "").replace(/^(?![A-Za-z_])/, "_");
}

/** Whether a selector leads to the block with these names on the way to it, from "Root" to its own. */
export function selects({ steps }: Selector, names: readonly string[]): boolean {
  if (steps.length === 0) return true;
  // How many steps may have been taken, after each name.
  let taken = new Set([0]);
  for (const name of names) {
    const next = new Set<number>();
    for (const count of taken) {
      const step = steps[count];
      if (step?.skips) next.add(count);
      if (step && [undefined, name, asTag(name)].includes(step.name)) next.add(count + 1);
    }
    taken = next;
  }
  return taken.has(steps.length);
}
