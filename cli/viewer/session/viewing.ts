// Which nodes are shown and how, and how that follows the user's edits.
import type { ArrayReference } from "../../../core/data/select.ts";
import type { NodeAddress } from "../../../core/live/protocol.ts";
import { entryOf, type Members, memberOf } from "../../protocol/definition.ts";
import { arrayNamed, referenceTo } from "../model/arrays.ts";
import { cargoOf, sourcesOf } from "../model/wiring.ts";
import { formsOf } from "../result/content/kinds.ts";
import type { Layer } from "../result/content/props.ts";
import {
  addressOf,
  catalogOf,
  entryAt,
  except,
  figuresAt,
  inputOf,
  isAmong,
  isEditing,
  keyOf,
  nodeAt,
  nodesIn,
  pipelineOf,
  type State,
  type Viewing,
  withEntry,
} from "./state.ts";

const NO_SETTINGS = {};

export const viewingOf = ({ selected, shown, looks }: Viewing): Viewing => ({ selected, shown, looks });

export const isShow = (state: State, address: NodeAddress): boolean =>
  cargoOf(entryAt(state, address)) === "representation";

/** A view, or a writer of one. */
export function isPicture(state: State, address: NodeAddress): boolean {
  const entry = entryAt(state, address);
  return cargoOf(entry) === "view" || entry?.ports.input?.takes === "view";
}

/** The editor opens on a pipeline's Shows, or else on the data at its ends, or else on the inputs. */
export function firstViewing(state: State): Partial<Viewing> {
  const inputs = (state.status?.inputs ?? []).map((node) => ({ node }));
  const pipeline = state.status?.pipelines[0]?.id;
  const nodes = Object.entries(nodesIn(state, pipeline)).map(([node, given]) => ({
    address: { pipeline, node },
    entry: entryOf(catalogOf(state), memberOf(given, "type")),
    sources: sourcesOf(given),
  }));
  const shows = nodes.filter(({ entry }) => cargoOf(entry) === "representation");
  const filters = nodes.filter(({ entry }) => entry?.role !== "writer" && !cargoOf(entry));
  const ends = filters.filter(
    ({ address }) => !filters.some(({ sources }) => sources.includes(address.node)),
  );
  const chosen = (shows.length > 0 ? shows : ends).map(({ address }) => address);
  const shown = chosen.length > 0 ? chosen : inputs;
  return { shown, selected: shown[0] };
}

export function toggled(state: State, address: NodeAddress): Partial<State> {
  if (!isAmong(address, state.shown)) return { shown: [...state.shown, address] };
  const extract = state.extracts.get(keyOf(address));
  return {
    shown: except(state.shown, address),
    extracts: extract
      ? withEntry(state.extracts, keyOf(address), { ...extract, content: undefined })
      : state.extracts,
  };
}

/** They draw on top of their input, or give no geometry. */
const KEEP_THEIR_INPUT = [
  "Glyph",
  "NormalGlyphs",
  "Outline",
  "OutlineCorners",
  "PlotOverLine",
  "AnnotateTime",
];

/** As in ParaView, the editor shows a new node in place of its input. A simulation's input stays, as an outline. */
export function afterAdding(state: State, added: NodeAddress): Viewing {
  const looks = new Map(state.looks);
  looks.delete(keyOf(added));
  const others = except(state.shown, added);
  const entry = entryAt(state, added);
  const isDataWriter = entry?.role === "writer" && !isPicture(state, added);
  if (!isEditing(state) || !entry || isDataWriter) return { selected: added, shown: others, looks };

  const viewing = { selected: added, shown: [...others, added], looks };
  const input = inputOf(state, added);
  const keepsInput =
    isPicture(state, added) || entry.produces === "table" || KEEP_THEIR_INPUT.includes(entry.name);
  if (!input || keepsInput) return viewing;
  if (input.pipeline !== undefined || isShow(state, added))
    return { ...viewing, shown: except(viewing.shown, input) };
  looks.set(keyOf(input), { ...looks.get(keyOf(input)), representation: "Outline" });
  return viewing;
}

/** The new Shows take the place of what they draw, so that the toolbar now changes the picture too. */
export function afterAddingScene(state: State, screenshot: NodeAddress): Viewing {
  const view = inputOf(state, screenshot);
  const shows = view ? showsOf(state, view) : [];
  const replaced = [screenshot, ...shows, ...shows.flatMap((show) => inputOf(state, show) ?? [])];
  const others = state.shown.filter((address) => !isAmong(address, replaced));
  return { selected: screenshot, shown: [...others, ...shows, screenshot], looks: state.looks };
}

export function afterRenaming(state: State, from: NodeAddress, node: string): Viewing {
  const to = { ...from, node };
  const others = except(except(state.shown, from), to);
  return {
    selected: { ...to, firstKey: state.selected?.firstKey ?? keyOf(from) },
    shown: isAmong(from, state.shown) ? [...others, to] : others,
    looks: withEntry(state.looks, keyOf(to), state.looks.get(keyOf(from)) ?? {}),
  };
}

/** Its input is selected, and in the editor shown in its place. */
export function afterRemoving(state: State, removed: NodeAddress): Viewing {
  const input = inputOf(state, removed);
  const shown = except(state.shown, removed);
  const passesOn = input && isEditing(state) && isAmong(removed, state.shown) && !isAmong(input, shown);
  return {
    selected: input ?? { pipeline: removed.pipeline },
    shown: passesOn && !isPicture(state, removed) ? [...shown, input] : shown,
    looks: state.looks,
  };
}

/** Those of `shown` that are still there. */
export function shownNodes(state: State): NodeAddress[] {
  return state.shown.filter((address) => address.pipeline === undefined || nodeAt(state, address));
}

export function layersOf(state: State): Layer[] {
  return shownNodes(state).map((address) => {
    const id = keyOf(address);
    const extract = state.extracts.get(id);
    const settings = isShow(state, address) ? nodeAt(state, address) : state.looks.get(id);
    const hasArrived = extract?.content || extract?.problem;
    return {
      id,
      label: address.node,
      extract: hasArrived ? extract : undefined,
      settings: settings ?? NO_SETTINGS,
    };
  });
}

/** Show would pick the same array, but only by asking the simulation for every field. */
export function settingsForShow(state: State, address: NodeAddress, colorArray?: ArrayReference): Members {
  const figures = figuresAt(state, address);
  const array = arrayNamed([colorArray?.association, colorArray?.name], figures);
  return { ...(array && { colorBy: referenceTo(array, figures) }), ...state.looks.get(keyOf(address)) };
}

/** What a RenderView in this pipeline could draw of what is on screen. */
export function drawnIn(state: State, pipeline: number | undefined): NodeAddress[] {
  return shownNodes(state).filter((address) => {
    const extract = state.extracts.get(keyOf(address));
    const isWithinReach = address.pipeline === undefined || address.pipeline === pipeline;
    const [form] = formsOf({ id: "", extract, settings: NO_SETTINGS });
    return isWithinReach && extract?.content && form === "3D";
  });
}

/** A new node reads the selected one. A writer has no output, so its input stands for it. */
export function sourceForNew(state: State): NodeAddress | undefined {
  const { selected, status } = state;
  const fallback = status?.inputs.length ? { node: status.inputs[0] } : undefined;
  if (selected?.node === undefined) return fallback;
  const address = addressOf(state, selected.pipeline, selected.node);
  if (selected.pipeline === undefined) return address;
  if (address.pipeline === undefined || !pipelineOf(state, selected.pipeline)?.definition) return fallback;
  return entryAt(state, address)?.role === "writer" ? inputOf(state, address) : address;
}

export function showsOf(state: State, view: NodeAddress): NodeAddress[] {
  return sourcesOf(nodeAt(state, view) ?? {}).map((source) => addressOf(state, view.pipeline, source));
}
