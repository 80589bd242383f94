import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { quote } from "../../../core/diagnostics/problem.ts";
import type { NodeAddress } from "../../../core/live/protocol.ts";
import type { CatalogEntry } from "../../inspect/catalog/catalog.ts";
import {
  entryOf,
  filled,
  type Members,
  memberOf,
  parametersOf,
  withMember,
} from "../../protocol/definition.ts";
import { workingRange } from "../model/arrays.ts";
import { fieldAt, sectionsOf } from "../model/form.ts";

import { cargoOf, connect, downstreamOf } from "../model/wiring.ts";
import { FORM, type PanelProps } from "../page/page.ts";

import { ProblemNote } from "../parts/prose.tsx";
import {
  addressOf,
  catalogOf,
  definitionOf,
  draftAt,
  figuresAt,
  inputOf,
  isAmong,
  isAttached,
  nodesIn,
  type State,
} from "../session/state.ts";
import { isPicture } from "../session/viewing.ts";
import { Fields } from "./fields.tsx";
import { PictureActions } from "./picture-actions.tsx";
import { Ports } from "./ports.tsx";

interface NodeFormProps extends PanelProps {
  readonly address: NodeAddress;
  /** As it is written. */
  readonly node: Members;
  readonly entry: CatalogEntry;
}

function candidatesFor(state: State, { pipeline, node }: NodeAddress, takes: string | undefined): string[] {
  const nodes = nodesIn(state, pipeline);
  const downstream = downstreamOf(nodes, node);
  const fitting = Object.keys(nodes).filter((id) => {
    const entry = entryOf(catalogOf(state), memberOf(nodes[id], "type"));
    return !downstream.has(id) && entry?.role !== "writer" && cargoOf(entry) === takes;
  });
  return takes ? fitting : [...(state.status?.inputs ?? []), ...fitting];
}

/** What `whenInput` names, or else the simulation's input that a writer comes from. */
function subjectOfCondition(state: State, address: NodeAddress): NodeAddress | undefined {
  const nodes = nodesIn(state, address.pipeline);
  const named = memberOf(nodes[address.node], "whenInput");
  const leadsHere = (input: string): boolean => downstreamOf(nodes, input).has(address.node);
  const subject = typeof named === "string" ? named : state.status?.inputs.find(leadsHere);
  return subject === undefined ? undefined : addressOf(state, address.pipeline, subject);
}

interface FoldProps {
  readonly title: string;
  /** It opens whenever this turns true, and is otherwise the user's to open and close. */
  readonly matters: boolean;
  readonly children: ComponentChildren;
}

function Fold({ title, matters, children }: FoldProps): JSX.Element {
  const details = useRef<HTMLDetailsElement>(null);
  useLayoutEffect(() => {
    if (matters && details.current) details.current.open = true;
  }, [matters]);
  return (
    <details ref={details}>
      <summary>{title}</summary>
      {children}
    </details>
  );
}

export function NodeForm({ page, address, node, entry }: NodeFormProps): JSX.Element {
  const { state, session, editor } = page;
  const input = inputOf(state, address);
  const figures = figuresAt(state, input);
  const parameters = parametersOf(definitionOf(state, address.pipeline));
  const range = workingRange(filled(node, parameters), entry, figures);
  const conditionFigures = figuresAt(state, subjectOfCondition(state, address));
  const surroundings = {
    figures,
    conditionFigures,
    range,
    parameters,
    sources: candidatesFor(state, address, undefined),
  };
  const draft = draftAt(state, address);
  const refusal = draft && {
    problem: { ...draft.problem, reason: draft.problem.reason.replace(`Node ${quote(address.node)}: `, "") },
    field: fieldAt(draft.problem.path ?? [], address.node, node, entry) ?? draft.field,
  };

  // A running simulation is asked for the input's arrays only once the node is shown, or the user turns to the form.
  const [measured, setMeasured] = useState<string | undefined>(undefined);
  function measureInput(): void {
    if (!input || measured === input.node || isPicture(state, address)) return;
    setMeasured(input.node);
    void session.measure(input);
  }

  const isShown = isAmong(address, state.shown);
  useEffect(() => {
    if (isShown) measureInput();
  }, [isShown]);

  const sections = sectionsOf(entry).map(({ title, names }) => {
    const fields = (
      <Fields
        key="fields"
        {...{ names, surroundings, refusal }}
        properties={entry.properties}
        holder={node}
        onChange={(name, value, field) =>
          editor.changeNode(address, (old) => withMember(old, name, value), field)
        }
      />
    );
    const matters = names.some((name) => memberOf(node, name) !== undefined || refusal?.field?.[0] === name);
    return title ? (
      <Fold key={title} title={title} matters={matters}>
        {fields}
      </Fold>
    ) : (
      fields
    );
  });

  return (
    <fieldset
      id={FORM}
      class="form"
      aria-label="Values"
      disabled={!isAttached(state)}
      onFocusIn={measureInput}
    >
      {refusal && !refusal.field && <ProblemNote problem={refusal.problem} />}
      {isPicture(state, address) && <PictureActions {...{ page, address, entry }} />}
      <Ports
        {...{ node, entry }}
        problem={refusal?.field?.[0] === "input" ? refusal.problem : undefined}
        candidatesFor={(takes) => candidatesFor(state, address, takes)}
        onChange={(port, sources) =>
          editor.changeNode(address, (old) => connect(old, entry, port, sources), ["input"])
        }
      />
      {sections}
      {entry.lacks.length > 0 && (
        <p class="note">Not supported from ParaView's panel: {entry.lacks.join(", ")}.</p>
      )}
    </fieldset>
  );
}
