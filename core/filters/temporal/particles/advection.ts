// Carries particles from one sample to the next, by the classical Runge-Kutta method, through a velocity that is linear
// in time between the two. Each sample has its own grid, which may be divided among the ranks in its own way.
import { dot } from "../../../kernels/math/frame.ts";
import { Relay, type Traveller } from "../../../kernels/tracing/relay.ts";
import { METHODS, SLOPE, weighSlopes } from "../../../kernels/tracing/runge-kutta.ts";
import type { VelocityField } from "../../../kernels/tracing/velocity.ts";
import type { Ranks } from "../../../parallel/statistics.ts";
import { CURL, POSITION, ROTATION, ROW, SPIN } from "./rows.ts";
import type { Settings } from "./settings.ts";

const { rows: STAGES } = METHODS["Runge-Kutta 4"];
/** Where the time since the earlier sample stands, after x, y and z. */
const ELAPSED = 3;
/** Between two samples. A step that leaves the data is tried again at half its length, since it may have cut a corner. */
const MOST_RETRIES = 8;
/**
 * The two slopes in the middle of a step differ by a quarter of the square of the angle through which the flow turns or
 * shears in it. Near the axis of a vortex that angle is large although the step is short, so it has a limit of its own.
 */
const MOST_BEND = 0.2 ** 2 / 4;
export const MOST_STEPS = 100_000;

interface Particle extends Traveller {
  readonly row: Float64Array;
  /** Where and when this step began. */
  readonly start: Float64Array;
  readonly slopes: Float64Array;
  step: number;
  stage: number;
  steps: number;
  retries: number;
  /** The speed at the start of this step, or `Infinity` once the step has been shortened for its bend. */
  speed: number;
  /** It was released on the later sample. */
  isNew: boolean;
  /** Whether the earlier sample has been asked about the target, and whether it gave `earlier`. */
  hasAsked: boolean;
  hasEarlier: boolean;
  readonly earlier: Float64Array;
  cellLength: number;
}

function blankParticle(): Particle {
  return {
    row: new Float64Array(ROW),
    target: new Float64Array(SLOPE),
    start: new Float64Array(SLOPE),
    slopes: new Float64Array(SLOPE * STAGES.length),
    earlier: new Float64Array(3),
    asked: [],
    nearby: -1,
    step: 0,
    stage: 0,
    steps: 0,
    retries: 0,
    speed: 0,
    isNew: false,
    hasAsked: false,
    hasEarlier: false,
    cellLength: 0,
  };
}

const change = new Float64Array(SLOPE);
const lengthOf = (vector: Float64Array): number => Math.sqrt(dot(vector, 0, vector, 0));

function bendOf({ slopes, speed }: Particle): number {
  let squares = 0;
  for (let axis = 0; axis < 3; axis++) squares += (slopes[2 * SLOPE + axis] - slopes[SLOPE + axis]) ** 2;
  return speed > 0 ? Math.sqrt(squares) / speed : 0;
}

/** Notes the size of the cell that a field has just found, if a step begins there. */
function measureCell(field: VelocityField, particle: Particle): void {
  if (particle.stage > 0) return;
  field.examine(particle.target, false);
  particle.cellLength = field.cellLength;
}

export class Advection {
  /** How many particles ended here because they ran out of steps. */
  exhausted = 0;
  #arrived = new Float64Array(64 * ROW);
  #length = 0;
  /** One object serves all particles that stay on this rank. */
  #spare = blankParticle();
  readonly #relay: Relay<Particle>;
  readonly #before: VelocityField;
  readonly #now: VelocityField;
  readonly #duration: number;
  readonly #settings: Settings;

  constructor(before: VelocityField, now: VelocityField, duration: number, settings: Settings, ranks: Ranks) {
    this.#relay = new Relay(ranks);
    this.#before = before;
    this.#now = now;
    this.#duration = duration;
    this.#settings = settings;
  }

  /** Sets off with a particle of the earlier sample, or finds the place of one that is released on the later. */
  add(row: Float64Array, isNew: boolean): void {
    const particle = this.#spare;
    particle.row.set(row);
    for (let axis = 0; axis < 3; axis++) particle.target[axis] = row[POSITION + axis];
    particle.target[ELAPSED] = isNew ? this.#duration : 0;
    particle.isNew = isNew;
    particle.stage = 0;
    particle.steps = 0;
    particle.retries = 0;
    if (this.#follow(particle)) this.#spare = blankParticle();
  }

  /** The rows of the particles that are in this rank's cells at the later sample. Collective. */
  finish(): Float64Array {
    this.#relay.finish((particle) => this.#follow(particle));
    return this.#arrived.slice(0, this.#length);
  }

  /** Goes on until the particle arrives or ends. True if it has gone to another rank before that. */
  #follow(particle: Particle): boolean {
    const relay = this.#relay;
    for (;;) {
      const isArriving = particle.stage === 0 && particle.target[ELAPSED] === this.#duration;
      if (!particle.hasAsked && !isArriving) {
        particle.hasEarlier = relay.sample(this.#before, particle);
        if (!particle.hasEarlier && relay.handOn(this.#before, particle)) return true;
        if (particle.hasEarlier) particle.earlier.set(this.#before.velocity);
        if (particle.hasEarlier) measureCell(this.#before, particle);
        particle.hasAsked = true;
      }
      const hasLater = relay.sample(this.#now, particle);
      if (!hasLater && relay.handOn(this.#now, particle)) return true;
      particle.hasAsked = false;
      if (hasLater && isArriving) {
        this.#arrive(particle);
        return false;
      }
      if (hasLater && !particle.hasEarlier) measureCell(this.#now, particle);
      const isInside = hasLater || (particle.hasEarlier && !isArriving);
      if (!(isInside ? this.#advance(particle, hasLater) : this.#retry(particle))) return false;
    }
  }

  /** Takes the velocity at the target, and sets the next target. Where only one sample holds it, that one counts. */
  #advance(particle: Particle, hasLater: boolean): boolean {
    const { stage, slopes, target } = particle;
    const later = hasLater ? this.#now.velocity : particle.earlier;
    const earlier = particle.hasEarlier ? particle.earlier : later;
    const along = target[ELAPSED] / this.#duration;
    for (let axis = 0; axis < 3; axis++)
      slopes[SLOPE * stage + axis] = earlier[axis] + along * (later[axis] - earlier[axis]);
    slopes[SLOPE * stage + ELAPSED] = 1;
    const speed = Math.max(lengthOf(earlier), lengthOf(later));
    if (!Number.isFinite(speed) || (stage === 0 && !this.#beginStep(particle, speed))) return false;
    const parts = stage === 2 ? Math.ceil(Math.sqrt(bendOf(particle) / MOST_BEND)) : 1;
    if (parts > 1) {
      particle.step /= parts;
      particle.speed = Infinity;
    }
    this.#aim(particle, parts > 1 ? 0 : stage);
    return true;
  }

  /** Divides the time that is left evenly, so that rounding in a cell's size seldom changes the step. */
  #beginStep(particle: Particle, speed: number): boolean {
    if (++particle.steps > MOST_STEPS) {
      this.exhausted++;
      return false;
    }
    const left = this.#duration - particle.target[ELAPSED];
    const steps = (left * speed) / (this.#settings.maximumStepLength * particle.cellLength);
    particle.step = left / (Math.ceil(steps * (1 - 1e-9)) || 1);
    particle.speed = speed;
    particle.start.set(particle.target);
    return true;
  }

  #aim(particle: Particle, stage: number): void {
    const { target, start, step } = particle;
    weighSlopes(particle, STAGES[stage], change);
    for (let entry = 0; entry < SLOPE; entry++) target[entry] = start[entry] + change[entry];
    particle.stage = (stage + 1) % STAGES.length;
    const isLastStep = step === this.#duration - start[ELAPSED];
    if (particle.stage === 0 && isLastStep) target[ELAPSED] = this.#duration;
  }

  #retry(particle: Particle): boolean {
    if (particle.steps === 0 || ++particle.retries > MOST_RETRIES) return false;
    particle.step /= 2;
    this.#aim(particle, 0);
    return true;
  }

  #arrive({ row, target, isNew }: Particle): void {
    const { computeVorticity, terminalSpeed = -1 } = this.#settings;
    const { velocity, vorticity } = this.#now;
    const speed = lengthOf(velocity);
    if (!Number.isFinite(speed) || (speed <= terminalSpeed && !isNew)) return;
    for (let axis = 0; axis < 3; axis++) row[POSITION + axis] = target[axis];
    if (computeVorticity) {
      this.#now.examine(target, true);
      const spin = speed > 0 ? dot(vorticity, 0, velocity, 0) / speed : 0;
      row.set(vorticity, CURL);
      if (!isNew) row[ROTATION] += (this.#duration * (row[SPIN] + spin)) / 2;
      row[SPIN] = spin;
    }
    if (this.#length === this.#arrived.length) {
      const larger = new Float64Array(2 * this.#length);
      larger.set(this.#arrived);
      this.#arrived = larger;
    }
    this.#arrived.set(row, this.#length);
    this.#length += ROW;
  }
}
