import type { ErrorObject } from "ajv";
import { CatalyzeError, quote, quoteAll, type ValuePath } from "../../../core/diagnostics/problem.ts";
import { didYouMean } from "../../../core/diagnostics/suggest.ts";
import type { JsonDocument } from "../../../core/text/json.ts";
import { validate } from "./schema.ts";

const TYPE_WORDS: Record<string, string> = {
  array: "a list",
  boolean: "true or false",
  number: "a number",
  object: "an object",
  string: "a text",
};

function pathOf({ instancePath }: ErrorObject): ValuePath {
  const steps = instancePath.split("/").slice(1);
  return steps.map((step) => (/^\d+$/.test(step) ? Number(step) : step));
}

function unknownKey(error: ErrorObject, document: JsonDocument): CatalyzeError {
  const key: string = error.params.additionalProperty;
  const known = Object.keys(error.parentSchema?.properties);
  return new CatalyzeError(`${quote(key)} is not a key of a manifest here.`, {
    place: document.placeOf([...pathOf(error), key], "key"),
    remedy: `${didYouMean(key, known)}The keys are ${quoteAll(known)}.`,
  });
}

function complaint({ keyword, params, data, message }: ErrorObject): string {
  switch (keyword) {
    case "required":
      return `lacks ${quote(params.missingProperty)}`;
    case "type": {
      const words = [params.type].flat().map((type: string) => TYPE_WORDS[type]);
      return `must be ${words.join(" or ")}, not ${quote(data)}`;
    }
    case "enum":
      return `must be one of ${quoteAll(params.allowedValues)}, not ${quote(data)}`;
    case "minLength":
      return "is empty";
    case "maxLength":
      return `is longer than the limit of ${params.limit} characters`;
    default:
      return message ?? "is not valid";
  }
}

function wrongValue(error: ErrorObject, document: JsonDocument): CatalyzeError {
  const path = pathOf(error);
  const key = path.findLast((step) => typeof step === "string");
  const subject = key ? `${key === path.at(-1) ? "" : "This item of "}${quote(key)}` : "The manifest";
  const about = error.parentSchema?.properties?.[error.params.missingProperty] ?? error.parentSchema;
  return new CatalyzeError(`${subject} ${complaint(error)}.`, {
    place: document.placeOf(path),
    remedy: about?.description,
  });
}

/**
 * Holds a document against manifest.schema.json. With `onUnknownKey`, such keys go there and are no error.
 * They come first otherwise, since a misspelt key is the usual cause of a missing one.
 */
export function validateManifest(document: JsonDocument, onUnknownKey?: (problem: CatalyzeError) => void) {
  if (validate(document.value)) return;
  const errors = validate.errors ?? [];
  for (const error of errors.filter(({ keyword }) => keyword === "additionalProperties")) {
    if (!onUnknownKey) throw unknownKey(error, document);
    onUnknownKey(unknownKey(error, document));
  }
  const wrong = errors.find(({ keyword }) => keyword !== "additionalProperties");
  if (wrong) throw wrongValue(wrong, document);
}
