// Runs the converter in the user's Python.
import { join } from "node:path";
import { quote } from "../diagnostics/problem.ts";
import { builtIn } from "../platform/built-in.ts";
import type { Answer, Request } from "./conversion.ts";

const MAX_SECONDS = 60;
const MAX_BYTES = 64e6;

function failure(reason: string, remedy: string): Answer {
  return { failure: { reason, remedy } };
}

/**
 * `converter` is its folder, and `why` says why the script must be converted.
 * What the script prints goes to `print`.
 */
export function runConverter(
  converter: string,
  request: Request,
  why: string,
  print?: (text: string) => void,
): Answer {
  const main = join(converter, "convert.py");
  if (!builtIn("fs").existsSync(main)) {
    return failure(
      `${why}, and the converter is not beside the runtime.`,
      `Copy the build's whole folder, with ${quote(main)}.`,
    );
  }
  const python = process.env.CATALYZE_PYTHON || "python3";
  const { error, output, status, signal } = builtIn("child_process").spawnSync(python, ["-B", main], {
    input: JSON.stringify(request),
    stdio: ["pipe", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    env: { ...process.env, PYTHONIOENCODING: "utf-8" },
    timeout: MAX_SECONDS * 1000,
    killSignal: "SIGKILL",
    maxBuffer: MAX_BYTES,
  });
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  if (!output) {
    return failure(
      `${why}, and ${quote(python)} cannot be started to convert it (${code}).`,
      "Set CATALYZE_PYTHON to a Python 3, or build the runtime again with -p and this script.",
    );
  }
  const [, printed, complaints, answer] = output;
  print?.(`${printed}${complaints}`);
  if (status === 0 && answer) return JSON.parse(answer);
  if (code === "ETIMEDOUT" || code === "ENOBUFS") {
    const excess =
      code === "ENOBUFS" ? `printed more than ${MAX_BYTES / 1e6} MB` : `ran for more than ${MAX_SECONDS} s`;
    return failure(`This script ${excess}.`, "Have it build its pipeline, and end.");
  }
  return failure(
    `Python ended with ${signal ?? `status ${status}`} while it converted this script.`,
    complaints?.trim().split("\n").slice(-8).join("\n") || "Have the script build its pipeline, and end.",
  );
}
