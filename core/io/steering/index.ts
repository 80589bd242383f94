export { SteeringResult } from "./steering-result.ts";
