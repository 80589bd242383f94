import { existingBoard, type SteeringFeature } from "../coprocessing/steering-types.ts";
import { Board } from "../steering/board.ts";
import { declareFlat, flatten } from "../steering/flat.ts";

/** Lets scripts and the Live page change values of the simulation, and hands it small results. */
export const Steering: SteeringFeature = {
  feature: "Steering",
  boardOf(run) {
    const board = existingBoard(run) ?? new Board(run);
    run.shared.set("Steering", board);
    return board;
  },
  declareFlat,
  flatten,
};
