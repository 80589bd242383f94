import { dataArray, type Floats, type NumericType, type Role } from "../../data/array.ts";
import { withArrays } from "../../data/attributes.ts";
import { DATASET_KINDS } from "../../data/dataset.ts";
import { withPoints } from "../../data/points.ts";
import { CatalyzeError, quote, under } from "../../diagnostics/problem.ts";
import { checkCoordinates, evaluate, formula } from "../../kernels/formula/formula.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { boolean, choice, newArrayName, number } from "../../pipeline/property-types.ts";
import { store } from "./store.ts";

const ASSOCIATIONS = { "Point Data": "POINTS", "Cell Data": "CELLS", "Row Data": "ROWS" } as const;

const RESULT_TYPES = {
  Double: "Float64",
  Float: "Float32",
  Char: "Int8",
  "Signed Char": "Int8",
  "Unsigned Char": "UInt8",
  Short: "Int16",
  "Unsigned Short": "UInt16",
  Int: "Int32",
  "Unsigned Int": "UInt32",
  Long: "Int64",
  "Unsigned Long": "UInt64",
  "Id Type": "Int64",
} as const satisfies Record<string, NumericType>;

const namesOf = <T extends object>(table: T): (keyof T)[] => Object.keys(table) as (keyof T)[];

function checkVector(flags: Record<"coordinateResults" | "resultNormals", boolean>, components = 3): void {
  const flag = (["coordinateResults", "resultNormals"] as const).find((name) => flags[name]);
  if (!flag || components === 3) return;
  throw new CatalyzeError(`${quote(flag)} needs 3 components, but the formula gives ${components}.`, {
    remedy: "Build a vector as a*iHat + b*jHat + c*kHat.",
  });
}

/** Computes an array from a formula over other arrays and the coordinates. docs/reference/formulas.md has the language. */
export const Calculator = defineFilter({
  name: "Calculator",
  memory: "attributes",
  accepts: [...DATASET_KINDS, "table"],
  properties: {
    /** The formula, such as `0.5 * density * mag(velocity)^2`. */
    function: formula(),
    /** Whether it works on the points or on the cells. On a table it works on the rows. */
    attributeType: choice(namesOf(ASSOCIATIONS)),
    /** The name of the new array. It replaces an array of that name. */
    resultArrayName: newArrayName("Result"),
    /** How the result is stored. Integers lose their fraction, and stop at the ends of their range. */
    resultArrayType: choice(namesOf(RESULT_TYPES)),
    /** Puts `replacementValue` in place of `NaN` and of infinities. */
    replaceInvalidResults: boolean(true),
    /** What an invalid result becomes. */
    replacementValue: number(0),
    /** Makes the result the positions of the points, and not an array. */
    coordinateResults: boolean(false),
    /** Makes the result the normals. */
    resultNormals: boolean(false),
    /** Makes the result the texture coordinates. */
    resultTCoords: boolean(false),
  },
  validate(properties) {
    const { function: formula, attributeType, coordinateResults } = properties;
    under("function", () => {
      checkCoordinates(formula, ASSOCIATIONS[attributeType]);
      checkVector(properties, formula.components);
    });
    if (!coordinateResults || attributeType === "Point Data") return;
    throw new CatalyzeError(`"coordinateResults" moves points, but this works on ${quote(attributeType)}.`, {
      path: ["coordinateResults"],
      remedy: 'Work on "Point Data".',
    });
  },
  execute(input, properties, context) {
    const { attributeType, resultArrayName, resultArrayType, resultNormals, resultTCoords } = properties;
    const association = input.kind === "table" ? "ROWS" : ASSOCIATIONS[attributeType];
    if (association === "ROWS" && input.kind !== "table") {
      throw new CatalyzeError(`Only a table has rows, and this is ${input.kind} data.`, {
        remedy: 'Work on "Point Data" or "Cell Data".',
      });
    }
    const results = evaluate(properties.function, { data: input, association }, context);
    const { components } = results;
    checkVector(properties, components);
    const replacement = properties.replaceInvalidResults ? properties.replacementValue : undefined;

    if (properties.coordinateResults) {
      if (!("points" in input)) {
        throw new CatalyzeError(`"coordinateResults" needs stored points, and ${input.kind} data has none.`, {
          remedy:
            input.kind === "table" ? "Remove that property." : "Put Transform before it, which stores them.",
        });
      }
      const precision = input.points.type === "Float32" ? "Float32" : "Float64";
      return withPoints(input, store(results, precision, replacement, context) as Floats);
    }
    const values = store(results, RESULT_TYPES[resultArrayType], replacement, context);
    const roles: Role[] = [];
    if (resultNormals) roles.push("normals");
    else if (resultTCoords && components <= 3) roles.push("tcoords");
    else if (components === 1 || components === 3) roles.push(components === 1 ? "scalars" : "vectors");
    return withArrays(input, association, dataArray(resultArrayName, values, components, roles));
  },
});
