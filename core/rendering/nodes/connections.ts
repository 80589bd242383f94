// Data flows into a Show, Shows into a view, and a view into a writer of pictures. Nothing else is let through.
import type { MultiBlock } from "../../data/dataset.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import type { PipelineNode, Port, Upstream } from "../../pipeline/declaration.ts";

const CARGOES = {
  representation: {
    noun: "a Show",
    howToMake: "Put a Show between them.",
    howToUse: "Give it to a RenderView. Filters, writers and charts take the Show's own input.",
  },
  view: {
    noun: "a view",
    howToMake: "Draw data with a Show and a RenderView, or with a LineChartView or a BarChartView.",
    howToUse: "Give it to a Screenshot or a CinemaWriter.",
  },
};

type Cargo = keyof typeof CARGOES;

/** To the executive, a representation or a view is a tree of data, and it keeps every array that one refers to. */
export const CARRIER: MultiBlock = { kind: "multiblock", blocks: [], fieldData: [] };

/** The traits of an algorithm that gives `cargo` in place of data. */
export function gives(cargo: Cargo) {
  function checkReader(port?: Port): void {
    if (port?.takes === cargo) return;
    const { noun, howToUse } = CARGOES[cargo];
    throw new CatalyzeError(`This input is ${noun}, which cannot be read here.`, { remedy: howToUse });
  }
  return { produces: cargo, checkReader };
}

/** The nodes on a port, each of which must give `cargo`. */
export function expectCargo(owner: string, cargo: Cargo, sources: readonly Upstream[]): PipelineNode[] {
  const { noun, howToMake } = CARGOES[cargo];
  return sources.map((source, index) => {
    if (typeof source !== "string" && source.declaration.produces === cargo) return source;
    const id = typeof source === "string" ? source : source.id;
    throw new CatalyzeError(`${owner} takes ${noun}, but ${quote(id)} is data.`, {
      path: ["input", index],
      remedy: howToMake,
    });
  });
}
