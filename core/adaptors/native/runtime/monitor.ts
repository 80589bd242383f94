// Tells the library what is running, so that it can name that if this process ends or hangs.
import { describeNode } from "../../../pipeline/execute.ts";
import type { Monitor } from "../../../pipeline/monitor.ts";
import { sendFrame } from "./channel.ts";

/** As in library/watch.h. */
const [NODE_BEGINS, NODE_ENDS, PAUSE_BEGINS, PAUSE_ENDS] = [0, 1, 2, 3];

function between<T>(begins: number, ends: number, text: string, work: () => T): T {
  sendFrame("note", begins, Buffer.from(text));
  try {
    return work();
  } finally {
    sendFrame("note", ends);
  }
}

export const LIBRARY_MONITOR: Monitor = {
  attend: (node, work) => between(NODE_BEGINS, NODE_ENDS, describeNode(node), work),
  pause: (work) => between(PAUSE_BEGINS, PAUSE_ENDS, "", work),
};
