// Runs a pipeline for one step to measure it. Whatever it writes goes to a folder that is removed afterwards.

import { existsSync, mkdtempSync, readdirSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { removeSync } from "fs-extra/esm";
import type { DataObject } from "../../../core/data/dataset.ts";
import { relink } from "../../../core/live/relink.ts";
import { type PipelineNode, upstreamOf } from "../../../core/pipeline/declaration.ts";
import { defineWriter } from "../../../core/pipeline/define.ts";
import { mapMembers } from "../../../core/pipeline/members.ts";
import { SAMPLING } from "../../../core/temporal/accumulator.ts";
import type { Job } from "../../builder/editions/job.ts";
import type { RuntimeModule } from "../../replay/runtime.ts";
import { nodesInUse } from "../advice/advise.ts";
import { type Footprint, footprintOf } from "./footprint.ts";

/** The simulation's inputs at one moment. */
export interface Sample {
  readonly step: number;
  readonly time: number;
  readonly inputs: ReadonlyMap<string, DataObject>;
}

/** Each goes by a node's id. */
export interface Trial {
  readonly footprints: ReadonlyMap<string, Footprint>;
  readonly milliseconds: ReadonlyMap<string, number>;
  readonly bytesWritten: ReadonlyMap<string, number>;
}

/** An output that measures a node while the node's inputs are still at hand. It asks for no array of its own. */
function gauge(node: PipelineNode, footprints: Map<string, Footprint>): PipelineNode {
  const Gauge = defineWriter({
    name: "",
    ports: { input: { multiple: true } },
    properties: {},
    carries: () => [],
    execute([output, ...inputs]) {
      footprints.set(node.id, footprintOf(output, inputs));
    },
  });
  // Connected afterwards, since a view refuses readers that it does not know.
  return { ...Gauge(["input"]), inputs: { input: [node, ...upstreamOf(node)] } };
}

/** A writer that writes into `folder`. One without a `fileName` might write anywhere, so it is left out. */
function redirected(writer: PipelineNode, folder: string): PipelineNode[] {
  const { fileName } = writer.properties;
  if (typeof fileName !== "string") return [];
  return [
    {
      ...writer,
      properties: { ...writer.properties, keepWhen: false, fileName: `${folder}/${basename(fileName)}` },
    },
  ];
}

/** A node that accumulates cannot be forced, so it loses its schedule. */
function samplingAtOnce(node: PipelineNode): PipelineNode {
  if (!node.declaration.accumulates) return node;
  const always = mapMembers(SAMPLING, (property) => property.default);
  return { ...node, properties: { ...node.properties, ...always } };
}

function bytesIn(path: string): number {
  const entry = statSync(path);
  return entry.isDirectory()
    ? readdirSync(path).reduce((sum, name) => sum + bytesIn(join(path, name)), 0)
    : entry.size;
}

/** Every output runs, whatever its schedule and its condition say. */
export function runTrial(
  pipeline: readonly PipelineNode[],
  { step, time, inputs }: Sample,
  runtime: RuntimeModule,
  warn: Job["warn"],
): Trial {
  const nodes = relink(nodesInUse(pipeline), samplingAtOnce);
  const footprints = new Map<string, Footprint>();
  const milliseconds = new Map<string, number>();
  const outputDirectory = mkdtempSync(join(tmpdir(), "catalyze-"));
  try {
    const processor = new runtime.Processor({
      live: false,
      strict: true,
      inputs: [...inputs.keys()],
      outputDirectory,
      onWarning: warn,
      onTiming: (id, taken) => milliseconds.set(id, taken + (milliseconds.get(id) ?? 0)),
    });
    processor.addPipeline(
      nodes.flatMap((node, at) =>
        node.declaration.role === "writer" ? redirected(node, String(at)) : gauge(node, footprints),
      ),
    );
    const grids = Object.fromEntries(Array.from(inputs, ([name, data]) => [name, () => data]));
    processor.process({ step, time, forceOutput: true }, grids);
    processor.finalize();
    const written = nodes.flatMap(({ id }, at): [string, number][] => {
      const folder = join(outputDirectory, String(at));
      return existsSync(folder) ? [[id, bytesIn(folder)]] : [];
    });
    return { footprints, milliseconds, bytesWritten: new Map(written) };
  } finally {
    removeSync(outputDirectory);
  }
}
