import { type Command, Option } from "commander";

function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function addTreeFlag(command: Command): Command {
  return command.option(
    "-r, --repo <tree>",
    "the source tree (default: the runtime that came with catalyze)",
  );
}

export function addEditionFlag(command: Command): Command {
  return command.option(
    "-i, --edition <edition...>",
    "the folder of an edition, or a shipped one; later ones add to earlier",
  );
}

export function addPipelineFlag(command: Command, description: string): Command {
  return command.option("-p, --pipeline <file...>", description);
}

export function addGridsFlags(command: Command): Command {
  return command
    .option(
      "--grids <kinds>",
      "the kinds of data that the simulation hands over, such as image,rectilinear",
      repeated,
    )
    .option("--grids-from <file>", "take those kinds from a saved step (repeatable)", repeated);
}

/** The flags that leave out the parts of algorithms that a run cannot reach. */
export function addNarrowingFlags(command: Command): Command {
  return addGridsFlags(command).option("--exact", "keep only the choices that the pipelines make");
}

/** The flags that say what a build holds. */
export function addJobFlags(
  command: Command,
  ofPipelines = "a pipeline file or a script, whose needs are added",
): Command {
  const platform = new Option("--platform <platform>", "where the bundle runs (default: node)").choices([
    "node",
    "browser",
  ]);
  return addPipelineFlag(addEditionFlag(addTreeFlag(command)), ofPipelines).addOption(platform);
}

export function addSetFlag(command: Command): Command {
  return command.option(
    "--set <name=value>",
    "give a parameter of the pipeline its value (repeatable)",
    repeated,
  );
}

/** The flags that give a pipeline its inputs and its parameters. */
export function addDataFlags(command: Command, inputHelp: string): Command {
  return addSetFlag(command.option("--input <[name=]file...>", inputHelp));
}

export function addListenFlags(command: Command): Command {
  return command
    .option("--host <address>", "the address to listen on (default: 127.0.0.1, for this machine alone)")
    .option("--port <number>", "the port to listen on (default: any free one)");
}

export function addReportFlags(command: Command): Command {
  return command
    .option(
      "--max-size <limit>",
      "fail above 60kB, gzip:20kB or 25% of the full build (repeatable)",
      repeated,
    )
    .option("--baseline <report>", "fail if the build has grown since this report.json")
    .option(
      "--max-growth <limit>",
      "the growth that --baseline allows: 2kB, 5%, gzip:1% (repeatable)",
      repeated,
    )
    .option("--json", "print the report as JSON")
    .option("--markdown <file>", "write the report as Markdown, for a pull request");
}
