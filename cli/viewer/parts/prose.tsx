import type { JSX } from "preact";
import type { Problem } from "../../../core/live/protocol.ts";
import { Icon } from "./icon.tsx";

/** Text in which backquotes mark code. */
export function Prose({ text }: { readonly text: string }): JSX.Element {
  return <>{text.split(/`([^`]+)`/).map((part, at) => (at % 2 ? <code key={at}>{part}</code> : part))}</>;
}

interface ProblemProps {
  readonly problem: Problem;
  readonly severity?: "error" | "warning";
  readonly id?: string;
}

export function ProblemNote({ problem, severity = "error", id }: ProblemProps): JSX.Element {
  return (
    <div class={`problem ${severity}`} id={id} role={severity === "error" ? "alert" : "note"}>
      <Icon name={severity} />
      <p>
        {problem.reason}{" "}
        {problem.remedy && (
          <span class="remedy">
            <Prose text={problem.remedy} />
          </span>
        )}
      </p>
    </div>
  );
}
