// Integrates a streamline by arc length, one sample of the field at a time. A particle is plain data that can stop at
// any stage of a step, so another rank can go on with it, and the line does not depend on how the data is divided.
import type { Traveller } from "../../../kernels/tracing/relay.ts";
import { type Method, SLOPE, weighSlopes } from "../../../kernels/tracing/runge-kutta.ts";

/** Why a line ends, in VTK's numbers. */
export const OUT_OF_DOMAIN = 1;
const UNEXPECTED_VALUE = 3;
const OUT_OF_LENGTH = 4;
const OUT_OF_STEPS = 5;
const STAGNATION = 6;

/** Keeps the next step a little shorter than the error estimate allows. */
const SAFETY = 0.9;

export interface Rules {
  readonly method: Method;
  /** Step lengths are in diagonals of the current cell. */
  readonly inCells: boolean;
  readonly initialStepLength: number;
  readonly minimumStepLength: number;
  readonly maximumStepLength: number;
  readonly maximumError: number;
  readonly maximumSteps: number;
  readonly maximumStreamlineLength: number;
  readonly terminalSpeed: number;
}

export interface Particle extends Traveller {
  readonly line: number;
  /** 1 with the field, -1 against it. */
  readonly sign: number;
  /** The x, y, z and time at which it needs the field next. At stage 0, that is a point of the line. */
  readonly target: Float64Array;
  stage: number;
  /** The x, y, z and time at which this step began. */
  readonly start: Float64Array;
  readonly slopes: Float64Array;
  steps: number;
  length: number;
  /** The length of this step, its limits, and whether it stands whatever its error. */
  step: number;
  shortest: number;
  longest: number;
  isFinal: boolean;
  /** The length that the error of the last step suggests. */
  next: number;
}

export function release(line: number, sign: number, seed: ArrayLike<number>, { rows }: Method): Particle {
  const target = new Float64Array(SLOPE);
  target.set(seed);
  const [start, slopes] = [new Float64Array(SLOPE), new Float64Array(SLOPE * rows.length)];
  const control = { step: 0, shortest: 0, longest: 0, isFinal: false, next: 0 };
  return {
    line,
    sign,
    target,
    stage: 0,
    asked: [],
    nearby: -1,
    start,
    slopes,
    steps: 0,
    length: 0,
    ...control,
  };
}

const change = new Float64Array(SLOPE);

/** Chooses the length of the step from a point of the line, or returns why there is none. */
function beginStep(particle: Particle, cellLength: number, rules: Rules): number {
  const left = rules.maximumStreamlineLength - particle.length;
  if (left <= 1e-12 * particle.length) return OUT_OF_LENGTH;
  if (particle.steps >= rules.maximumSteps) return OUT_OF_STEPS;
  const unit = rules.inCells ? cellLength : 1;
  particle.longest = Math.min(rules.maximumStepLength * unit, left);
  particle.shortest = Math.min(rules.minimumStepLength * unit, left);
  particle.isFinal = !rules.method.errors || rules.maximumError === 0;
  particle.step =
    particle.isFinal || particle.steps === 0
      ? Math.min(rules.initialStepLength * unit, left)
      : Math.min(Math.max(particle.step, particle.shortest), particle.longest);
  particle.start.set(particle.target);
  return particle.step > 0 ? 0 : UNEXPECTED_VALUE;
}

/** Sets `next` to the length that the error of this step suggests. True if the step must be taken again with it. */
function judge(particle: Particle, { method, maximumError }: Rules): boolean {
  const { step, shortest, longest, isFinal } = particle;
  particle.next = step;
  if (isFinal || !method.errors) return false;
  weighSlopes(particle, method.errors, change);
  const excess = Math.sqrt(change[0] ** 2 + change[1] ** 2 + change[2] ** 2) / maximumError;
  const better = SAFETY * step * excess ** (excess > 1 ? -1 / 4 : -1 / 5);
  particle.isFinal = better > longest || better < shortest;
  particle.next = Math.min(Math.max(better, shortest), longest);
  // As in ParaView, a step that could have been the longest is taken again as that.
  return better > longest ? step !== longest : excess > 1 && step > shortest;
}

/**
 * Takes the velocity at the particle's target, and sets the next target. Returns why the line ends there, or 0.
 * `cellLength` is read only at stage 0.
 */
export function advance(
  particle: Particle,
  velocity: Float64Array,
  cellLength: number,
  rules: Rules,
): number {
  const { slopes, stage, sign, target, start } = particle;
  const { rows } = rules.method;
  const speed = Math.sqrt(velocity[0] * velocity[0] + velocity[1] * velocity[1] + velocity[2] * velocity[2]);
  if (!Number.isFinite(speed)) return UNEXPECTED_VALUE;
  if (speed <= rules.terminalSpeed) return STAGNATION;
  const reason = stage === 0 ? beginStep(particle, cellLength, rules) : 0;
  if (reason) return reason;
  for (let axis = 0; axis < 3; axis++) slopes[SLOPE * stage + axis] = (sign * velocity[axis]) / speed;
  slopes[SLOPE * stage + 3] = sign / speed;

  const isLast = stage + 1 === rows.length;
  const again = isLast && judge(particle, rules);
  if (again) particle.step = particle.next;
  const row = again ? 0 : stage;
  weighSlopes(particle, rows[row], change);
  for (let entry = 0; entry < SLOPE; entry++) target[entry] = start[entry] + change[entry];
  particle.stage = (row + 1) % rows.length;
  if (isLast && !again) {
    particle.length += particle.step;
    particle.steps++;
    particle.step = particle.next;
  }
  return 0;
}
