const MAX_LISTED = 40;

/** Where in a user's file something stands. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** The keys and indices that lead to a value inside a JSON document. */
export type ValuePath = readonly (string | number)[];

export interface ProblemDetails {
  readonly place?: Place;
  /** What the user can do about it. */
  readonly remedy?: string;
  /** @internal Leads to the offending value, so that the code that read the file can find its line. */
  readonly path?: ValuePath;
  /** @internal The fault is in the key that `path` ends with, not in its value. */
  readonly inKey?: boolean;
  /** @internal A dataset lacks an array. That is no fault as long as another block has it. */
  readonly missingArray?: boolean;
  /** @internal A pipeline names this, and the runtime lacks it. */
  readonly missingName?: string;
  /** @internal A pipeline reads this input, and the simulation has none of that name. */
  readonly missingInput?: string;
  /** @internal A node was read before its first sample. That is no fault of a writer, which waits for it. */
  readonly tooEarly?: boolean;
  /** The input was valid, but a pipeline or a check failed. */
  readonly failure?: boolean;
  /** @internal All ranks throw this same error, so one of them is enough to tell it. */
  readonly everyRank?: boolean;
  readonly cause?: unknown;
}

/** The one error that catalyze throws on purpose. Its message holds place, reason and remedy, ready to print. */
export class CatalyzeError extends Error {
  override readonly name = "CatalyzeError";
  readonly reason: string;
  readonly details: ProblemDetails;

  constructor(reason: string, details: ProblemDetails = {}) {
    super(formatProblem(reason, details), "cause" in details ? { cause: details.cause } : undefined);
    this.reason = reason;
    this.details = details;
  }
}

/** Throws the plainest kind of problem. Each of the two sentences gets its full stop here. */
export function refuse(reason: string, remedy: string): never {
  throw new CatalyzeError(`${reason}.`, { remedy: `${remedy}.` });
}

/** Goes by name, because an error may come from another bundle, which has its own copy of the class. */
export function isCatalyzeError(error: unknown): error is CatalyzeError {
  return (error as Error | undefined)?.name === "CatalyzeError";
}

/** Lays out an error or a warning as `file:line:column  reason`, with the remedy indented below. */
export function formatProblem(reason: string, { place, remedy }: ProblemDetails): string {
  const where = place ? `${[place.file, place.line, place.column].filter(Boolean).join(":")}  ` : "";
  const remedyLines = remedy ? remedy.split("\n") : [];
  return [where + reason, ...remedyLines].join("\n  ");
}

/** Adds what a caller knows to any error: words before its reason, and the details that it lacks. */
export function inContext(error: unknown, prefix: string, details: ProblemDetails = {}): CatalyzeError {
  if (isCatalyzeError(error))
    return new CatalyzeError(prefix + error.reason, { ...details, ...error.details });
  const reason = (error as Error | undefined)?.message ?? error;
  return new CatalyzeError(prefix + reason, { ...details, cause: error });
}

/** Runs `work` on the value under `key`, and makes its errors lead there. */
export function under<T>(key: string | number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isCatalyzeError(error)) throw error;
    throw new CatalyzeError(error.reason, { ...error.details, path: [key, ...(error.details.path ?? [])] });
  }
}

/** Shows a user's value inside a message, cut to a readable length. */
export function quote(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  const plain = typeof value === "string" || (typeof value === "object" && !ArrayBuffer.isView(value));
  // A no-break space, as pasted from a web page, would look like the space that belongs there.
  const text = plain ? JSON.stringify(value).replaceAll("\xa0", "\\u00a0") : String(value);
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

/** Shows what came where something else belongs. An object may be huge or circular, so only its class is told. */
export function describeValue(value: unknown): string {
  if (Object(value) !== value) return quote(value);
  const className = (value as object).constructor?.name ?? "Object";
  return `${/^[AEIO]/.test(className) ? "an" : "a"} ${className}`;
}

/** Lists names or numbers inside a message. */
export function quoteAll(names: Iterable<string | number>): string {
  const quoted = Array.from(names, quote);
  if (quoted.length === 0) return "none";
  const shown = quoted.length > MAX_LISTED ? [...quoted.slice(0, MAX_LISTED), "..."] : quoted;
  return shown.join(", ");
}
