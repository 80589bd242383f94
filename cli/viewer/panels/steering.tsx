// The form for the values that the simulation lets others change.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Steered } from "../../../core/coprocessing/steering-types.ts";
import type { Problem } from "../../../core/live/protocol.ts";
import { describeSteerable } from "../../../core/steering/steerable.ts";
import { readNumber, readNumbers, toText } from "../model/field-text.ts";
import type { PanelProps } from "../page/page.ts";
import { ProblemNote } from "../parts/prose.tsx";
import { TextInput } from "../parts/text-input.tsx";
import { isAttached } from "../session/state.ts";

/** What the user has entered, until the simulation takes it. It hears only between its steps. */
interface Entered {
  readonly value: unknown;
  readonly text: string;
  readonly problem?: Problem;
}

interface FieldProps extends PanelProps {
  readonly id: string;
  readonly steered: Steered;
}

function SteeredField({ page: { state, session }, id, steered }: FieldProps): JSX.Element {
  const [entered, setEntered] = useState<Entered | undefined>(undefined);
  const { name, value, description } = steered;

  async function enter(sent: Entered): Promise<void> {
    setEntered(sent);
    const problem = await session.steer(name, sent.value);
    setEntered((latest) => (latest === sent ? problem && { ...sent, problem } : latest));
  }
  /** An emptied field goes back to the default. */
  function commit(text: string): void {
    const typed = Array.isArray(value) ? readNumbers(text) : readNumber(text);
    void enter({ value: typed ?? steered.default, text });
  }

  const attributes = { id, disabled: !isAttached(state), "aria-describedby": `${id}-help ${id}-problem` };
  const isSwitch = typeof value === "boolean";
  const help = entered
    ? `${entered.problem ? "It stays" : "Sent. Until the step ends it is"} ${toText(value)}.`
    : [description, !isSwitch && `Takes ${describeSteerable(steered)}.`].filter(Boolean).join(" ");
  return (
    <div class={isSwitch ? "field checkbox" : "field inline"}>
      <label for={id}>{name}</label>
      <div class="control">
        {isSwitch ? (
          <input
            type="checkbox"
            {...attributes}
            checked={entered && !entered.problem ? entered.value === true : value}
            onChange={({ currentTarget }) => void enter({ value: currentTarget.checked, text: "" })}
          />
        ) : (
          <TextInput
            {...attributes}
            aria-invalid={entered?.problem && true}
            text={entered?.text ?? toText(value)}
            placeholder={toText(steered.default)}
            onCommit={commit}
          />
        )}
      </div>
      <p class="help" id={`${id}-help`}>
        {help}
      </p>
      {entered?.problem && <ProblemNote id={`${id}-problem`} problem={entered.problem} />}
    </div>
  );
}

export function SteeringPanel({ page }: PanelProps): JSX.Element | null {
  const values = page.state.status?.steered ?? [];
  if (values.length === 0) return null;
  return (
    <section class="steering" aria-labelledby="steering-title">
      <h2 id="steering-title">Steering</h2>
      <div class="values">
        {values.map((steered, at) => (
          <SteeredField key={steered.name} page={page} id={`steered-${at}`} steered={steered} />
        ))}
      </div>
    </section>
  );
}
