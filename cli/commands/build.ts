import type { Command } from "commander";
import { CatalyzeError, quote } from "../../core/diagnostics/problem.ts";
import { didYouMean } from "../../core/diagnostics/suggest.ts";
import type { BuildFlags } from "../builder/build.ts";
import { addJobFlags, addNarrowingFlags, addReportFlags } from "./flags.ts";

const EXAMPLES = `
Examples:
  catalyze -i base -i custom -o out
  catalyze -p pipeline.json -o out --max-size 90kB
  catalyze -p pipeline.json --grids image --exact -o out
  catalyze -r node_modules/lodash-es -i my-edition -o out`;

function unknownCommand(word: string, { commands }: Command): CatalyzeError {
  const names = commands.map((command) => command.name());
  return new CatalyzeError(`${quote(word)} is not a command.`, {
    remedy: `${didYouMean(word, names)}Building needs none: \`catalyze -i EDITION -o OUT\`. See \`catalyze --help\`.`,
  });
}

/** Building is what the program does when no command is named. */
export function addBuildCommand(program: Command): void {
  program.description("Builds a runtime that holds only what its editions and pipelines name.");
  addNarrowingFlags(addJobFlags(program))
    .option("-o, --output <folder>", "where the build goes: a new folder, or that of an earlier build")
    .option("-t, --tests", "also copy each edition's Testing folder")
    .option("--args <words>", "what catalyst.get_args() gives the .py scripts, as they are converted")
    .option("--standalone [node]", "add bin/catalyze-node, a copy of this Node or of the one that is named")
    .option("--typecheck", "check the types of the editions' own TypeScript files");
  addReportFlags(program)
    .addHelpText("after", EXAMPLES)
    .argument("[command]")
    .usage("[options] | <command> [options]")
    .helpCommand(true)
    .action(async (word: string | undefined, flags: BuildFlags) => {
      if (word !== undefined) throw unknownCommand(word, program);
      if (Object.keys(flags).length === 0) program.help({ error: true });
      const { build } = await import("../builder/build.ts");
      await build(flags);
    });
}
