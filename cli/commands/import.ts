import type { Command } from "commander";
import { typedOutput, typedPath } from "../host/typed-path.ts";
import { addSetFlag } from "./flags.ts";

interface ImportFlags {
  readonly output?: string;
  readonly force?: boolean;
  readonly runtime?: string;
  readonly set?: readonly string[];
}

const EXAMPLES = `
Examples:
  catalyze import extracts.py -o pipeline.json
  catalyze import extracts.py --set args="--channel-name grid"`;

export function addImportCommand(program: Command): void {
  const command = program
    .command("import")
    .description("turn a Catalyst script of ParaView's into a pipeline file")
    .argument("<script>", "the script (.py)")
    .option("-o, --output <file>", "the pipeline file to write (default: standard output)")
    .option("--force", "replace that file if it exists")
    .option("--runtime <folder>", "a built runtime, for a script that uses filters of your own");
  addSetFlag(command)
    .addHelpText("after", EXAMPLES)
    .action(async (script: string, flags: ImportFlags) => {
      const { importedText, saveImported } = await import("../server/saving/import.ts");
      const { parseSettings } = await import("../replay/settings.ts");
      const text = await importedText(typedPath(script), parseSettings(flags.set ?? []), flags.runtime);
      if (flags.output === undefined) process.stdout.write(text);
      else saveImported(text, typedOutput(flags.output), flags.force);
    });
}
