// One domain of a mesh: a dataset for each of its topologies.
import { withArrays, withCellData } from "../../../data/attributes.ts";
import { cellCount, cellDimensions, perAxis } from "../../../data/counts.ts";
import { type Dataset, isStructured } from "../../../data/dataset.ts";
import { REFINED_CELL } from "../../../data/ghosts.ts";
import { readFieldData, type Wants, withField, withGhosts } from "./fields.ts";
import { readMaterials } from "./materials.ts";
import type { ConduitNode } from "./node.ts";
import { readTopology } from "./topologies.ts";

/** By the names of their topologies. */
export type Datasets = ReadonlyMap<string, Dataset>;

const PARTS = ["coordsets", "topologies", "fields"];

/** A mesh is one domain, or holds any number of them. */
export function domainsOf(mesh: ConduitNode): ConduitNode[] {
  const { children } = mesh;
  if (children.length === 0 && (mesh.isText || mesh.tuples > 0))
    mesh.refuse("is not a mesh", 'Give it "coordsets" and "topologies"');
  if (PARTS.some((part) => mesh.child(part))) return [mesh];
  return children.filter(
    (child) => child.name !== "state" && (child.children.length > 0 || child.tuples > 0),
  );
}

export function readGrids(domain: ConduitNode): Datasets {
  const coordsets = domain.get("coordsets");
  const { children } = domain.get("topologies");
  return new Map(children.map((topology) => [topology.name, readTopology(topology, coordsets)]));
}

/** Changes with the kind or the size of any of a domain's grids, and with a sample of the values in their arrays. */
export function gridSignature(domain: ConduitNode): string {
  const parts = [domain.get("coordsets"), domain.get("topologies")];
  return domain.path + parts.map(({ signature, sample }) => signature + sample);
}

/** Marks the cells that finer domains cover, which sums would otherwise count twice. */
function withNestset(data: Dataset, nestset: ConduitNode): Dataset {
  const windows = nestset.child("windows")?.children ?? [];
  const covered = windows.filter(
    (window) => window.get("domain_type").choice(["parent", "child"]) === "child",
  );
  if (covered.length === 0) return data;
  if (!isStructured(data)) nestset.refuse("belongs to a topology that is not structured", "Leave it out");
  const cells = cellDimensions(data.extent);
  const surplus = Number(nestset.child("association")?.text() === "vertex");
  const marks = new Uint8Array(cellCount(data));
  for (const window of covered) {
    const low = perAxis((axis) => window.child("origin")?.child("ijk"[axis])?.integer(0, cells[axis]) ?? 0);
    const high = perAxis((axis) => {
      const size = window.get("dims").child("ijk"[axis]);
      return size ? low[axis] + size.integer(0, cells[axis] - low[axis] + surplus) - surplus : cells[axis];
    });
    for (let k = low[2]; k < high[2]; k++) {
      for (let j = low[1]; j < high[1]; j++) {
        const row = cells[0] * (j + cells[1] * k);
        marks.fill(REFINED_CELL, row + low[0], row + high[0]);
      }
    }
  }
  return withGhosts(data, "CELLS", marks);
}

/** The domain's grids with the fields of this step. A hierarchy that is built as AMR needs no nestsets. */
export function withFields(
  grids: Datasets,
  domain: ConduitNode,
  wants: Wants,
  readsNestsets: boolean,
): Datasets {
  const fieldData = readFieldData(domain);
  const datasets = new Map(
    Array.from(grids, ([name, grid]) => [name, withArrays(grid, "FIELD", ...fieldData)]),
  );
  function addEach(part: string, add: (data: Dataset, node: ConduitNode) => Dataset): void {
    for (const node of domain.child(part)?.children ?? []) {
      // A field that has values only for each material names no topology.
      if (part === "fields" && node.child("matset") && !node.child("topology")) continue;
      const { name } = node.get("topology").lookUpIn(domain.get("topologies"));
      datasets.set(name, add(datasets.get(name) as Dataset, node));
    }
  }
  addEach("matsets", (data, matset) => withCellData(data, ...readMaterials(matset, cellCount(data), wants)));
  addEach("fields", (data, field) => withField(data, field, domain, wants));
  if (readsNestsets) addEach("nestsets", withNestset);
  return datasets;
}
