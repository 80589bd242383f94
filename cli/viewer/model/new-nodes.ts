// Makes the nodes that the user adds: one algorithm, or a picture of what is on screen.
import type { Figures } from "../../../core/live/protocol.ts";
import type { CatalogEntry } from "../../inspect/catalog/catalog.ts";
import {
  entryOf,
  freshId,
  isSame,
  type Members,
  memberOf,
  type Nodes,
  withMembers,
} from "../../protocol/definition.ts";
import { firstFileName, firstValues } from "./first-values.ts";
import { cargoOf, connect } from "./wiring.ts";

/** Where nodes are added. */
export interface Site {
  readonly catalog: readonly CatalogEntry[];
  readonly nodes: Nodes;
  /** The names of the simulation's inputs. */
  readonly inputs: readonly string[];
}

export interface Addition {
  readonly nodes: Nodes;
  /** The one that was asked for. The others lead to it. */
  readonly id: string;
}

const MAKERS: Readonly<Record<string, string>> = { representation: "Show", view: "RenderView" };

/** The algorithms that must stand between a source and `entry`, such as a Show before a RenderView. */
export function stepsBefore(
  entry: CatalogEntry,
  source: CatalogEntry | undefined,
  catalog: readonly CatalogEntry[],
): CatalogEntry[] {
  const takes = Object.values(entry.ports)[0]?.takes;
  const maker = takes && takes !== cargoOf(source) ? entryOf(catalog, MAKERS[takes]) : undefined;
  return maker ? [...stepsBefore(maker, source, catalog), maker] : [];
}

/** What only passes its source on is named after that, as in "showContour" and "saveContour". */
function stemOf(entry: CatalogEntry, source: string): string {
  const savesData = entry.role === "writer" && !entry.ports.input?.takes;
  const verb = savesData ? "save" : entry.name === "Show" && "show";
  return verb ? verb + source.replace(/^./u, (first) => first.toUpperCase()) : entry.name;
}

function append(site: Site, added: Nodes, entry: CatalogEntry, sources: string[], values: Members): Addition {
  const present = { ...site.nodes, ...added };
  const id = freshId(stemOf(entry, sources[0]), [...Object.keys(present), ...site.inputs]);
  const wired = Object.keys(entry.ports).reduce(
    (node: Members, port) => connect(node, entry, port, sources),
    {
      type: entry.name,
    },
  );
  const taken = Object.values(present).map((node) => memberOf(node, "fileName"));
  const fileName = entry.properties.fileName && firstFileName(entry, sources[0], taken);
  return { id, nodes: { ...added, [id]: withMembers(wired, { ...values, fileName }) } };
}

export function newNode(site: Site, entry: CatalogEntry, source: string, figures?: Figures): Addition {
  const sourceEntry = entryOf(site.catalog, memberOf(site.nodes[source], "type"));
  return [...stepsBefore(entry, sourceEntry, site.catalog), entry].reduce(
    ({ nodes, id }: Addition, next) => append(site, nodes, next, [id], firstValues(next, figures)),
    { nodes: {}, id: source },
  );
}

export interface Drawn {
  readonly id: string;
  /** A Show's properties. Absent for a node that is a Show already. */
  readonly settings?: Members;
}

export const SCENE_TYPES = ["Show", "RenderView", "Screenshot"];

function withoutDefaults(values: Members, { properties }: CatalogEntry): Members {
  const differs = ([name, value]: [string, unknown]): boolean =>
    name in properties && !isSame(value, properties[name].default);
  return Object.fromEntries(Object.entries(values).filter(differs));
}

/** A Show for each thing that is drawn, a RenderView with the camera, and a Screenshot. */
export function newScene(site: Site, drawn: readonly Drawn[], camera: Members): Addition {
  const [show, view, screenshot] = SCENE_TYPES.flatMap((type) => entryOf(site.catalog, type) ?? []);
  let nodes: Nodes = {};
  const shows = drawn.map(({ id, settings }) => {
    if (!settings) return id;
    const addition = append(site, nodes, show, [id], withoutDefaults(settings, show));
    nodes = addition.nodes;
    return addition.id;
  });
  const scene = append(site, nodes, view, shows, withoutDefaults(camera, view));
  return append(site, scene.nodes, screenshot, [scene.id], {});
}

/** These would move the camera away from where it was put, or no longer hold. */
const CAMERA_ADJUSTMENTS = ["cameraDirection", "azimuth", "elevation", "zoom", "cameraParallelScale"];

export function withCamera(view: Members, camera: Members): Members {
  const cleared = Object.fromEntries(CAMERA_ADJUSTMENTS.map((name) => [name, undefined]));
  return withMembers(view, { ...cleared, ...camera });
}
