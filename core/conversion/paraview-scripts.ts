import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { ParaViewScriptsFeature } from "../coprocessing/paraview-types.ts";
import { CatalyzeError, quote } from "../diagnostics/problem.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { together } from "../parallel/together.ts";
import { notInRuntime } from "../pipeline/feature.ts";
import type { LoadOptions } from "../pipeline/load.ts";
import { type Parameters, settleParameters } from "../pipeline/parameters.ts";
import { readTextFile } from "../text/json-file.ts";
import { findCarried } from "./carried.ts";
import type { Conversion, Request } from "./conversion.ts";
import { errorOf, nodesIn, placesOf } from "./document.ts";
import { runConverter } from "./python.ts";

interface Settings {
  readonly args: readonly string[];
  /** Takes the place of the script's own folder. */
  readonly outputDirectory?: string;
}

export function settingsOf(parameters: Parameters = {}): Settings {
  const { args, outputDirectory } = settleParameters({ args: [], outputDirectory: undefined }, parameters);
  const words = Array.isArray(args) ? args : (String(args).match(/\S+/g) ?? []);
  if ([args, ...words].some((word) => typeof word === "object" && word !== words)) {
    throw new CatalyzeError(`The parameter "args" cannot be ${quote(args)}.`, {
      remedy: 'Give a list of words, such as ["--level", "0.5"].',
    });
  }
  return { args: words.map(String), outputDirectory: outputDirectory?.toString() };
}

export function requestOf(file: string, { parameters, inputs, algorithms }: LoadOptions, ranks = 1): Request {
  return {
    file: resolve(file),
    text: readTextFile(file),
    args: settingsOf(parameters).args,
    ranks,
    inputs: inputs ?? null,
    algorithms: Object.fromEntries(algorithms),
  };
}

/** Takes a script's conversion from the converter's folder, or else makes it. `file` is the script as the user named it. */
export function convert(
  converter: string,
  file: string,
  request: Request,
  print?: (text: string) => void,
): Conversion {
  const carried = findCarried(converter, request);
  const answer = typeof carried === "string" ? runConverter(converter, request, carried, print) : carried;
  if (!("failure" in answer)) return answer;
  const error = errorOf(answer.failure, file);
  const { missingName, place } = error.details;
  if (missingName === undefined) throw error;
  throw notInRuntime(missingName, "", {
    place,
    remedy: didYouMean(missingName, Object.keys(request.algorithms)),
  });
}

/** Takes ParaView's Catalyst scripts as pipelines. Python converts them on the first rank, unless the build carries them. */
export const ParaViewScripts: ParaViewScriptsFeature = {
  feature: "ParaViewScripts",
  read(file, options, { communicator, warn }) {
    const { outputDirectory } = settingsOf(options.parameters);
    const converter = fileURLToPath(new URL("converter", import.meta.url));
    const conversion: Conversion = together(communicator, (ranks) => {
      const own = ranks.rank === 0 ? convert(converter, file, requestOf(file, options, ranks.size)) : null;
      return JSON.parse(Buffer.from(ranks.broadcast(Buffer.from(JSON.stringify(own)), 0)).toString());
    });
    for (const warning of conversion.warnings) warn(errorOf(warning, file));
    return {
      // The parameters have done their work. They are declared so that the loader lets them pass.
      value: {
        parameters: options.parameters,
        nodes: nodesIn(outputDirectory ?? conversion.folder, conversion),
      },
      placeOf: placesOf(conversion, file),
    };
  },
};
