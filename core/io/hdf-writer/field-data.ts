import { attributesOf, storedArrayFor } from "./arrays.ts";
import type { StoredArray } from "./contents.ts";
import type { ArrayOutline, Piece } from "./pieces.ts";
import type { StepStore } from "./step-store.ts";

/** Stores, of the field arrays that share a name, the first. Each step says how long they are, and may lack any. */
export function storeFieldData(store: StepStore, group: string, pieces: readonly Piece[]): void {
  const folder = `${group}/FieldData`;
  const names = new Set<string>();
  const present = new Map<StoredArray, [Piece, ArrayOutline]>();
  for (const piece of pieces) {
    for (const outline of piece.arrays.FIELD) {
      if (names.has(outline.name) || outline.tuples === 0) continue;
      names.add(outline.name);
      present.set(storedArrayFor(store, folder, outline), [piece, outline]);
    }
  }
  for (const array of store.contents.arrays[folder] ?? []) {
    const { name, link, type } = array;
    const path = `${folder}/${link}`;
    // VTK reads text of one component only, so the components of text become tuples.
    const components = type === "String" ? 1 : array.components;
    const row = components > 1 ? [components] : [];
    const dataset =
      store.find(path) ?? store.create(path, { type, row }, attributesOf({ ...array, roles: [] }));
    let [offset, size] = [0, [0, 0]];
    const found = present.get(array);
    if (found) {
      const [piece, { tuples, digest }] = found;
      size = [components, (tuples * array.components) / components];
      const copy = (): number[] => {
        const start = dataset.reserve(size[1]);
        store.copy(dataset, [piece, 0, tuples], ["FIELD", name]);
        return [start];
      };
      // Any text takes 4 kB, so text that stays is stored once.
      [offset] = digest ? store.once(path, digest, copy) : copy();
    }
    store.addRow(`${group}/Steps/FieldDataOffsets/${link}`, offset);
    store.addRow(`${group}/Steps/FieldDataSizes/${link}`, size);
  }
}
