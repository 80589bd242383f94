// Where the simulation is, and the controls that stop and start it.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Breakpoint, Status } from "../../../core/live/protocol.ts";
import { counted, rounded } from "../../wording/units.ts";
import type { PanelProps } from "../page/page.ts";
import { Button } from "../parts/button.tsx";
import { asOptions, Select } from "../parts/select.tsx";
import { describeBreakpoint, withBreakpoint } from "../session/breakpoints.ts";
import { isAttached, type State } from "../session/state.ts";

function phaseOf(state: State, { paused, breakpoints }: Status): string {
  if (state.simulation?.state === "finished") return "Finished";
  if (!isAttached(state)) return "Disconnected";
  if (paused) return "Paused";
  if (state.isPausing) return "Pausing…";
  return breakpoints.length > 0 ? "Breakpoint set" : "Running";
}

function Breakpoints({ page: { session }, status }: PanelProps & { readonly status: Status }): JSX.Element {
  const [kind, setKind] = useState<"step" | "time">("step");
  const [typed, setTyped] = useState("");
  const [problem, setProblem] = useState<string | undefined>(undefined);

  function submit(event: Event): void {
    event.preventDefault();
    const result = withBreakpoint(status, kind, typed);
    setProblem(typeof result === "string" ? result : undefined);
    if (typeof result === "string") return;
    session.setBreakpoints(result);
    setTyped("");
  }
  function remove(breakpoint: Breakpoint): void {
    session.setBreakpoints(status.breakpoints.filter((other) => other !== breakpoint));
    document.getElementById("breakpoint")?.focus();
  }
  return (
    <form class="breakpoints" aria-label="Breakpoints" onSubmit={submit}>
      <label for="breakpoint">Pause at</label>
      <Select
        aria-label="Kind of breakpoint"
        value={kind}
        options={asOptions(["step", "time"])}
        onChoose={(chosen) => setKind(chosen === "time" ? chosen : "step")}
      />
      <input
        id="breakpoint"
        type="text"
        autocomplete="off"
        aria-invalid={problem !== undefined}
        aria-describedby="breakpoint-problem"
        value={typed}
        onInput={(event) => {
          setTyped(event.currentTarget.value);
          setProblem(undefined);
        }}
      />
      <button type="submit" class="button">
        Set
      </button>
      {status.breakpoints.map((breakpoint) => {
        const name = describeBreakpoint(breakpoint);
        return (
          <span class="chip" key={name}>
            {name}
            <Button
              icon="close"
              label={`Remove the breakpoint at ${name}`}
              onPress={() => remove(breakpoint)}
            />
          </span>
        );
      })}
      {problem && (
        <span id="breakpoint-problem" class="error" role="alert">
          {problem}
        </span>
      )}
    </form>
  );
}

export function RunBar({ page }: PanelProps): JSX.Element | null {
  const { state, session } = page;
  if (!state.status) return null;
  const status = { ...state.status, breakpoints: state.nextBreakpoints ?? state.status.breakpoints };
  const phase = phaseOf(state, status);
  return (
    <section class="run-bar" aria-label="Simulation">
      <span class="phase" role="status" data-phase={phase}>
        {phase}
      </span>
      <p class="clock">
        <span>
          Step <b>{status.step}</b>
        </span>{" "}
        <span>
          Time <b>{rounded(status.time)}</b>
        </span>{" "}
        <span>{counted(status.ranks, "rank")}</span>
      </p>
      {isAttached(state) && (
        <>
          <Button
            icon={status.paused ? "resume" : "pause"}
            onPress={() => (status.paused ? session.send({ type: "resume" }) : session.pause())}
          >
            {status.paused ? "Resume" : "Pause"}
          </Button>
          <Button
            icon="advance"
            hint="Run one step, and pause again"
            isOff={!status.paused}
            onPress={() => session.send({ type: "advance" })}
          >
            Advance
          </Button>
          <Breakpoints page={page} status={status} />
        </>
      )}
    </section>
  );
}
