import type { DataObject } from "../data/dataset.ts";
import { describeValue, quote, refuse, under } from "../diagnostics/problem.ts";
import { onlyFor } from "../narrowing/guard.ts";
import { checkChoices } from "../narrowing/limits.ts";
import { isRecord } from "../text/json.ts";
import { type Declaration, isNode, type PipelineNode, type Port, type Upstream } from "./declaration.ts";
import { nodeOfData } from "./given-data.ts";
import { mapMembers } from "./members.ts";
import { matchKeys, parseProperties } from "./property.ts";

const isData = (given: unknown): given is DataObject => isRecord(given) && typeof given.kind === "string";

export function checkUpstream(given: unknown, port?: Port): Upstream {
  if (typeof given === "string" && given !== "") return given;
  if (isData(given)) {
    onlyFor({ feature: "Scripts" });
    return nodeOfData(given);
  }
  if (!isNode(given)) {
    refuse(`An input cannot be ${describeValue(given)}`, 'Give a node, or a name such as "input"');
  }
  if (given.declaration.role === "writer") {
    refuse(`${quote(given.id)} writes files, and has no output`, "Read the node that it writes instead");
  }
  given.declaration.checkReader?.(port);
  return given;
}

function connectPort(owner: string, name: string, port: Port, given: unknown): Upstream[] {
  const sources = given === undefined || given === null ? [] : [given].flat();
  if (sources.length === 0 && !port.optional) {
    const remedy =
      name === "input" ? 'Add "input": "input", or a node\'s id' : `Add it under "input": { "${name}": ... }`;
    refuse(`${owner} needs ${quote(name)}`, remedy);
  }
  if (sources.length > 1 && !port.multiple) {
    refuse(
      `${owner} takes one input here, not ${sources.length}`,
      "Join them first with GroupDatasets or AppendDatasets",
    );
  }
  return sources.map((source, index) => under(index, () => checkUpstream(source, port)));
}

/** Whatever does not name its ports goes to the first. */
function sourcesByPort(input: unknown, firstPort: string): Record<string, unknown> {
  const namesPorts = isRecord(input) && !isNode(input) && !isData(input);
  return namesPorts ? input : { [firstPort]: input };
}

function connect({ name: owner, ports }: Declaration, input: unknown): PipelineNode["inputs"] {
  const names = Object.keys(ports);
  const absent = input === undefined || input === null;
  if (names.length === 0 && !absent) refuse(`${owner} takes no input`, 'Remove its "input"');
  const byPort = absent ? {} : sourcesByPort(input, names[0]);
  const keys = matchKeys(byPort, names, owner, "port");
  return mapMembers(ports, (port, name) => {
    const key = keys.get(name) ?? name;
    return under(key, () => connectPort(owner, name, port, byPort[key]));
  });
}

/** Checks the inputs and properties that a user gave, in code or in a file. */
export function createNode(declaration: Declaration, input: unknown, given: object = {}): PipelineNode {
  const properties = parseProperties(declaration.name, declaration.properties, given);
  checkChoices(declaration.name, properties);
  const inputs = under("input", () => connect(declaration, input));
  declaration.validate?.(properties, inputs);
  return { declaration, id: declaration.name, inputs, properties };
}
