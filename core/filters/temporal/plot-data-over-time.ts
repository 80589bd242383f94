import { boolean, choice, integer, optional } from "../../pipeline/property-types.ts";
import { defineAccumulator } from "../../temporal/accumulator.ts";
import { addEntries, type Book, tablesOf } from "./history/books.ts";

/**
 * Gives tables with a row for each sample, on the first rank. Each has "TimeStep" and "Time". The block "stats" has the
 * figures of all points or cells, such as "avg(NAME)": min, q1, med, q3, max, avg, std and sum, for each component and
 * for the length. They count all points alike, whatever the size of the cells, and leave out ghosts and `NaN`. Each block
 * of a multiblock gets its own tables. A CSVWriter without `%t` in its name adds only the rows that are new.
 */
export const PlotDataOverTime = defineAccumulator({
  name: "PlotDataOverTime",
  memory: "negligible",
  produces: "multiblock",
  properties: {
    /** Whose arrays are followed. Of a table, it is always the rows. */
    fieldAssociation: choice(["Points", "Cells", "Rows"]),
    /**
     * If it is off, each point, cell or row of the first sample gets a table of its own values, up to 100,000 of them.
     * They are known by their global or pedigree ids, such as the names of probes, or else by their places.
     */
    onlyReportSelectionStatistics: boolean(true),
    /** Keeps only the last so many rows. By default, as many as have 25 million numbers, and there is a warning then. */
    maximumNumberOfSamples: optional(integer(undefined, { min: 1 })),
  },
  leafKinds: () => ["table"],
  // The arrays of the result have other names than those that they come from.
  reads: () => "all",
  ghostLayers: ({ fieldAssociation }) => (fieldAssociation === "Points" ? 0 : undefined),
  sample: (input, books: readonly Book[] | undefined, settings, context) =>
    addEntries(books ?? [], input, settings, context),
  result: (books, _, context) => tablesOf(books, context),
  resume: (saved) => saved.flat(),
});
