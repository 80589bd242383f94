// Packaging puts ajv's precompiled code in the place of this module: compiling takes a tenth of a second.
import { Ajv, type ValidateFunction } from "ajv";
import schema from "../../manifest.schema.json" with { type: "json" };

export const ajv = new Ajv({
  allErrors: true,
  allowUnionTypes: true,
  verbose: true,
  code: { source: true, esm: true },
});

export const validate: ValidateFunction = ajv.compile(schema);
