import { pageContext } from "../../../../cli/viewer/result/content/page-context.ts";
import { Allowance, contentOf } from "../../../../core/live/content.ts";
import { figuresOf } from "../../../../core/live/figures.ts";

/** A layer with the extract that a simulation would send of some data. */
export function layerOf(data, settings = {}, { id = "node", revision = 0 } = {}) {
  const context = pageContext();
  const findings = { figures: figuresOf(data, context), ...contentOf(data, new Allowance(), context) };
  return { id, settings, extract: { type: "extract", node: id, step: 0, time: 0, revision, ...findings } };
}
