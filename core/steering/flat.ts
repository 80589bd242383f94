// Steering in numbers and names alone, as the C library has it. adaptors/native/library/steering.h is the other end.
import type { FlatSteerable, Reading, SteeringBoard } from "../coprocessing/steering-types.ts";
import { bytesOf } from "../data/memory.ts";

const KINDS: readonly Reading["kind"][] = ["value", "result", "floats", "integers", "text"];
const [WHOLE_NUMBER, SWITCH] = [1, 2];

export function declareFlat(board: SteeringBoard, given: FlatSteerable): void {
  const { name, kind, defaults, description } = given;
  const limits = { min: given.min?.[0], max: given.max?.[0], integer: kind === WHOLE_NUMBER, description };
  if (kind === SWITCH) board.declare(name, { default: defaults[0] !== 0, description });
  else if (defaults.length === 1) board.declare(name, { default: defaults[0], ...limits });
  else board.declare(name, { default: defaults, ...limits });
}

function readingsOf({ values, results }: SteeringBoard): Reading[] {
  const steered = values.map(
    ({ name, value }): Reading => ({ kind: "value", name, values: [value].flat().map(Number) }),
  );
  const measured = [...results].flatMap(([name, arrays]) =>
    arrays.map((array): Reading => ({ ...array, kind: "result", name, label: array.name })),
  );
  return [...steered, ...measured];
}

function encode(reading: Reading): [kind: number, bytes: Uint8Array] {
  const { kind, name, label = "", values = [], components = 1, step = 0, time = 0 } = reading;
  const numbers = Float64Array.from([values.length, components, step, time, ...values]);
  return [KINDS.indexOf(kind), Buffer.concat([bytesOf(numbers), Buffer.from(`${name}\0${label}\0`)])];
}

/** An empty list becomes one reading with no name, since it too must replace the library's last. */
export function flatten(
  board: SteeringBoard,
  readings = readingsOf(board),
): [kind: number, bytes: Uint8Array][] {
  return readings.length > 0 ? readings.map(encode) : [encode({ kind: "result", name: "" })];
}
