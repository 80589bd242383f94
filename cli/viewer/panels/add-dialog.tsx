import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { categoryOf, type Offer, offersFor } from "../model/offers.ts";
import { focusTree, type PanelProps } from "../page/page.ts";
import { Dialog } from "../parts/dialog.tsx";
import { Prose } from "../parts/prose.tsx";
import { catalogOf, entryAt, figuresAt } from "../session/state.ts";
import { isPicture, sourceForNew } from "../session/viewing.ts";

const MOVES: Readonly<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1, PageDown: 8, PageUp: -8 };

const firstSentence = (text: string): string => text.split(/(?<=\.)\s/)[0];

export function AddDialog({ page }: PanelProps): JSX.Element {
  const { state, session, editor } = page;
  const [query, setQuery] = useState("");
  const [active, setActive] = useState(0);
  const address = sourceForNew(state);
  const source = { entry: address && entryAt(state, address), figures: figuresAt(state, address) };
  const offers = offersFor(query, source, catalogOf(state), state.status?.available ?? []);

  useEffect(() => {
    if (address && !isPicture(state, address)) void session.measure(address);
  }, []);
  useLayoutEffect(() => {
    document.getElementById(`offer-${active}`)?.scrollIntoView({ block: "nearest" });
  }, [active, query]);

  function choose(offer: Offer | undefined): void {
    if (!offer || offer.lack) return;
    document.querySelector("dialog")?.close();
    page.open(undefined);
    focusTree();
    void editor.add(offer.entry);
  }

  function takeKey(event: KeyboardEvent): void {
    if (event.key === "Enter") choose(offers[active]);
    else if (event.key in MOVES)
      setActive(Math.max(0, Math.min(offers.length - 1, active + MOVES[event.key])));
    else return;
    event.preventDefault();
  }

  return (
    <Dialog title={address ? `Add after ${address.node}` : "Add a node"} onClose={() => page.open(undefined)}>
      <input
        type="text"
        class="search"
        role="combobox"
        aria-label="Search"
        aria-expanded="true"
        aria-controls="offers"
        aria-activedescendant={offers[active] && `offer-${active}`}
        placeholder="Search filters, sources, writers and views"
        autocomplete="off"
        spellcheck={false}
        value={query}
        onInput={(event) => {
          setQuery(event.currentTarget.value);
          setActive(0);
        }}
        onKeyDown={takeKey}
      />
      <div id="offers" role="listbox" aria-label="Algorithms" tabIndex={-1}>
        {offers.map((offer, at) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the search box has the focus and the keys.
          <div
            key={offer.entry.name}
            id={`offer-${at}`}
            role="option"
            aria-label={offer.entry.name}
            aria-describedby={`offer-${at}-about`}
            aria-selected={at === active}
            aria-disabled={offer.lack !== undefined}
            onClick={() => choose(offer)}
          >
            <b>{offer.entry.name}</b>
            <span class="category">{categoryOf(offer.entry)}</span>
            <p id={`offer-${at}-about`}>
              <Prose text={firstSentence(offer.entry.description)} />
              {(offer.lack ?? offer.misfit) && <span class="warning"> {offer.lack ?? offer.misfit}</span>}
            </p>
          </div>
        ))}
        {offers.length === 0 && (
          <p class="note">Nothing matches. Try a word for what it does, such as "surface".</p>
        )}
      </div>
    </Dialog>
  );
}
