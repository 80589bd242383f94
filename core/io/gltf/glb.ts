// The binary container of glTF 2.0: a chunk of JSON, and a chunk with the arrays that it refers to.
import { bytesOf } from "../../data/memory.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import type { Output } from "../output-file.ts";

// glTF takes these numbers from OpenGL.
const FLOAT = 5126;
const UNSIGNED_INT = 5125;
const ARRAY_BUFFER = 34962;
const ELEMENT_ARRAY_BUFFER = 34963;

const SHAPES = ["SCALAR", "VEC2", "VEC3", "VEC4"];
const MAX_BYTES = 2 ** 32 - 1;

export class Glb {
  readonly #arrays: Uint8Array[] = [];
  readonly #accessors: object[] = [];
  readonly #bufferViews: object[] = [];
  #byteLength = 0;

  /** Adds a vertex attribute or a list of indices, and returns its accessor. The values are not copied. */
  add(values: Float32Array | Int32Array, components: number, description: object = {}): number {
    const isFloat = values instanceof Float32Array;
    const { byteLength } = values;
    const target = isFloat ? ARRAY_BUFFER : ELEMENT_ARRAY_BUFFER;
    const bufferView = this.#bufferViews.length;
    this.#bufferViews.push({ buffer: 0, byteOffset: this.#byteLength, byteLength, target });
    this.#accessors.push({
      bufferView,
      componentType: isFloat ? FLOAT : UNSIGNED_INT,
      count: values.length / components,
      type: SHAPES[components - 1],
      ...description,
    });
    this.#arrays.push(bytesOf(values));
    this.#byteLength += byteLength;
    return bufferView;
  }

  /** `content` is the JSON without its arrays. glTF allows no empty list, so a file without arrays names none. */
  write(output: Output, content: object): void {
    const byteLength = this.#byteLength;
    const arrays = { accessors: this.#accessors, bufferViews: this.#bufferViews, buffers: [{ byteLength }] };
    const json = JSON.stringify({ ...content, ...(byteLength > 0 && arrays) });
    const jsonLength = 4 * Math.ceil(Buffer.byteLength(json) / 4);
    const total = 20 + jsonLength + (byteLength > 0 ? 8 + byteLength : 0);
    if (total > MAX_BYTES) {
      throw new CatalyzeError(
        `This surface takes ${total} bytes, more than the 4 GiB that a .glb can hold.`,
        {
          remedy: "Decimate it, or drop arrays with PassArrays.",
        },
      );
    }
    const words = (...numbers: number[]): Uint8Array => bytesOf(Uint32Array.from(numbers));
    const padding = " ".repeat(jsonLength - Buffer.byteLength(json));
    const chunks = ["glTF", words(2, total, jsonLength), `JSON${json}${padding}`];
    if (byteLength > 0) chunks.push(words(byteLength), "BIN\0", ...this.#arrays);
    for (const chunk of chunks) output.write(chunk);
  }
}
