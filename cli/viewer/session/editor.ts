// The user's edits. They go to the simulation one at a time, each on top of the last that it accepted.
import { quote } from "../../../core/diagnostics/problem.ts";
import type { NodeAddress, Problem } from "../../../core/live/protocol.ts";
import type { CatalogEntry } from "../../inspect/catalog/catalog.ts";
import {
  EMPTY_PIPELINE,
  isSame,
  type Members,
  type Nodes,
  nodeIn,
  nodesOf,
  putNodes,
  withMembers,
  withNodes,
  withParameter,
} from "../../protocol/definition.ts";
import type { Questions } from "../../protocol/messages.ts";
import { type Addition, newNode, newScene, type Site } from "../model/new-nodes.ts";
import { removeNode, renameNode } from "../model/wiring.ts";
import type { SceneHandle } from "../result/content/props.ts";
import { NO_SIMULATION, type Reply, type Session } from "./session.ts";
import {
  type Change,
  catalogOf,
  currentPipeline,
  definitionOf,
  figuresAt,
  keyOf,
  type Memento,
  nodeAt,
  nodesIn,
  pipelineOf,
  pipelinesToSave,
  type State,
  type Viewing,
  withEntry,
} from "./state.ts";
import {
  afterAdding,
  afterAddingScene,
  afterRemoving,
  afterRenaming,
  drawnIn,
  isPicture,
  isShow,
  settingsForShow,
  sourceForNew,
  viewingOf,
} from "./viewing.ts";

const MAX_UNDO_STEPS = 200;
export const DRAFTS_LEFT_OUT = "The changes that were refused are not in it.";

type Outcome = Promise<Problem | undefined>;

interface Edit {
  readonly pipeline: number;
  readonly change: Change;
  /** What to look at from now on. It is given the state with the change in it. */
  readonly view?: (state: State) => Viewing;
  /** What else changes once the simulation has answered. */
  conclude(problem: Problem | undefined, undone: Memento | undefined): Partial<State>;
}

export class Editor {
  private queue: Promise<unknown> = Promise.resolve();
  private readonly session: Session;

  constructor(session: Session) {
    this.session = session;
  }

  private get state(): State {
    return this.session.state;
  }

  /** Changes a node as it is written. If that is refused, it stays on the page as a draft. */
  async changeNode(
    address: NodeAddress,
    change: (node: Members) => Members,
    field?: string[],
  ): Promise<void> {
    const { pipeline, node: id } = address;
    const node = nodeIn(nodesOf(definitionOf(this.state, pipeline)), id);
    if (node && pipeline !== undefined) await this.put(pipeline, { [id]: change(node) }, field);
  }

  discardDraft({ pipeline, node }: NodeAddress): void {
    const drafts = this.state.drafts.filter((draft) => draft.pipeline !== pipeline || draft.id !== node);
    this.session.update({ drafts });
  }

  setParameter(pipeline: number, name: string, value: unknown): Outcome {
    const change: Change = (definition) => withParameter(definition, name, value);
    return this.submit({ pipeline, change, conclude: (_, undone) => this.remember(undone) });
  }

  /** How a node is drawn. For a Show that is an edit, of only the properties that differ. */
  async setLook(address: NodeAddress, settings: Members): Promise<void> {
    if (!isShow(this.state, address))
      return this.session.update({ looks: withEntry(this.state.looks, keyOf(address), settings) });
    const before = nodeAt(this.state, address) ?? {};
    const changed = Object.keys({ ...before, ...settings }).filter(
      (key) => !isSame(before[key], settings[key]),
    );
    const members = Object.fromEntries(changed.map((key) => [key, settings[key]]));
    await this.changeNode(address, (node) => withMembers(node, members));
  }

  async add(entry: CatalogEntry): Promise<void> {
    const meant = sourceForNew(this.state);
    await this.settled();
    const readsData = meant && entry.role !== "source" && !isPicture(this.state, meant);
    if (readsData && !figuresAt(this.state, meant)) await this.session.measure(meant);
    await this.addNodes((site) => {
      // It may have been renamed or removed during the wait.
      const isGone = meant?.pipeline !== undefined && !nodeAt(this.state, meant);
      const source = isGone ? sourceForNew(this.state) : meant;
      return newNode(site, entry, source?.node ?? "input", figuresAt(this.state, source));
    });
  }

  /** Turns what is on screen into Shows, a RenderView and a Screenshot. */
  async addScene(scene: Pick<SceneHandle, "get" | "colorArrayOf">): Promise<void> {
    const { state } = this;
    const camera = { ...scene.get() };
    const drawn = drawnIn(state, currentPipeline(state)?.id).map((address) => ({
      id: address.node,
      settings: isShow(state, address)
        ? undefined
        : settingsForShow(state, address, scene.colorArrayOf(keyOf(address))),
    }));
    await this.addNodes((site) => newScene(site, drawn, camera), afterAddingScene);
  }

  async addPipeline(): Promise<number | undefined> {
    const problem = await this.inTurn(() => this.session.propose(undefined, EMPTY_PIPELINE));
    const pipeline = problem ? undefined : this.state.status?.pipelines.at(-1)?.id;
    this.session.update(problem ? this.failure(problem) : { selected: { pipeline } });
    return pipeline;
  }

  async removePipeline(pipeline: number): Promise<void> {
    await this.settled();
    const shown = this.state.shown.filter((address) => address.pipeline !== pipeline);
    this.session.update({ selected: undefined, shown });
    this.session.send({ type: "remove", pipeline });
  }

  async rename(address: NodeAddress, name: string): Outcome {
    const { pipeline, node: id } = address;
    if (pipeline === undefined || name === id) return undefined;
    if (name === "") return { reason: "A node needs a name." };
    if (
      name === "input" ||
      this.state.status?.inputs.includes(name) ||
      nodeAt(this.state, { pipeline, node: name })
    )
      return { reason: `The name ${quote(name)} is taken.`, remedy: "Choose another." };
    const viewing = afterRenaming(this.state, address, name);
    const follow = (each: string): string => (each === id ? name : each);
    return this.restructure(pipeline, (nodes) => renameNode(nodes, id, name), viewing, follow);
  }

  async remove(address: NodeAddress): Promise<void> {
    const { pipeline, node: id } = address;
    const before = Object.keys(nodesOf(definitionOf(this.state, pipeline)));
    if (pipeline === undefined || !before.includes(id)) return;
    const remove = (nodes: Nodes): Nodes =>
      nodeIn(nodes, id) ? removeNode(nodes, id, catalogOf(this.state)) : nodes;
    if (await this.restructure(pipeline, remove, afterRemoving(this.state, address))) return;
    const after = nodesIn(this.state, pipeline);
    const gone = before.filter((each) => !nodeIn(after, each)).map(quote);
    this.session.update({ notice: { isError: false, reason: `Removed ${gone.join(", ")}.` } });
  }

  undo(): Promise<void> {
    return this.travel("past", "future");
  }

  redo(): Promise<void> {
    return this.travel("future", "past");
  }

  async save(): Promise<void> {
    await this.settled();
    const files: string[] = [];
    const notes = this.state.drafts.length > 0 ? [DRAFTS_LEFT_OUT] : [];
    for (const { id: pipeline, definition = EMPTY_PIPELINE } of pipelinesToSave(this.state)) {
      const { answer, problem = NO_SIMULATION } = await this.session.ask("save", { pipeline, definition });
      if (!answer) return this.session.update(this.failure(problem));
      files.push(answer.file);
      if (answer.note) notes.push(answer.note);
      const notice = { isError: false, reason: `Saved ${files.join(" and ")}.`, remedy: notes.join(" ") };
      this.session.update({ saved: withEntry(this.state.saved, pipeline, definition), notice });
    }
  }

  async export(): Promise<Reply<Questions["export"]["answer"]>> {
    await this.settled();
    const { id: pipeline, definition } = currentPipeline(this.state) ?? {};
    if (pipeline === undefined || !definition)
      return { problem: { reason: "There is no pipeline to export." } };
    return this.session.ask("export", { pipeline, definition });
  }

  /** Resolves once no edit is under way. */
  private async settled(): Promise<void> {
    while (this.state.pending.length > 0) await this.queue;
  }

  private async addNodes(make: (site: Site) => Addition, view = afterAdding): Promise<void> {
    const pipeline = currentPipeline(this.state)?.id ?? (await this.addPipeline());
    if (pipeline === undefined) return;
    const { state } = this;
    const inputs = state.status?.inputs ?? [];
    const { nodes, id } = make({ catalog: catalogOf(state), nodes: nodesIn(state, pipeline), inputs });
    await this.put(pipeline, nodes, undefined, (next) => view(next, { pipeline, node: id }));
  }

  private put(pipeline: number, nodes: Nodes, field?: string[], view?: Edit["view"]): Outcome {
    const conclude: Edit["conclude"] = (problem, undone) => {
      const others = this.state.drafts.filter(
        (draft) => draft.pipeline !== pipeline || !nodeIn(nodes, draft.id),
      );
      if (!problem) return { drafts: others, ...this.remember(undone) };
      const drafts = Object.entries(nodes).map(([id, node]) => ({ pipeline, id, node, problem, field }));
      return { drafts: [...others, ...drafts] };
    };
    return this.submit({ pipeline, change: (definition) => putNodes(definition, nodes), view, conclude });
  }

  /** Renames or removes, in the drafts too. `follow` gives a node's id afterwards. */
  private restructure(
    pipeline: number,
    change: (nodes: Nodes) => Nodes,
    viewing: Viewing,
    follow = (id: string): string => id,
  ): Outcome {
    const before = viewingOf(this.state);
    const seen = change(nodesOf(definitionOf(this.state, pipeline)));
    const conclude: Edit["conclude"] = (problem, undone) => {
      if (problem) return { ...before, ...this.failure(problem) };
      const drafts = this.state.drafts.flatMap((draft) => {
        if (draft.pipeline !== pipeline) return draft;
        const id = follow(draft.id);
        return nodeIn(seen, id) ? { ...draft, id, node: seen[id] } : [];
      });
      return { drafts, ...this.remember(undone) };
    };
    const whole: Change = (definition) => withNodes(definition, change(nodesOf(definition)));
    return this.submit({ pipeline, change: whole, view: () => viewing, conclude });
  }

  private async travel(from: "past" | "future", to: "past" | "future"): Promise<void> {
    // Waiting here, and not in a function of its own, lets no second key press in before this edit is under way.
    while (this.state.pending.length > 0) await this.queue;
    // What was refused is the last thing that the user did, so it goes first.
    if (from === "past" && this.state.drafts.length > 0) return this.session.update({ drafts: [] });
    const memento = this.state[from].at(-1);
    if (!memento) return;
    const { pipeline, definition, viewing } = memento;
    const conclude: Edit["conclude"] = (problem, undone) => {
      if (problem) return this.failure(problem);
      return { [from]: this.state[from].slice(0, -1), [to]: this.state[to].concat(undone ?? []) };
    };
    await this.submit({ pipeline, change: () => definition, view: viewing && (() => viewing), conclude });
  }

  private submit(edit: Edit): Outcome {
    const { pipeline, change, view } = edit;
    const viewing = view && viewingOf(this.state);
    const pending = [...this.state.pending, edit];
    this.session.update({ pending, notice: undefined, ...view?.({ ...this.state, pending }) });
    return this.inTurn(async () => {
      const definition = pipelineOf(this.state, pipeline)?.definition;
      const changed = definition && change(definition);
      const differs =
        this.state.pending.includes(edit) && definition && changed && !isSame(changed, definition);
      const problem = differs ? await this.session.propose(pipeline, changed) : undefined;
      // Another simulation has attached meanwhile.
      if (!this.state.pending.includes(edit)) return NO_SIMULATION;
      const undone = differs && !problem ? { pipeline, definition, viewing } : undefined;
      const left = this.state.pending.filter((other) => other !== edit);
      this.session.update({ pending: left, ...edit.conclude(problem, undone) });
      return problem;
    });
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  private remember(undone: Memento | undefined): Partial<State> {
    return undone ? { past: [...this.state.past, undone].slice(-MAX_UNDO_STEPS), future: [] } : {};
  }

  private failure(problem: Problem): Partial<State> {
    return { notice: { ...problem, isError: true } };
  }
}
