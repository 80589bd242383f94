// Packaging puts ajv's precompiled code in the place of this module: compiling takes a tenth of a second.
import { Ajv, type ValidateFunction } from "ajv";
import schema from "../../../manifest.schema.json" with { type: "json" };
import options from "./ajv-options.json" with { type: "json" };

export const validate: ValidateFunction = new Ajv(options).compile(schema);
