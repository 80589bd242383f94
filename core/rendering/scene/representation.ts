// What a Show gives a view: this rank's part of the data, ready to draw from any side.
import type { Floats } from "../../data/array.ts";
import type { Bounds, MultiBlock, Vector3 } from "../../data/dataset.ts";
import type { Lattice } from "../../data/points.ts";
import type { ArrayReference } from "../../data/select.ts";
import type { Spread } from "../color/scale.ts";
import type { Style } from "./style.ts";

/** Triangles, segments or single points. */
export interface Primitives {
  /** The points of each. */
  readonly connectivity: Int32Array;
  /** The cell that each came from. */
  readonly sources: Int32Array;
}

/** The numbers that give the colours. */
export interface Field {
  readonly values: Floats;
  readonly onCells: boolean;
}

export interface Mesh {
  readonly xyz: Floats;
  readonly normals?: Floats;
  readonly field?: Field;
  readonly triangles: Primitives;
  readonly lines: Primitives;
  readonly points: Primitives;
  /** Lines in the colour of edges. */
  readonly edges: Primitives;
}

/** One block of a volume. */
export interface Brick extends Lattice {
  readonly field: Field;
  readonly ghosts?: Uint8Array;
}

/** What is known of the array that gives the colours. */
export interface Coloring {
  readonly title: string;
  readonly reference?: ArrayReference;
  /** Of this step. */
  readonly current: Spread;
  /** Of the steps that `colorRangeMode` counts. */
  readonly spread: Spread;
}

/** All but `meshes` and the bricks is the same on every rank. */
export interface Representation extends MultiBlock {
  readonly style: Style;
  readonly bounds: Bounds;
  readonly coloring?: Coloring;
  readonly meshes: readonly Mesh[];
  /** The normal of a surface that lies in one plane. */
  readonly facing?: Vector3;
  /** `cellSize` is the side of a typical cell. */
  readonly volume?: { readonly bricks: readonly Brick[]; readonly cellSize: number };
  readonly text?: string;
}
