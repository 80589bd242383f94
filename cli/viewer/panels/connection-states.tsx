// What the page says when there is no simulation to show, or no longer one.
import type { JSX } from "preact";
import type { PanelProps } from "../page/page.ts";
import { downloadPipelines } from "../page/saving.ts";
import { Button } from "../parts/button.tsx";
import { ProblemNote, Prose } from "../parts/prose.tsx";
import { isEditing, type State } from "../session/state.ts";

function serverAdvice(state: State): string {
  const command = state.welcome ? `\`catalyze ${state.welcome.mode}\`` : "catalyze";
  return `This page keeps trying. Check that ${command} still runs, and your SSH tunnel if you use one. If you started it anew, open the address that it printed.`;
}

function HowToStart(): JSX.Element {
  return (
    <>
      <ol>
        <li>
          Build its runtime with the edition <code>live</code>.
          <pre>catalyze -i base -i live -p pipeline.json -o out</pre>
        </li>
        <li>
          Start it with <code>CATALYZE_LIVE</code> set to the value that <code>catalyze live</code> printed.
          <pre>CATALYZE_LIVE=1 ./simulation</pre>
        </li>
      </ol>
      <div>
        With no simulation at hand, replay saved data.
        <pre>catalyze run pipeline.json --input data.vti --steps 1000 -o results --live</pre>
      </div>
    </>
  );
}

/** Stands in place of the workspace until the first status. */
export function Waiting({ page: { state } }: PanelProps): JSX.Element {
  const { link, simulation } = state;
  function content(): JSX.Element {
    if (link === "closed") {
      return (
        <>
          <h2>The server cannot be reached</h2>
          <p>
            <Prose text={serverAdvice(state)} />
          </p>
        </>
      );
    }
    if (!simulation) return <h2 class="busy">Connecting</h2>;
    if (isEditing(state))
      return simulation.problem ? (
        <h2>The data could not be opened</h2>
      ) : (
        <h2 class="busy">Reading the data</h2>
      );
    if (simulation.state === "attached")
      return <h2 class="busy">Connected. Waiting for the simulation's next step</h2>;
    return (
      <>
        <h2 class="busy">Waiting for a simulation</h2>
        {simulation.state === "finished" && <p>The last one has finished.</p>}
        <p>It connects by itself, and appears here.</p>
        <HowToStart />
      </>
    );
  }
  return (
    <main class="waiting">
      <div role="status">
        {content()}
        {link === "open" && simulation?.problem && <ProblemNote problem={simulation.problem} />}
      </div>
    </main>
  );
}

function bannerOf(state: State): readonly [string, string] | undefined {
  const { link, simulation } = state;
  if (link !== "open")
    return ["The server cannot be reached.", `${serverAdvice(state)} Save now downloads the pipeline.`];
  if (!simulation || simulation.state === "attached") return undefined;
  const rest = "You can still save and export the pipeline.";
  if (simulation.state === "finished")
    return ["The simulation has finished.", `${rest} The next run will appear here.`];
  const { reason = "", remedy = "" } = simulation.problem ?? {};
  const subject = isEditing(state)
    ? "The editor's runtime has stopped."
    : "The simulation is no longer connected.";
  return [subject, `${reason} ${remedy} ${rest}`];
}

export function ConnectionBanner({ page: { state } }: PanelProps): JSX.Element | null {
  const banner = bannerOf(state);
  if (!banner) return null;
  const isCalm = state.link === "open" && state.simulation?.state === "finished";
  return (
    <p class={isCalm ? "banner" : "banner alarming"} role="alert">
      <b>{banner[0]}</b> <Prose text={banner[1]} />
    </p>
  );
}

export function LeftBehindBanner({ page: { state, session } }: PanelProps): JSX.Element {
  return (
    <p class="banner" role="alert">
      <b>The run before this one had changes that were not saved.</b>{" "}
      <Button onPress={() => downloadPipelines(state.leftBehind)}>Download its pipeline</Button>{" "}
      <Button onPress={() => session.update({ leftBehind: [] })}>Dismiss</Button>
    </p>
  );
}
