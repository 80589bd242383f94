// The past of a script that has a `checkpointState` of its own.
import type { Script } from "../coprocessing/script-types.ts";
import { type CatalyzeError, refuse } from "../diagnostics/problem.ts";
import { together } from "../parallel/together.ts";
import type { Runtime } from "../pipeline/execute.ts";
import { buffersIn } from "../pipeline/pool.ts";
import { folderSince, lacksSteps, startsAgain } from "./loss.ts";
import { PLAIN_DATA, strangerIn } from "./store/plain.ts";
import type { Items } from "./store/store.ts";
import type { Timeline } from "./timeline.ts";

interface Saved {
  readonly folder?: string;
  /** The first rank's, which serves any number of ranks. It is there only if several ranks had the same. */
  readonly state?: object;
}

export class ScriptPast {
  /** It started again in the middle of a simulation, so its outputs go here, within the output folder. */
  folder?: string;
  readonly #script: Script;
  readonly #name: string;
  readonly #key: string;
  readonly #timeline: Timeline;
  readonly #runtime: Runtime;
  /** Its state before the first step, for a run that goes back. */
  #initial?: object;
  #hasRun = false;

  /** `name` tells this script from the others of its run. */
  constructor(script: Script, name: string, timeline: Timeline, runtime: Runtime) {
    this.#script = script;
    this.#name = `The script ${name}`;
    this.#key = `script ${name}`;
    this.#timeline = timeline;
    this.#runtime = runtime;
  }

  takeUp(): CatalyzeError[] {
    const { checkpointState: state } = this.#script;
    const { checkpoint, starts, absence } = this.#timeline;
    const { size } = this.#runtime.communicator;
    const saved = checkpoint?.common[this.#key] as Saved | undefined;
    this.folder = saved?.folder;
    if (!state) return [];
    if (this.#hasRun) Object.assign(state, structuredClone(this.#initial));
    else this.#initial = strangerIn(state) ? undefined : structuredClone(state);
    if (!checkpoint || !saved) return this.#key in starts ? this.#lose(absence) : [];
    const own = checkpoint.ranks === size ? checkpoint.parts[0][this.#key] : saved.state;
    if (!own) {
      const because = `its state is that of the pieces of ${checkpoint.ranks} ranks, and this run has ${size}.`;
      return this.#lose(because, "Restart on as many ranks, or gather with a node that accumulates.");
    }
    if (this.#timeline.hasGap && !this.#script.stateIsSchedule)
      this.#runtime.warn(lacksSteps(this.#name, checkpoint.step, this.#timeline.step));
    Object.assign(state, own);
    return [];
  }

  noteStart(): void {
    const { checkpointState: state, stateIsSchedule } = this.#script;
    this.#hasRun = true;
    if (state && !stateIsSchedule) this.#timeline.noteStart(this.#key, "script");
  }

  /** Collective. */
  save(common: Items, own: Items): void {
    const { checkpointState: state } = this.#script;
    if (!state) return;
    const [isOwn] = together(this.#runtime.communicator, (ranks) => {
      const stranger = strangerIn(state);
      if (stranger)
        refuse(`${this.#name} has ${stranger} in its state, which a checkpoint cannot hold`, PLAIN_DATA);
      const text = Buffer.from(buffersIn(state).size > 0 ? "" : JSON.stringify(state));
      const differs = !text.equals(ranks.broadcast(text, 0));
      // What one rank alone has gathered may be a figure of its piece, which others must not take for theirs.
      return ranks.allReduce([Number(differs || text.length === 0 || ranks.size === 1)], "max");
    });
    common[this.#key] = {
      folder: this.folder,
      state: isOwn && !this.#script.stateIsSchedule ? undefined : state,
    } satisfies Saved;
    own[this.#key] = state;
  }

  #lose(because: string, remedy?: string): CatalyzeError[] {
    const { step } = this.#timeline;
    this.folder = folderSince(step);
    return [startsAgain(this.#name, step, because, { remedy, folder: this.folder })];
  }
}
