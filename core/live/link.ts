import type { Command, Report } from "./protocol.ts";

/** What has happened at the other end since the last time of asking. */
export interface Mail {
  /** Checked, and in the order in which they were sent. */
  readonly commands: readonly Command[];
  /** The pages that are open now. */
  readonly pages: number;
  /** Pages have come or gone, so one of them may know nothing yet. */
  readonly pagesChanged: boolean;
}

/** The first rank's way to the viewers. Only `wait` and `close` ever block. */
export interface Link {
  /** All that was sent has left this process. */
  readonly isClear: boolean;
  collect(): Mail;
  /** Copies the report before it returns. */
  send(report: Report): void;
  /** Sleeps until something has come or left since `collect`, or for so long at most. */
  wait(milliseconds: number): void;
  /** Gives what was sent a moment to leave. */
  close(): void;
}
