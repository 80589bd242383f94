// Radix-k compositing: Peterka, Goodell, Ross, Shen and Thakur, "A Configurable Algorithm for Parallel
// Image-Compositing Applications" (2009). The pieces of the image are its bands.
import { exchangeValues, gather } from "../../parallel/gather.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { absorb, type BandMessage, messagesOf } from "./band-message.ts";
import type { Bands } from "./bands.ts";
import { BAND_HEIGHT } from "./canvas.kernel.ts";

const RADIX = 8;

function groupBy(
  messages: readonly BandMessage[],
  keyOf: (message: BandMessage) => number,
): Map<number, BandMessage[]> {
  const groups = new Map<number, BandMessage[]>();
  for (const message of messages) {
    const group = groups.get(keyOf(message)) ?? [];
    group.push(message);
    groups.set(keyOf(message), group);
  }
  return groups;
}

function merge(bands: Bands, index: number, messages: readonly BandMessage[]): Bands {
  bands.moveTo(index, 1);
  for (const message of messages) absorb(bands, message);
  return bands;
}

/**
 * Takes every part of band `b` to rank `b % size`. Write a rank with one digit for each round: in that round, a band
 * goes to the rank that has its owner's digit there, and the sender's other digits. If there is no such rank, the
 * highest digit, which comes last, is lowered by one. So for any number of ranks, none hears from more than 16 in a round.
 */
function sendToOwners(drawn: readonly BandMessage[], bands: Bands, ranks: Ranks): Map<number, BandMessage[]> {
  const { rank, size } = ranks.communicator;
  let held = groupBy(drawn, ({ index }) => index);
  const places: number[] = [];
  for (let place = 1; place < size; place *= RADIX) places.push(place);
  for (const place of places) {
    const digit = (of: number): number => Math.floor(of / place) % RADIX;
    const merged = Array.from(held, ([index, parts]) =>
      parts.length === 1 ? parts : messagesOf(merge(bands, index, parts), ranks),
    ).flat();
    const outgoing = groupBy(merged, ({ index }) => {
      const to = rank + (digit(index % size) - digit(rank)) * place;
      return to < size ? to : to - places[places.length - 1];
    });
    held = groupBy([...exchangeValues(outgoing, ranks).values()].flat(), ({ index }) => index);
  }
  return held;
}

/** The image of what all ranks drew, on the first of them. Collective. */
export function composite(drawn: readonly BandMessage[], bands: Bands, ranks: Ranks): Int32Array | undefined {
  const { width, height, backdrop } = bands.frame;
  const finished = Array.from(sendToOwners(drawn, bands, ranks), ([index, parts]) => {
    const pixels = ranks.empty(Int32Array, width * Math.min(BAND_HEIGHT, height - index * BAND_HEIGHT));
    merge(bands, index, parts).resolve(pixels);
    return { index, pixels };
  });
  const gathered = gather(finished, ranks).flat();
  if (ranks.communicator.rank > 0) return undefined;
  const image = ranks.empty(Int32Array, width * height);
  for (let y = 0; y < height; y++) image.fill(backdrop[y], y * width, (y + 1) * width);
  for (const { index, pixels } of gathered) image.set(pixels, index * BAND_HEIGHT * width);
  return image;
}
