// What the library runs, with the folder of a runtime if that is not the one beside this file.
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const file = resolve(process.argv[2] ?? fileURLToPath(new URL(".", import.meta.url)), "index.mjs");

/** @type {(reason: string) => never} */
function refuse(reason) {
  console.error(`catalyze: ${file}  ${reason}\n  Build a runtime with -i base -i native.`);
  process.exit(2);
}

const { Processor, serveSimulation } = await import(pathToFileURL(file).href).catch((error) =>
  refuse(`This runtime cannot be loaded: ${error.message}`),
);
if (!serveSimulation) refuse("This runtime cannot serve a simulation in C, Fortran or Python.");
await serveSimulation(createRequire(import.meta.url)("./shared-memory.node"), Processor.registry);
