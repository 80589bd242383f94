const REDUCTIONS = { sum: (a, b) => a + b, min: Math.min, max: Math.max };

/** `meet(call, value)` gives the values of all ranks for one collective. */
export function communicatorOf(rank, size, meet) {
  const copy = (bytes) => new Uint8Array(bytes);
  return {
    rank,
    size,
    allReduce: (values, reduction) =>
      meet(`allReduce ${reduction} ${values.length}`, Float64Array.from(values)).reduce((total, list) =>
        total.map((value, at) => REDUCTIONS[reduction](value, list[at])),
      ),
    broadcast: (bytes, root) => copy(meet(`broadcast ${root}`, copy(bytes))[root]),
    allGather: (bytes) => meet("allGather", copy(bytes)).map(copy),
    exchange(outgoing) {
      const sent = meet("exchange", new Map(Array.from(outgoing, ([to, bytes]) => [to, copy(bytes)])));
      return new Map(sent.flatMap((mail, from) => (mail.has(rank) ? [[from, copy(mail.get(rank))]] : [])));
    },
  };
}
