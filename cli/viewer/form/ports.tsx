import type { JSX } from "preact";
import type { Problem } from "../../../core/live/protocol.ts";
import type { CatalogEntry } from "../../inspect/catalog/catalog.ts";
import type { Members } from "../../protocol/definition.ts";
import { labelOf } from "../model/field-text.ts";
import { sourcesAt } from "../model/wiring.ts";
import { ProblemNote } from "../parts/prose.tsx";
import { asOptions, Select } from "../parts/select.tsx";

interface PortsProps {
  readonly node: Members;
  readonly entry: CatalogEntry;
  readonly problem?: Problem;
  /** What a port may read, by what it takes in place of data. */
  candidatesFor(takes: string | undefined): string[];
  onChange(port: string, sources: string[]): void;
}

/** A port that takes one input is a choice. One that takes several keeps them in the order in which they are ticked. */
export function Ports({ node, entry, problem, candidatesFor, onChange }: PortsProps): JSX.Element {
  const fields = Object.entries(entry.ports).map(([port, { multiple, optional, takes }]) => {
    const sources = sourcesAt(node, entry, port);
    const candidates = candidatesFor(takes);
    if (!multiple) {
      return (
        <div class="field inline" key={port}>
          <label for={`port-${port}`}>{labelOf(port)}</label>
          <div class="control">
            <Select
              id={`port-${port}`}
              value={sources[0] ?? ""}
              none={optional ? "None" : undefined}
              options={asOptions(candidates)}
              onChoose={(source) => onChange(port, source ? [source] : [])}
            />
          </div>
        </div>
      );
    }
    const toggle = (source: string): void =>
      onChange(
        port,
        sources.includes(source) ? sources.filter((other) => other !== source) : [...sources, source],
      );
    return (
      <fieldset class="ticks" key={port}>
        <legend>{labelOf(port)}s</legend>
        {[...new Set([...candidates, ...sources])].map((source) => (
          <label key={source}>
            <input type="checkbox" checked={sources.includes(source)} onChange={() => toggle(source)} />
            {source}
          </label>
        ))}
      </fieldset>
    );
  });
  return (
    <>
      {fields}
      {problem && <ProblemNote problem={problem} />}
    </>
  );
}
