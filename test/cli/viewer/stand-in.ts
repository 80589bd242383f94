// The other end of the page's session, in memory. It judges edits with the runtime's own loader.
import { readCatalog } from "../../../cli/inspect/catalog/catalog.ts";
import { algorithmsOf, loadRuntime } from "../../../cli/replay/runtime.ts";
import { Editor } from "../../../cli/viewer/session/editor.ts";
import { Session } from "../../../cli/viewer/session/session.ts";
import { problemOf } from "../../../core/live/commands.ts";
import { loadNodes } from "../../../core/pipeline/load.ts";

const catalog = readCatalog();
const algorithms = algorithmsOf(await loadRuntime());

const array = (name, association, ranges, active = []) => {
  const components = Math.max(1, ranges.length - 1);
  return { name, association, type: "Float32", components, active, ranges };
};

export const FIGURES = {
  ...{ kind: "image", points: 8, cells: 1, rows: 0, bounds: [0, 2, 10, 14, -6, 0] },
  arrays: [
    array("flow rate", "POINTS", Array(4).fill([0, 1])),
    array("t", "POINTS", [[0, 1]]),
    array("p", "POINTS", [[100, 200]], ["scalars"]),
    array("fraction", "CELLS", [[0, 1]]),
  ],
};

export function problemWith(definition) {
  try {
    loadNodes({ value: definition }, { algorithms, inputs: ["input"] });
    return undefined;
  } catch (error) {
    return problemOf(error);
  }
}

/** `statusFirst` has the status of an accepted edit come before its verdict. */
export function openSession(mode, definition, { statusFirst = false } = {}) {
  const other = { definition, saved: definition, revision: 0, watches: [], isDeaf: false };
  function report(changes = {}) {
    const { revision, definition: now } = other;
    const nodes = Object.entries(now.nodes).map(([id, { type }]) => ({ id, type, inputs: [] }));
    const pipelines = [{ id: 1, label: "p.json", revision, definition: now, nodes }];
    const fixed = { ranks: 1, inputs: ["input"], available: [...algorithms.keys()], pipelines };
    session.receive({
      type: "status",
      step: 5,
      time: 0.5,
      paused: false,
      breakpoints: [],
      ...fixed,
      ...changes,
    });
  }
  async function obey({ type, ticket, definition: given, watches }) {
    if (type === "edit") {
      const problem = problemWith(given);
      if (!problem) Object.assign(other, { definition: given, revision: other.revision + 1 });
      const replies = [() => session.receive({ type: "verdict", ticket, problem }), report];
      for (const reply of statusFirst ? replies.toReversed() : replies) await Promise.resolve().then(reply);
    } else if (type === "watch") {
      other.watches = watches;
      for (const { pipeline, node } of watches)
        session.receive({ type: "extract", pipeline, node, revision: other.revision, figures: FIGURES });
    } else if (ticket) {
      if (type === "save") other.saved = given;
      session.receive({ type: "answer", ticket, answer: { saved: other.saved, advise: [], save: {} }[type] });
    }
  }
  const session = new Session((message) => {
    if (!other.isDeaf) void Promise.resolve(JSON.parse(JSON.stringify(message))).then(obey);
  });
  function greet() {
    session.receive({ type: "welcome", mode, catalog });
    session.receive({ type: "simulation", state: "attached" });
    report();
  }
  greet();
  return { session, editor: new Editor(session), other, report, greet };
}

/** All that the stand-in does is done by then. */
export const quiet = () => new Promise((resolve) => setImmediate(resolve));
