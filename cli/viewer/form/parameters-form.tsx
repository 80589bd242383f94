import type { JSX } from "preact";
import { quote } from "../../../core/diagnostics/problem.ts";
import type { Problem } from "../../../core/live/protocol.ts";
import { parametersOf } from "../../protocol/definition.ts";
import { anyToText, readAnything } from "../model/field-text.ts";
import { FORM, type PanelProps } from "../page/page.ts";
import { definitionOf, isAttached, pipelineOf } from "../session/state.ts";
import { CheckedField } from "./checked-field.tsx";

export function ParametersForm({ page, pipeline }: PanelProps & { readonly pipeline: number }): JSX.Element {
  const { state, editor } = page;
  const parameters = parametersOf(definitionOf(state, pipeline));
  const accepted = parametersOf(pipelineOf(state, pipeline)?.definition);
  const isOff = !isAttached(state);

  async function add(typed: string): Promise<Problem | undefined> {
    if (typed.trim() === "") return undefined;
    const [, name, value] = /^\s*([^={}]+?)\s*=\s*(\S.*)$/.exec(typed) ?? [];
    if (!name) return { reason: "This is not a name and a value.", remedy: "Type it like `level = 0.5`." };
    if (Object.hasOwn(parameters, name)) return { reason: `There is a parameter ${quote(name)} already.` };
    return editor.setParameter(pipeline, name, readAnything(value));
  }

  return (
    <div id={FORM} class="form">
      <h3>Parameters</h3>
      <p class="help">
        To use one, type <code>$&#123;name&#125;</code> in place of a node's number or text. Empty a parameter
        to remove it.
      </p>
      {Object.keys({ ...accepted, ...parameters }).map((name) => (
        <CheckedField
          key={name}
          id={`parameter-${encodeURIComponent(name)}`}
          label={name}
          text={anyToText(parameters[name])}
          isOff={isOff}
          onCommit={(text) => editor.setParameter(pipeline, name, readAnything(text))}
        />
      ))}
      <CheckedField
        id="new-parameter"
        label="New parameter"
        text=""
        placeholder="name = value"
        isOff={isOff}
        onCommit={add}
      />
    </div>
  );
}
