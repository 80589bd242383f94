// Reads what pages and simulations send. Neither is trusted to be well formed.
import { CatalyzeError } from "../../../core/diagnostics/problem.ts";
import { checkCommand } from "../../../core/live/commands.ts";
import type { Report } from "../../../core/live/protocol.ts";
import { unpack } from "../../../core/parallel/pack.ts";
import { parseJson } from "../../../core/text/json.ts";
import type { PageMessage, Question } from "../../protocol/messages.ts";
import { LIMITS } from "./limits.ts";
import { either, finite, flag, list, oneOf, optional, record, tagged, text, whole } from "./shape.ts";

/** What a definition holds is checked where it is loaded, as a pipeline file is. */
const proposal = { ticket: whole, definition: record({ nodes: record() }) };

const isQuestion = tagged({
  advise: { ...proposal, pipeline: optional(whole) },
  export: { ...proposal, pipeline: whole },
  save: { ...proposal, pipeline: whole },
  saved: { ticket: whole, pipeline: whole },
});

const problem = optional(
  record({ reason: text, remedy: optional(text), path: optional(list(either(text, whole))) }),
);
const node = record({ id: text, type: text, inputs: list(text), milliseconds: optional(finite), problem });
const pipeline = record({
  id: whole,
  label: text,
  revision: whole,
  definition: optional(record()),
  nodes: list(node),
});
const steeredValue = either(finite, flag, list(finite));
const steered = record({
  name: text,
  value: steeredValue,
  default: steeredValue,
  min: optional(finite),
  max: optional(finite),
  description: optional(text),
});
const array = record({ name: text, association: text, ranges: list(either(oneOf(null), Array.isArray)) });
const figures = record({ kind: text, points: finite, cells: finite, rows: finite, arrays: list(array) });
const content = tagged({
  surfaces: { surfaces: list(record()) },
  table: { table: record() },
  picture: { mediaType: text, bytes: ArrayBuffer.isView },
});

const isReport = tagged({
  status: {
    step: whole,
    time: finite,
    paused: flag,
    breakpoints: list(either(record({ step: whole }), record({ time: finite }))),
    ranks: whole,
    inputs: list(text),
    available: list(text),
    described: optional(list(record({ name: text, role: text, ports: record(), properties: record() }))),
    pipelines: list(pipeline),
    steered: optional(list(steered)),
  },
  verdict: { ticket: whole, problem },
  extract: {
    pipeline: optional(whole),
    node: text,
    step: whole,
    time: finite,
    revision: whole,
    figures: optional(figures),
    content: optional(content),
    problem,
  },
  finished: {},
});

/** The parser of pipeline files reads it, so the same limit on nesting holds. */
export function readPageMessage(json: string): PageMessage {
  const { value } = parseJson(json, "message");
  if (isQuestion(value)) return value as Question;
  const command = checkCommand(value);
  if (command.type === "watch" && command.watches.some(({ node }) => node.length > LIMITS.idLength))
    throw new CatalyzeError(`The id of a watched node has more than ${LIMITS.idLength} characters.`);
  return command;
}

export function readReport(frame: Uint8Array): Report {
  const remedy = "Build its runtime with this version of catalyze.";
  let value: unknown;
  try {
    value = unpack(frame);
  } catch (cause) {
    throw new CatalyzeError("The simulation sent a message that cannot be read.", { remedy, cause });
  }
  if (isReport(value)) return value as Report;
  throw new CatalyzeError("The simulation sent a message that is not a report.", { remedy });
}
