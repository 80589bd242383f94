// Checks what comes from a viewer, before anything acts on it.
import { inContext, quote, refuse } from "../diagnostics/problem.ts";
import type { PipelineDefinition } from "../pipeline/load.ts";
import { isRecord, parseJson } from "../text/json.ts";
import { MAX_BREAKPOINTS, MAX_COMMAND_BYTES, MAX_WATCHES } from "./limits.ts";
import type { Breakpoint, Command, Problem, Watch } from "./protocol.ts";

function malformed(what: string, value: unknown): never {
  refuse(`${quote(value)} is not ${what}`, "Use a page of the same version of catalyze");
}

function whole(value: unknown, what: string): number {
  return Number.isSafeInteger(value) ? (value as number) : malformed(what, value);
}

const pipelineOf = ({ pipeline }: Record<string, unknown>): number | undefined =>
  pipeline === undefined ? undefined : whole(pipeline, "the number of a pipeline");

function listOf<T>(
  value: unknown,
  most: number,
  noun: string,
  read: (item: Record<string, unknown>) => T,
): T[] {
  if (!Array.isArray(value) || !value.every(isRecord)) malformed(`a list of ${noun}`, value);
  if (value.length > most) refuse(`There are more than ${most} ${noun}`, "Remove some");
  return value.map(read);
}

function watchOf(item: Record<string, unknown>): Watch {
  const { node, content } = item;
  if (typeof node !== "string" || typeof content !== "boolean") malformed("a watch", item);
  return { pipeline: pipelineOf(item), node, content };
}

function breakpointOf(item: Record<string, unknown>): Breakpoint {
  if ("step" in item) return { step: whole(item.step, "a step") };
  return Number.isFinite(item.time) ? { time: item.time as number } : malformed("a breakpoint", item);
}

/** The command with its known members alone. An edit's definition is checked when it is applied. */
export function checkCommand(value: unknown): Command {
  if (!isRecord(value)) malformed("a command", value);
  const { type } = value;
  switch (type) {
    case "edit": {
      const definition = value.definition as PipelineDefinition;
      return { type, ticket: whole(value.ticket, "a ticket"), pipeline: pipelineOf(value), definition };
    }
    case "steer":
      return typeof value.name === "string"
        ? { type, ticket: whole(value.ticket, "a ticket"), name: value.name, value: value.value }
        : malformed("the name of a value", value.name);
    case "remove":
      return { type, pipeline: whole(value.pipeline, "the number of a pipeline") };
    case "describe":
      return Array.isArray(value.names)
        ? { type, names: value.names.filter((name) => typeof name === "string") }
        : malformed("a list of names", value.names);
    case "watch":
      return { type, watches: listOf(value.watches, MAX_WATCHES, "watches", watchOf) };
    case "breakpoints":
      return { type, breakpoints: listOf(value.breakpoints, MAX_BREAKPOINTS, "breakpoints", breakpointOf) };
    case "pause":
    case "advance":
    case "resume":
      return { type };
    default:
      return malformed("a command", type);
  }
}

/** Refuses a text that is too long, nested too deep, or no command. */
export function parseCommand(text: string): Command {
  if (Buffer.byteLength(text) > MAX_COMMAND_BYTES)
    refuse(`This message has more than ${MAX_COMMAND_BYTES} bytes`, "Split the pipeline");
  return checkCommand(parseJson(text, "message").value);
}

/** Any error, as a viewer is told of it. */
export function problemOf(error: unknown): Problem {
  const { reason, details } = inContext(error, "");
  return { reason, remedy: details.remedy, path: details.path };
}
