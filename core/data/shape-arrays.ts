// The arrays that are a part of a high-order cell's shape, and no quantity: they follow their cells and points unchanged.
import type { DataArray } from "./array.ts";

/** VTK's names for them. Where a format has no roles, only these tell them apart. */
export const DEGREES_ARRAY = "HigherOrderDegrees";
export const WEIGHTS_ARRAY = "RationalWeights";

export function givesShape({ name, roles }: Pick<DataArray, "name" | "roles">): boolean {
  return name === DEGREES_ARRAY || roles.includes("higherOrderDegrees") || roles.includes("rationalWeights");
}

/** Among cell arrays, that of the degrees along each axis. As in VTK 9.0, its name will do in place of its role. */
export function degreesIn(cellData: readonly DataArray[]): DataArray | undefined {
  return cellData.find(({ roles }) => roles.includes("higherOrderDegrees")) ?? cellData.find(givesShape);
}

/** Among point arrays, that of the weights of rational Bezier cells. */
export function weightsIn(pointData: readonly DataArray[]): DataArray | undefined {
  return pointData.find(({ roles }) => roles.includes("rationalWeights"));
}

export function withoutShapeArrays(arrays: readonly DataArray[]): DataArray[] {
  return arrays.filter((array) => !givesShape(array));
}
