import type { Breakpoint, Status } from "../../../core/live/protocol.ts";
import { isSame } from "../../protocol/definition.ts";
import { rounded } from "../../wording/units.ts";
import { readNumber } from "../model/field-text.ts";

export function describeBreakpoint(breakpoint: Breakpoint): string {
  return "step" in breakpoint ? `step ${breakpoint.step}` : `time ${breakpoint.time}`;
}

/** The breakpoints with the one that was typed, or why that will not do. */
export function withBreakpoint(status: Status, kind: "step" | "time", typed: string): Breakpoint[] | string {
  const value = readNumber(typed);
  if (typeof value !== "number") return `Type the ${kind} to pause at, as a number.`;
  if (kind === "step" && !Number.isSafeInteger(value)) return "A step is a whole number.";
  if (value <= status[kind])
    return `The simulation has reached ${kind} ${rounded(status[kind])}. Give a later one.`;
  const added = kind === "step" ? { step: value } : { time: value };
  return [...status.breakpoints.filter((other) => !isSame(other, added)), added];
}
