import { dataArray } from "../data/array.ts";
import { defineSource } from "../pipeline/define.ts";
import { text } from "../pipeline/property-types.ts";

/** A caption for a Show: a table with the column "Text", whose one row is on the first rank. */
export const Text = defineSource({
  name: "Text",
  produces: "table",
  divides: true,
  properties: {
    /** What it says. "\n" starts a new line. */
    text: text("Text"),
  },
  execute: (properties, { rank }) => ({
    kind: "table",
    rowData: [dataArray("Text", rank === 0 ? [properties.text] : [])],
    fieldData: [],
  }),
});
