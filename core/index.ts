export { serveSimulation } from "./adaptors/native/runtime/serve.ts";
export * from "./algorithms.ts";
export type { BackgroundOptions } from "./coprocessing/background-types.ts";
export type { CheckpointOptions } from "./coprocessing/checkpoint-types.ts";
export { DataDescription, type InputDescription } from "./coprocessing/description.ts";
export type { LiveOptions } from "./coprocessing/live-types.ts";
export type { PipelineSource } from "./coprocessing/open.ts";
export type {
  GridBuilder,
  PipelineHandle,
  PipelineOptions,
  ProcessorOptions,
  StepInfo,
} from "./coprocessing/processor.ts";
export type { Script, ScriptContext } from "./coprocessing/script-types.ts";
export type { ResultArray, Steerable, Steered, SteeredValue } from "./coprocessing/steering-types.ts";
export type { DataArray } from "./data/array.ts";
export { multiBlock, multiPiece } from "./data/blocks.ts";
export type {
  Amr,
  CurvilinearGrid,
  DataObject,
  Dataset,
  Image,
  MultiBlock,
  PolyData,
  RectilinearGrid,
  Table,
  UnstructuredGrid,
} from "./data/dataset.ts";
export { curvilinearGrid, image, rectilinearGrid, table } from "./data/grids.ts";
export { polyData, unstructuredGrid } from "./data/meshes.ts";
export { CatalyzeError } from "./diagnostics/problem.ts";
export type { Communicator } from "./parallel/communicator.ts";
export type { PipelineNode } from "./pipeline/declaration.ts";
export type { PipelineDefinition } from "./pipeline/load.ts";
export { Processor } from "./processor.ts";
