/** The milliseconds that each node took in each step: 0 in a step where it did not run. */
export class Timings {
  readonly #nodes = new Map<string, number[]>();
  readonly #steps: number;

  constructor(steps: number) {
    this.#steps = steps;
  }

  /** `index` counts the steps of the replay from 0. */
  add(id: string, index: number, milliseconds: number): void {
    const times = this.#nodes.get(id) ?? new Array<number>(this.#steps).fill(0);
    times[index] += milliseconds;
    this.#nodes.set(id, times);
  }

  toJSON(): { nodes: Record<string, number[]> } {
    return { nodes: Object.fromEntries(this.#nodes) };
  }
}
