import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { ParaViewScriptsFeature } from "../coprocessing/paraview-types.ts";
import { CatalyzeError, inContext, quote } from "../diagnostics/problem.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import type { Communicator } from "../parallel/communicator.ts";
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

/** Gives every rank what `work` gives on the first, or has them all throw its error. */
function fromFirstRank(communicator: Communicator, work: () => Conversion): Conversion {
  function attempt(): object {
    try {
      return { conversion: work() };
    } catch (error) {
      const { reason, details } = inContext(error, "");
      return { reason, details };
    }
  }
  const told = Buffer.from(communicator.rank === 0 ? JSON.stringify(attempt()) : "");
  const { conversion, reason, details } = JSON.parse(Buffer.from(communicator.broadcast(told, 0)).toString());
  if (conversion) return conversion;
  throw new CatalyzeError(reason, details);
}

/** Takes ParaView's Catalyst scripts as pipelines. Python converts them on the first rank, unless the build carries them. */
export const ParaViewScripts: ParaViewScriptsFeature = {
  feature: "ParaViewScripts",
  read(file, options, { communicator, warn }) {
    const { outputDirectory } = settingsOf(options.parameters);
    const converter = fileURLToPath(new URL("converter", import.meta.url));
    const conversion = fromFirstRank(communicator, () =>
      convert(converter, file, requestOf(file, options, communicator.size)),
    );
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
