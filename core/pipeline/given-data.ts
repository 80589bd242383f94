import type { DataObject } from "../data/dataset.ts";
import { checkedGrid } from "../data/receive.ts";
import type { Declaration, PipelineNode } from "./declaration.ts";
import { executeNode } from "./execute.ts";

/** A source whose output is this rank's part of some data that code has made. Its arrays may change between steps. */
export function nodeOfData(data: DataObject): PipelineNode {
  // It is no algorithm that one could name, and no writer, so it needs neither of the two that it lacks.
  const declaration: Omit<Declaration, "create" | "schedule"> = {
    name: "The given data",
    role: "source",
    memory: "negligible",
    scope: "whole",
    timeDependent: true,
    ports: {},
    properties: {},
    execute: () => checkedGrid(data),
    run: executeNode,
  };
  return { declaration: declaration as Declaration, id: declaration.name, inputs: {}, properties: {} };
}
