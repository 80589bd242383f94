// Writes pipeline.schema.json, for editors. The runtime checks a pipeline itself, and is more lenient about spelling.
import { type CatalogEntry, type CatalogProperties, type CatalogProperty, isRequired } from "./catalog.ts";

type Schema = Readonly<Record<string, unknown>>;

const reference = (name: string): Schema => ({ $ref: `#/definitions/${name}` });

const DEFINITIONS = {
  parameter: { description: "The value of a parameter.", type: "string", pattern: "\\$\\{[^{}]*\\}" },
  array: {
    anyOf: [
      { type: "string" },
      {
        type: "array",
        items: [{ enum: ["POINTS", "CELLS", "ROWS", "FIELD"] }, { type: "string" }],
        minItems: 2,
        maxItems: 2,
      },
    ],
  },
  input: {
    description:
      "The id of a node or the name of a simulation's input, a list of those, or a map from port to one.",
    type: ["string", "array", "object"],
  },
};

function objectOf(properties: CatalogProperties, more: Readonly<Record<string, Schema>>): Schema {
  const required = Object.keys(properties).filter((name) => isRequired(properties[name]));
  const described = Object.entries(properties).map(([name, property]) => [
    name,
    {
      description: property.description,
      default: property.default,
      anyOf: [...formsOf(property), reference("parameter")],
    },
  ]);
  return {
    required: required.length > 0 ? required : undefined,
    additionalProperties: false,
    properties: { ...more, ...Object.fromEntries(described) },
  };
}

/** The ways in which a property's value may be written. */
function formsOf({ type, min, max, choices, item, length, variants }: CatalogProperty): Schema[] {
  if (choices) return [{ enum: choices }];
  if (variants) {
    const objects = Object.entries(variants).map(([name, properties]) => ({
      type: "object",
      ...objectOf(properties, { type: { const: name } }),
    }));
    return [{ enum: Object.keys(variants) }, ...objects];
  }
  if (item) {
    const list = {
      type: "array",
      items: { anyOf: [...formsOf(item), reference("parameter")] },
      minItems: length,
      maxItems: length,
    };
    return (length ?? 1) === 1 ? [list, ...formsOf(item)] : [list];
  }
  if (type === "number" || type === "integer") return [{ type, minimum: min, maximum: max }];
  if (type === "boolean") return [{ enum: [true, false, 0, 1] }];
  if (type === "array") return [reference("array")];
  return [type === "text" || type === "input" ? { type: "string" } : {}];
}

function nodeRule({ name, description, role, properties }: CatalogEntry): Schema {
  const fixed = { type: { description }, ...(role !== "source" && { input: reference("input") }) };
  return {
    if: { required: ["type"], properties: { type: { const: name } } },
    // biome-ignore lint/suspicious/noThenProperty: "then" is a keyword of JSON Schema.
    then: objectOf(properties, fixed),
  };
}

/** One algorithm to a line, so that a change to one touches no other. */
export function formatPipelineSchema(catalog: readonly CatalogEntry[]): string {
  const node = {
    type: "object",
    required: ["type"],
    properties: {
      type: {
        description: "An algorithm of catalyze, or of your edition.",
        anyOf: [{ enum: catalog.map(({ name }) => name) }, { type: "string" }],
      },
    },
    allOf: ["RULES"],
  };
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    $comment: "Made by `npm run generate` from the declarations and doc comments in core/.",
    title: "catalyze pipeline",
    type: "object",
    required: ["nodes"],
    additionalProperties: false,
    properties: {
      $schema: { type: "string" },
      version: { description: "The version of the format.", const: 1 },
      parameters: {
        description:
          "Values that the nodes refer to, with their defaults. null means that one must be given.",
        type: "object",
      },
      nodes: { description: "The nodes, by id.", type: "object", additionalProperties: reference("node") },
    },
    definitions: { ...DEFINITIONS, node },
  };
  const rules = catalog.map((entry) => JSON.stringify(nodeRule(entry))).join(",\n        ");
  return `${JSON.stringify(schema, null, 2).replace('"RULES"', () => rules)}\n`;
}
