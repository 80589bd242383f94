// Writes docs/reference/filters.md.
import { SCHEDULE } from "../../../core/pipeline/schedule.ts";
import { addTo } from "../../builder/tree/grouping.ts";
import { type CatalogEntry, type CatalogProperties, type CatalogProperty, isRequired } from "./catalog.ts";

const INTRODUCTION = `# Filters, sources and writers

<!-- Made by \`npm run generate\` from the declarations and doc comments in core/. -->

A name below is the \`type\` of a node in a pipeline file, an export of the runtime, and an item of \`include\` in a
[manifest](manifest.md). Types and properties match in any letter case. An array is \`"name"\`, \`["POINTS", "name"]\` or
\`["CELLS", "name"]\`. \`catalyze list\` shows the bytes that each algorithm adds to a runtime.`;

const MEMORY: Record<CatalogEntry["memory"], string> = {
  negligible: "little or none",
  attributes: "new arrays on the same cells",
  "lower-dimension": "new cells of a lower dimension",
  subset: "a part of the cells",
  copy: "as many cells or more",
};

function code(text: string): string {
  return text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``;
}

function row(cells: readonly string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|").replace(/\s*\n\s*/g, " ")).join(" | ")} |`;
}

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => "---"), ...rows].map(row).join("\n");
}

function rangeOf({ min, max }: CatalogProperty): string {
  const lower = min === Number.MIN_VALUE ? "above 0" : `from ${min}`;
  return [min !== undefined && lower, max !== undefined && `up to ${max}`]
    .filter(Boolean)
    .map((words) => ` ${words}`)
    .join("");
}

function typeOf(property: CatalogProperty): string {
  const { type, item, length, components, variants, choices = variants && Object.keys(variants) } = property;
  if (choices) return choices.map(code).join(", ");
  if (item) return `list of ${length ? `${length}: ` : ""}${typeOf(item)}`;
  return (
    type + rangeOf(property) + (components ? ` of ${components} component${components === 1 ? "" : "s"}` : "")
  );
}

function propertyRows(properties: CatalogProperties, prefix = ""): string[][] {
  return Object.entries(properties).flatMap(([name, property]) => {
    const fallback =
      property.default === undefined
        ? ""
        : code(JSON.stringify(property.default).replace(/(?<=[\d\]]),/g, ", "));
    const own = [
      prefix + code(name),
      typeOf(property),
      isRequired(property) ? "required" : fallback,
      property.description ?? "",
    ];
    const variants = Object.entries((property.item ?? property).variants ?? {});
    return [own, ...variants.flatMap(([type, inner]) => propertyRows(inner, `${prefix}${name} ${type}: `))];
  });
}

function propertyTable(properties: CatalogProperties): string {
  const rows = propertyRows(properties);
  return rows.length > 0 ? table(["Property", "Type", "Default", "Meaning"], rows) : "";
}

/** The properties of a writer or an accumulating node that say when it is due, or all others. */
export function ownProperties(
  { role, accumulates, properties }: CatalogEntry,
  scheduling = false,
): CatalogProperties {
  const isScheduling = (name: string) => (role === "writer" || !!accumulates) && name in SCHEDULE;
  return Object.fromEntries(Object.entries(properties).filter(([name]) => isScheduling(name) === scheduling));
}

function inputsOf({ ports }: CatalogEntry): string {
  const described = Object.entries(ports).map(([name, { accepts, multiple, optional }]) => {
    const kinds = [accepts?.join(", ") ?? "any data", multiple && "one or more", optional && "optional"]
      .filter(Boolean)
      .join("; ");
    return Object.keys(ports).length === 1 && name === "input" ? kinds : `${code(name)} (${kinds})`;
  });
  return described.length > 0 ? `Input: ${described.join(", ")}.` : "";
}

function section(entry: CatalogEntry): string[] {
  const facts = [
    inputsOf(entry),
    entry.role === "filter" ? `Memory: ${MEMORY[entry.memory]}.` : "",
    entry.role === "writer"
      ? "It also takes the [properties of every writer](#properties-of-every-writer)."
      : "",
    entry.accumulates
      ? "It takes samples on a schedule of its own, which it is given by the [properties of every writer](#properties-of-every-writer)."
      : "",
  ];
  return [
    `### ${entry.name}`,
    entry.description,
    facts.filter(Boolean).join(" "),
    propertyTable(ownProperties(entry)),
    entry.lacks.length > 0 ? `ParaView's properties that it lacks: ${entry.lacks.join(", ")}.` : "",
  ];
}

export function formatReference(catalog: readonly CatalogEntry[]): string {
  const byModule = new Map<string, CatalogEntry[]>();
  for (const entry of catalog) addTo(byModule, entry.module, entry);
  const modules = [...byModule].sort(([a], [b]) => (a < b ? -1 : 1));
  const link = ({ name }: CatalogEntry) => `[${name}](#${name.toLowerCase()})`;
  const writer = catalog.find(({ role }) => role === "writer");
  const blocks = [
    INTRODUCTION,
    table(
      ["Module", "Algorithms"],
      modules.map(([module, entries]) => [code(module), entries.map(link).join(", ")]),
    ),
    ...modules.flatMap(([module, entries]) => [`## Module ${module}`, ...entries.flatMap(section)]),
    ...(writer
      ? [
          "## Properties of every writer",
          "A writer is due on a step that all of these allow, or when output is forced.",
          propertyTable(ownProperties(writer, true)),
        ]
      : []),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
