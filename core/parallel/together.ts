import { CatalyzeError, inContext } from "../diagnostics/problem.ts";
import { onlyFor } from "../narrowing/guard.ts";
import type { Communicator } from "./communicator.ts";

/**
 * Runs `work` on all ranks, so that either all return or all throw the same error.
 *
 * A rank that fails would leave the others waiting in their next collective. So each collective of the
 * communicator that `work` gets opens with a roll call, and so does the end of `work`. A rank that fails answers
 * one roll call with its rank, and the lowest such rank tells everyone why.
 */
export function together<T>(ranks: Communicator, work: (communicator: Communicator) => T): T {
  const { rank, size } = ranks;
  if (size === 1) return work(ranks);
  onlyFor("several ranks");
  let agreed: CatalyzeError | undefined;

  function rollCall(own?: CatalyzeError): Communicator {
    if (agreed) throw agreed;
    const [failed] = ranks.allReduce([own ? rank : size], "min");
    if (failed === size) return ranks;
    const told = Buffer.from(JSON.stringify([own?.reason, { ...own?.details, cause: undefined }]));
    const [reason, details] = JSON.parse(new TextDecoder().decode(ranks.broadcast(told, failed)));
    // An error that the ranks have agreed on before already says where it arose.
    agreed = new CatalyzeError(details.everyRank ? reason : `${reason} (on rank ${failed})`, {
      ...details,
      everyRank: true,
    });
    throw agreed;
  }

  let result: T | undefined;
  let failure: CatalyzeError | undefined;
  try {
    result = work({
      rank,
      size,
      allReduce: (values, reduction) => rollCall().allReduce(values, reduction),
      broadcast: (bytes, root) => rollCall().broadcast(bytes, root),
      allGather: (bytes) => rollCall().allGather(bytes),
      exchange: (outgoing) => rollCall().exchange(outgoing),
    });
  } catch (error) {
    failure = inContext(error, "");
  }
  rollCall(failure);
  return result as T;
}
