const BAR_WIDTH = 24;
const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = "\r\x1b[K";

export type Terminal = Pick<NodeJS.WriteStream, "isTTY" | "columns"> & { write(text: string): unknown };

function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** One line that is drawn over and over. A log file gets nothing, and neither does a replay of one step. */
export class ProgressBar {
  readonly #total: number;
  readonly #terminal: Terminal;
  readonly #start = performance.now();
  #drawnAt?: number;

  constructor(total: number, terminal: Terminal = process.stderr) {
    this.#total = total;
    this.#terminal = terminal;
  }

  show(done: number, label: string): void {
    const now = performance.now();
    const fresh = this.#drawnAt !== undefined && now - this.#drawnAt < REDRAW_MILLISECONDS;
    if (!this.#terminal.isTTY || this.#total < 2 || fresh) return;
    this.#drawnAt = now;
    const bar = "█".repeat(Math.round((BAR_WIDTH * done) / this.#total)).padEnd(BAR_WIDTH, "░");
    const secondsLeft = ((now - this.#start) / 1000) * (this.#total / done - 1);
    const left = done > 0 ? `  ${formatDuration(secondsLeft)} left` : "";
    const line = `${bar}  ${done}/${this.#total}  ${label}${left}`;
    this.#terminal.write(CLEAR_LINE + line.slice(0, (this.#terminal.columns || 80) - 1));
  }

  /** Makes room for a message. */
  clear(): void {
    if (this.#drawnAt !== undefined) this.#terminal.write(CLEAR_LINE);
    this.#drawnAt = undefined;
  }
}
