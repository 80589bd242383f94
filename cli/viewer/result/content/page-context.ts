import { heap } from "../../../../core/data/memory.ts";
import { singleProcess } from "../../../../core/parallel/communicator.ts";
import type { Context } from "../../../../core/pipeline/context.ts";

/** Lets the code of a Show or a chart run in the page, as one node on one rank. It keeps that node's state. */
export function pageContext(): Context {
  let state: unknown;
  return {
    ...heap,
    step: 0,
    time: 0,
    rank: 0,
    size: 1,
    communicator: singleProcess,
    outputDirectory: "",
    run: { communicator: singleProcess, shared: new Map(), warn: console.warn },
    derive: (_data, _key, build) => build(heap),
    warn: (reason) => console.warn(reason),
    feature(name) {
      throw new Error(`The page has no ${name}.`);
    },
    state<T>(create: () => T): T {
      state ??= create();
      return state as T;
    },
  };
}
