import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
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
  /** It is not news, or may change at every step, so a screen reader is not to break in with it. */
  readonly isQuiet?: boolean;
}

export function ProblemNote({ problem, severity = "error", id, isQuiet }: ProblemProps): JSX.Element {
  const note = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!isQuiet) note.current?.scrollIntoView({ block: "nearest" });
  }, [problem.reason]);
  const pointsAtText = /^ *\^+$/m.test(problem.remedy ?? "");
  return (
    <div ref={note} class={`problem ${severity}`} id={id} role={isQuiet ? "note" : "alert"}>
      <Icon name={severity} />
      <p>
        {problem.reason}{" "}
        {problem.remedy && (
          <span class={pointsAtText ? "remedy aligned" : "remedy"}>
            <Prose text={problem.remedy} />
          </span>
        )}
      </p>
    </div>
  );
}
