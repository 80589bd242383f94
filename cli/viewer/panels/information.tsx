import type { JSX } from "preact";
import type { ArrayFigures, Figures } from "../../../core/live/protocol.ts";
import { formatCount } from "../../wording/units.ts";
import { PLACE_NAMES, rangeOf } from "../model/arrays.ts";
import { formatRange } from "../model/numbers.ts";
import { KIND_NAMES } from "../model/offers.ts";
import type { PanelProps } from "../page/page.ts";
import { Button } from "../parts/button.tsx";
import { freshExtractAt, isAmong, isAttached, isEditing, isRunning, keyOf } from "../session/state.ts";
import { isPicture } from "../session/viewing.ts";

const MAX_COMPONENTS_SHOWN = 9;

function factsOf({ kind, points, cells, rows, bounds }: Figures): [string, string][] {
  const hasRows = kind === "table" || rows > 0;
  const facts: [string, string][] = [["Type", KIND_NAMES[kind]]];
  if (!hasRows || points > 0) facts.push(["Points", formatCount(points)], ["Cells", formatCount(cells)]);
  if (hasRows) facts.push(["Rows", formatCount(rows)]);
  if (!bounds) return facts;
  for (const [at, axis] of [..."XYZ"].entries())
    facts.push([axis, formatRange([bounds[2 * at], bounds[2 * at + 1]])]);
  return facts;
}

function ArrayRows({ array }: { readonly array: ArrayFigures }): JSX.Element {
  const { name, association, type, components, ranges } = array;
  const range = rangeOf(array);
  const parts = components > 1 ? ranges.slice(0, Math.min(components, MAX_COMPONENTS_SHOWN)) : [];
  return (
    <tbody>
      <tr>
        <th scope="row">{name}</th>
        <td>{range ? formatRange(range, type) : "none"}</td>
      </tr>
      <tr class="note">
        <td colSpan={2}>
          {type}
          {components > 1 && ` × ${components}`},{" "}
          {association === "FIELD" ? "field data" : `on ${PLACE_NAMES[association]}`}
        </td>
      </tr>
      {parts.map((part, at) => (
        <tr class="note" key={at}>
          <th scope="row">{components <= 3 ? "xyz"[at] : at}</th>
          <td>{part ? formatRange(part, type) : "none"}</td>
        </tr>
      ))}
    </tbody>
  );
}

function FigureTables({ figures }: { readonly figures: Figures }): JSX.Element {
  return (
    <>
      {figures.points + figures.rows === 0 && (
        <p class="note">It is empty. Check its values against its input's ranges.</p>
      )}
      <dl class="facts">
        {factsOf(figures).map(([term, value]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      {figures.arrays.length > 0 && (
        <table class="arrays">
          <thead>
            <tr>
              <th scope="col">Array</th>
              <th scope="col">Range</th>
            </tr>
          </thead>
          {figures.arrays.map((array) => (
            <ArrayRows key={`${array.association} ${array.name}`} array={array} />
          ))}
        </table>
      )}
    </>
  );
}

export function Information({ page: { state, session } }: PanelProps): JSX.Element {
  const { pipeline, node } = state.selected ?? {};
  const address = node === undefined ? undefined : { pipeline, node };

  const hasFigures = address && isRunning(state, address) && !isPicture(state, address);
  const isFollowed = address && (isEditing(state) || isAmong(address, state.shown));
  // What is followed keeps its last figures until the next ones come, so that they do not flicker.
  const extract =
    address && (isFollowed ? state.extracts.get(keyOf(address)) : freshExtractAt(state, address));
  const isComing = address && isAttached(state) && (isFollowed || isAmong(address, state.asked));

  function absence(): string {
    if (!address) return "Select a node to see its counts, bounds and ranges.";
    if (!isRunning(state, address)) return "It has not run.";
    if (!hasFigures) return "A picture has no counts or ranges.";
    if (extract?.problem) return "It failed, so it has no output.";
    return isComing ? "Computing…" : "Nothing is computed until you ask. Show it, or measure it once.";
  }

  return (
    <section class="panel information" aria-labelledby="information-title">
      <header>
        <h2 id="information-title">Information</h2>
        {extract?.figures && !isEditing(state) && <span class="note">step {extract.step}</span>}
        {hasFigures && !isFollowed && (
          <Button isOff={isComing || !isAttached(state)} onPress={() => session.measure(address)}>
            Measure
          </Button>
        )}
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and holds nothing else to focus. */}
      <div class="scroll" tabIndex={0}>
        {hasFigures && extract?.figures ? (
          <FigureTables figures={extract.figures} />
        ) : (
          <p class="note">{absence()}</p>
        )}
      </div>
    </section>
  );
}
