import { NEW_RUN, type State } from "./state.ts";

/** Holds the state, and tells of each change. */
export class Store {
  state: State = { ...NEW_RUN, link: "connecting", leftBehind: [] };
  private readonly listeners = new Set<() => void>();

  update(changes: Partial<State>): void {
    this.state = { ...this.state, ...changes };
    for (const listener of [...this.listeners]) listener();
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  until(holds: (state: State) => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => {
        if (!holds(this.state)) return;
        stop();
        resolve();
      };
      const stop = this.subscribe(check);
      check();
    });
  }
}
