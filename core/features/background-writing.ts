import type { BackgroundFeature, BackgroundOptions } from "../coprocessing/background-types.ts";
import { describeValue, quote, refuse } from "../diagnostics/problem.ts";
import { checkNames } from "../diagnostics/suggest.ts";
import { portableDeflate } from "../fast/portable-deflate.ts";
import { Background, isAnyBusy } from "../io/background/background.ts";
import { isRecord } from "../text/json.ts";

const USUAL_MEGABYTES = 256;
/** The threads count the bytes in the queue with 31 bits. */
const MOST_MEGABYTES = 2000;

function queueBytesOf(options: true | BackgroundOptions): number {
  if (options === true) return 1e6 * USUAL_MEGABYTES;
  if (!isRecord(options as unknown))
    refuse(`"backgroundWriting" cannot be ${describeValue(options)}`, "Give true, or { queueMegabytes: 64 }");
  checkNames('"backgroundWriting" has no option', Object.keys(options), ["queueMegabytes"]);
  const { queueMegabytes = USUAL_MEGABYTES } = options;
  if (Number.isInteger(queueMegabytes) && queueMegabytes >= 1 && queueMegabytes <= MOST_MEGABYTES)
    return 1e6 * queueMegabytes;
  return refuse(
    `The queue for writing in the background cannot have ${quote(queueMegabytes)} megabytes`,
    `Give a whole number from 1 to ${MOST_MEGABYTES}`,
  );
}

/** Lets XMLWriter copy its result into a queue and return, while a thread compresses and writes it. */
export const BackgroundWriting: BackgroundFeature = {
  feature: "BackgroundWriting",
  isBusy: isAnyBusy,
  attach(options, runtime) {
    const background = new Background(runtime, queueBytesOf(options), portableDeflate());
    runtime.background = background;
    return background;
  },
};
