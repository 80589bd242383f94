// Joins the processor to the algorithms. No folder knows both, so all of them import one way.
// catalyze-lookup: an edition keeps only the algorithms that it selects.
import * as algorithms from "./algorithms.ts";
import { BaseProcessor, type ProcessorOptions } from "./coprocessing/processor.ts";
import { type Registry, registryOf } from "./coprocessing/registry.ts";
import { shortenUncaught } from "./coprocessing/uncaught.ts";

shortenUncaught();

/** Runs pipelines on a simulation's data. On several ranks, all of them make the same calls. */
export class Processor extends BaseProcessor {
  /** @internal Whatever the edition left in the index files. */
  static readonly registry: Registry = registryOf(Object.values(algorithms));

  constructor(options: ProcessorOptions = {}) {
    super(Processor.registry, options);
  }
}
