import { type Command, Option } from "commander";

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
  const append = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  return command.option(
    "--set <name=value>",
    "give a parameter of the pipeline its value (repeatable)",
    append,
  );
}

/** The flags that give a pipeline its inputs and its parameters. */
export function addDataFlags(command: Command, inputHelp: string): Command {
  return addSetFlag(command.option("--input <[name=]file...>", inputHelp));
}

export interface ListenFlags {
  readonly host?: string;
  readonly port?: string;
}

export function addListenFlags(command: Command): Command {
  return command
    .option("--host <address>", "the address to listen on (default: 127.0.0.1, for this machine alone)")
    .option("--port <number>", "the port to listen on (default: any free one)");
}
