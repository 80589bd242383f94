// What this runtime refuses, which is nothing. A build with `--grids` or `--exact` replaces this file with the
// functions of refusals.ts. In any other, the calls of these empty ones are dropped.

/** Throws if the runtime was not built for a simulation that hands over this kind of data. */
export function checkKind(_kind: string): void {}

/** Throws if the runtime was built without a choice that a node's checked properties make. */
export function checkChoices(_algorithm: string, _properties: Readonly<Record<string, unknown>>): void {}
