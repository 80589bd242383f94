// The thread in which the HDF5 library reads. It runs from its text, so it names nothing outside itself.
import type { MessagePort } from "node:worker_threads";
import type * as h5wasm from "h5wasm/node";
import type { Values } from "../../data/array.ts";

/** A first index and a count, for each dimension. */
export type Ranges = readonly (readonly [start: number, count: number])[];

/** With `ranges` it asks for a dataset's values, and otherwise for the `HdfObject` at `path`. */
export interface Question {
  readonly file: string;
  /** Changes when the file does. */
  readonly version: string;
  readonly path: string;
  readonly ranges?: Ranges;
}

export interface HdfObject {
  /** Those that are text or numbers. */
  readonly attributes: Readonly<Record<string, string | readonly number[] | undefined>>;
  /** Of a group, in their order. */
  readonly children?: readonly string[];
  /** Of a dataset. */
  readonly shape?: readonly number[];
  /** The path that a soft link stands for. */
  readonly target?: string;
  /** The files in which a virtual dataset's values lie. */
  readonly sources?: readonly string[];
}

export interface Reply {
  readonly answer?: HdfObject | Values;
  readonly error?: string;
  /** The library could not be started. */
  readonly atStart?: boolean;
}

export interface ThreadData {
  readonly port: MessagePort;
  /** Set to 1 once a reply is on the port. */
  readonly signal: Int32Array;
}

export function serveLibrary(loading: Promise<typeof h5wasm>, { port, signal }: ThreadData): void {
  const MOST_OPEN_FILES = 16;
  const files = new Map<string, [version: string, file: h5wasm.File]>();

  function open(library: typeof h5wasm, { file: name, version }: Question): h5wasm.File {
    const known = files.get(name);
    if (known?.[0] === version) return known[1];
    const [oldest] = files.keys();
    const stale = known ? name : files.size >= MOST_OPEN_FILES ? oldest : "";
    files.get(stale)?.[1].close();
    files.delete(stale);
    const file = new library.File(name, "r");
    files.set(name, [version, file]);
    return file;
  }

  function describe(library: typeof h5wasm, file: h5wasm.File, path: string): HdfObject | undefined {
    const found = file.get(path);
    if (found instanceof library.ExternalLink) throw new Error(`It needs the file ${found.filename}`);
    if (!(found instanceof library.Group || found instanceof library.Dataset)) return undefined;
    const attributes: Record<string, string | number[]> = {};
    for (const [name, attribute] of Object.entries(found.attrs)) {
      // Integers, floats and text.
      if (![0, 1, 3].includes(attribute.metadata.type)) continue;
      const values = [attribute.json_value].flat();
      attributes[name] = typeof values[0] === "string" ? values[0] : values.map(Number);
    }
    if (found instanceof library.Group)
      return {
        attributes,
        children: found.keys(),
        target: (path !== "/" && file.get_link(path)) || undefined,
      };
    const sources = found.metadata.virtual_sources?.map((source) => source.file_name);
    return { attributes, shape: found.shape ?? [0], sources };
  }

  function slice(dataset: h5wasm.Dataset, ranges: Ranges): Values {
    const { type, cset, vlen } = dataset.metadata;
    const values = dataset.slice(ranges.map(([start, count]) => [start, start + count]));
    // Integers, floats, text and enumerations.
    if (![0, 1, 3, 8].includes(type)) throw new Error(`${dataset.path} holds neither numbers nor text`);
    if (type !== 3 || cset === 1 || !vlen) return values as Values;
    // VTK declares its UTF-8 as ASCII, which comes as one character for each byte.
    return (values as string[]).map((text) => Buffer.from(text, "latin1").toString());
  }

  function send(reply: Reply): void {
    port.postMessage(reply, ArrayBuffer.isView(reply.answer) ? [reply.answer.buffer as ArrayBuffer] : []);
    Atomics.store(signal, 0, 1);
    Atomics.notify(signal, 0);
  }

  const started = loading.then(async (library) => {
    (await library.ready).activate_throwing_error_handler();
    return library;
  });
  // The first question gets the failure.
  started.catch(() => {});
  port.on("message", async (question: Question) => {
    const library = await started.catch((error) => send({ error: String(error), atStart: true }));
    if (!library) return;
    try {
      const { path, ranges } = question;
      const file = open(library, question);
      send({
        answer: ranges ? slice(file.get(path) as h5wasm.Dataset, ranges) : describe(library, file, path),
      });
    } catch (error) {
      send({ error: (error as Error).message ?? String(error) });
    }
  });
}
