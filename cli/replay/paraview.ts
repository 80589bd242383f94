// ParaView's scripts, as the commands read them: with the converter that came with catalyze, and every algorithm.
import { type Carried, carriedOf } from "../../core/conversion/carried.ts";
import { errorOf, nodesIn, placesOf } from "../../core/conversion/document.ts";
import { convert, requestOf, settingsOf } from "../../core/conversion/paraview-scripts.ts";
import type { CatalyzeError } from "../../core/diagnostics/problem.ts";
import type { LoadOptions, PipelineDefinition } from "../../core/pipeline/load.ts";
import type { JsonDocument } from "../../core/text/json.ts";
import { installed } from "../host/installed.ts";

export const CONVERTER = installed("dist/converter");

export interface Converted extends JsonDocument {
  readonly value: PipelineDefinition;
  readonly warnings: readonly CatalyzeError[];
  readonly carried: Carried;
}

/** What the script prints goes to `print`. */
export function convertScript(file: string, options: LoadOptions, print?: (text: string) => void): Converted {
  const request = requestOf(file, options);
  const conversion = convert(CONVERTER, file, request, print);
  const { outputDirectory = conversion.folder } = settingsOf(options.parameters);
  return {
    value: { nodes: nodesIn(outputDirectory, conversion) },
    placeOf: placesOf(conversion, file),
    warnings: conversion.warnings.map((warning) => errorOf(warning, file)),
    carried: carriedOf(request, conversion),
  };
}
