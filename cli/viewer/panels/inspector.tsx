// The panel for what is selected in the tree.
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { NodeAddress, PipelineState } from "../../../core/live/protocol.ts";
import { memberOf, nodeIn, nodesOf } from "../../protocol/definition.ts";
import { CheckedField } from "../form/checked-field.tsx";
import { NodeForm } from "../form/node-form.tsx";
import { ParametersForm } from "../form/parameters-form.tsx";
import { focusTree, NAME_FIELD, type PanelProps } from "../page/page.ts";
import { remove } from "../page/removing.ts";
import { Button } from "../parts/button.tsx";
import { ProblemNote, Prose } from "../parts/prose.tsx";
import { troublesAt } from "../session/rows.ts";
import {
  definitionOf,
  draftAt,
  entryAt,
  isAttached,
  isEditing,
  keyOf,
  nodeAt,
  pipelineOf,
} from "../session/state.ts";

const READ_ONLY = "This pipeline is written in code, so it can be watched but not edited.";

type NodeProps = PanelProps & { readonly address: NodeAddress };

function Troubles({ page, address }: NodeProps): JSX.Element {
  return (
    <>
      {troublesAt(page.state, address).map((trouble) => (
        <ProblemNote key={trouble.reason} problem={trouble} severity={trouble.severity} isQuiet />
      ))}
    </>
  );
}

function NodePanel({ page, address }: NodeProps): JSX.Element {
  const { state, editor } = page;
  const entry = entryAt(state, address);
  const node = nodeIn(nodesOf(definitionOf(state, address.pipeline)), address.node);
  const isOff = !isAttached(state);
  return (
    <>
      <header>
        <h2>{entry?.name ?? String(memberOf(nodeAt(state, address), "type"))}</h2>
        {node && (
          <Button
            icon="remove"
            label="Remove this node"
            isOff={isOff}
            onPress={() => remove(page, address)}
          />
        )}
      </header>
      <div class="scroll">
        <p class="about">
          <Prose text={entry?.description ?? ""} />
        </p>
        {node ? (
          <CheckedField
            id={NAME_FIELD}
            label="Name"
            text={address.node}
            isOff={isOff}
            onCommit={(name) => editor.rename(address, name.trim())}
          />
        ) : (
          <p class="note">{READ_ONLY}</p>
        )}
        {node && entry && <NodeForm {...{ page, address, node, entry }} />}
        {node && !entry && <pre>{JSON.stringify(node, null, 2)}</pre>}
      </div>
      <footer>
        <Troubles page={page} address={address} />
        {draftAt(state, address) && (
          <div class="draft">
            <p>Not applied. The last good pipeline stays in use.</p>
            <Button
              onPress={() => {
                editor.discardDraft(address);
                focusTree();
              }}
            >
              Discard
            </Button>
          </div>
        )}
      </footer>
    </>
  );
}

function InputPanel({ page, address }: NodeProps): JSX.Element {
  const about = isEditing(page.state)
    ? "This dataset stands in for what the simulation will hand over at each step."
    : "What the simulation hands over at each step.";
  return (
    <>
      <header>
        <h2>Input</h2>
      </header>
      <div class="scroll">
        <p class="about">{about} Add a filter to make an extract of it, and a writer to save that.</p>
        <Button icon="add" isOff={!isAttached(page.state)} onPress={() => page.open("add")}>
          Add a node after {address.node}
        </Button>
      </div>
      <footer>
        <Troubles page={page} address={address} />
      </footer>
    </>
  );
}

function PipelinePanel({ page, pipeline }: PanelProps & { readonly pipeline: PipelineState }): JSX.Element {
  return (
    <>
      <header>
        <h2>Pipeline</h2>
        {pipeline.isAdded && (
          <Button
            icon="remove"
            label="Remove this pipeline"
            isOff={!isAttached(page.state)}
            onPress={() => remove(page, { pipeline: pipeline.id })}
          />
        )}
      </header>
      <div class="scroll">
        <p class="about">{pipeline.label}</p>
        {pipeline.definition ? (
          <ParametersForm page={page} pipeline={pipeline.id} />
        ) : (
          <p class="note">{READ_ONLY}</p>
        )}
      </div>
    </>
  );
}

function contentOf(page: PanelProps["page"]): JSX.Element {
  const { selected = {} } = page.state;
  const { node, pipeline: id } = selected;
  const key = selected.firstKey ?? keyOf(selected);
  const pipeline = pipelineOf(page.state, id);
  if (node === undefined && pipeline) return <PipelinePanel key={key} page={page} pipeline={pipeline} />;
  if (node !== undefined && id === undefined) return <InputPanel key={key} page={page} address={{ node }} />;
  if (node !== undefined && nodeAt(page.state, selected))
    return <NodePanel key={key} page={page} address={{ pipeline: id, node }} />;
  return (
    <>
      <header>
        <h2>Properties</h2>
      </header>
      <p class="scroll note">Select a node to see and change its properties.</p>
    </>
  );
}

export function Inspector({ page }: PanelProps): JSX.Element {
  // The panel is made anew for each selection, also after a renaming or an undo, and may take the focus with it.
  const hadFocus = document.activeElement?.closest(".inspector");
  useLayoutEffect(() => {
    if (hadFocus && document.activeElement === document.body) focusTree();
  });
  return (
    <section
      class="panel inspector"
      aria-label="Properties"
      onKeyDown={({ key }) => key === "Escape" && focusTree()}
    >
      {contentOf(page)}
    </section>
  );
}
