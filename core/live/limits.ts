// What Live allows, and how often it acts. docs/guides/live.md states each figure.

/** The bytes of one command as JSON. */
export const MAX_COMMAND_BYTES = 4_000_000;
/** The content of all extracts of one step together, from all ranks. */
export const MAX_CONTENT_BYTES = 100_000_000;
/** One report as `pack` makes it. */
export const MAX_REPORT_BYTES = 2 * MAX_CONTENT_BYTES;
export const MAX_TABLE_ROWS = 10_000;
export const MAX_WATCHES = 1024;
export const MAX_BREAKPOINTS = 1024;
/** The pipelines that a viewer may add. */
export const MAX_ADDED_PIPELINES = 64;

/** How often a server repeats its `Presence`. */
export const HEARTBEAT_MILLISECONDS = 2000;
/** A server that has said nothing for this long is gone. */
export const SILENCE_MILLISECONDS = 15_000;
/** How long watches, breakpoints and a pause outlast the last page, so that it can be reloaded. */
export const GRACE_MILLISECONDS = 5000;
