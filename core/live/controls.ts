// Whether the simulation is to stop at a step.
import type { Moment } from "../pipeline/execute.ts";
import { ROUNDING } from "../pipeline/timetable.ts";
import type { Breakpoint, Command } from "./protocol.ts";

const earliest = (time: number): number => time - ROUNDING * Math.abs(time);

export class Controls {
  /** The simulation is held at a step. */
  isPaused = false;
  breakpoints: readonly Breakpoint[] = [];
  /** The earliest breakpoint of each kind. */
  firstStep = Infinity;
  firstTime = Infinity;
  #stopsNext = false;

  obey(command: Extract<Command, { type: "breakpoints" | "pause" | "advance" | "resume" }>): void {
    if (command.type === "breakpoints") this.#keep(command.breakpoints);
    else if (command.type === "pause") this.#stopsNext ||= !this.isPaused;
    else [this.isPaused, this.#stopsNext] = [false, command.type === "advance"];
  }

  /** Asked on every step, so it allocates nothing. */
  stopsAt({ step, time }: Moment): boolean {
    return this.#stopsNext || step >= this.firstStep || time >= this.firstTime;
  }

  /** Holds the simulation, and takes the breakpoints that were reached off the list. */
  stop({ step, time }: Moment): void {
    this.isPaused = true;
    this.#stopsNext = false;
    this.#keep(
      this.breakpoints.filter((point) => ("step" in point ? step < point.step : time < earliest(point.time))),
    );
  }

  #keep(breakpoints: readonly Breakpoint[]): void {
    this.breakpoints = breakpoints;
    this.firstStep = Math.min(...breakpoints.map((point) => ("step" in point ? point.step : Infinity)));
    this.firstTime = Math.min(
      ...breakpoints.map((point) => ("time" in point ? earliest(point.time) : Infinity)),
    );
  }
}
