import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { quote } from "../../../core/diagnostics/problem.ts";
import type { NodeAddress } from "../../../core/live/protocol.ts";
import type { CatalogEntry } from "../../catalog/catalog.ts";
import { workingRange } from "../model/arrays.ts";
import { entryOf, filled, type Members, memberOf, parametersOf, withMember } from "../model/definition.ts";
import { CAMERA_SECTION, fieldAt, sectionsOf } from "../model/form.ts";
import { withCamera } from "../model/new-nodes.ts";
import { cargoOf, connect, downstreamOf } from "../model/wiring.ts";
import { FORM, type PanelProps } from "../page.ts";
import { Button } from "../parts/button.tsx";
import { ProblemNote } from "../parts/prose.tsx";
import {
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
import { isPicture, showsOf } from "../session/viewing.ts";
import { Fields } from "./fields.tsx";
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

function CameraActions({ page, address, node }: Omit<NodeFormProps, "entry">): JSX.Element {
  const { state, session, editor, camera } = page;
  function take(): void {
    const settings = camera.current?.get();
    if (settings) void editor.changeNode(address, (view) => withCamera(view, { ...settings }));
    else {
      const notice = { reason: "Nothing is drawn in 3D yet.", remedy: "Show a node first.", isError: true };
      session.update({ notice });
    }
  }
  function arrange(): void {
    session.update({ shown: showsOf(state, address) });
    camera.current?.set(filled(node, parametersOf(definitionOf(state, address.pipeline))));
  }
  return (
    <div class="actions">
      <Button icon="shown" hint="Show this view's Shows in 3D, from its camera" onPress={arrange}>
        Open in 3D
      </Button>
      <Button icon="camera" onPress={take}>
        Take the camera from the view
      </Button>
    </div>
  );
}

export function NodeForm({ page, address, node, entry }: NodeFormProps): JSX.Element {
  const { state, session, editor } = page;
  const input = inputOf(state, address);
  const figures = figuresAt(state, input);
  const parameters = parametersOf(definitionOf(state, address.pipeline));
  const range = workingRange(filled(node, parameters), entry, figures);
  const surroundings = { figures, range, parameters, sources: candidatesFor(state, address, undefined) };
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
      {sectionsOf(entry).some(({ title }) => title === CAMERA_SECTION) && (
        <CameraActions {...{ page, address, node }} />
      )}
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
