import { join } from "node:path";
import { expect, test } from "vitest";
import { projectRoot } from "../support/catalyze.ts";
import { LAUNCHES } from "../support/launchers.ts";
import { scratch } from "../support/scratch.ts";
import { execute } from "./launch.ts";

/** Prints why it may not run alone, and with any argument, the variables that its runtime would get. */
const PROGRAM = `
  #include <stdio.h>
  #include "catalyze.h"
  #include "launcher.h"
  int main(int count, char **words, char **variables) {
    if (count == 1 && check_alone() != CATALYZE_OK) puts(catalyze_error_message());
    for (; count > 1 && *variables; variables++) if (!is_withheld(*variables)) puts(*variables);
  }`;

test("the library counts a launcher's ranks as the runtime does, and hides them from what it starts", () => {
  const cwd = scratch({ "main.c": PROGRAM });
  const native = (path) => join(projectRoot, "core/adaptors/native", path);
  const sources = ["main.c", native("library/launcher.c"), native("library/status.c")];
  expect(execute(["cc", "-I", native("include"), "-I", native("library"), ...sources], { cwd }).status).toBe(
    0,
  );
  const run = (variables, ...words) =>
    execute(["env", "-i", ...variables, "./a.out", ...words], { cwd }).stdout;
  for (const [name, env, ranks] of LAUNCHES) {
    const variables = Object.entries(env).map((pair) => pair.join("="));
    expect(run(variables).split(" or more")[0], name).toBe(ranks > 1 ? `This is one of ${ranks} ranks` : "");
    expect(run(run(variables, "list").split("\n").filter(Boolean)), `a child under ${name}`).toBe("");
  }
});
