// The files that put a Node into a build, so that it runs on a machine that has none.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CatalyzeError, quoteAll } from "../../../../core/diagnostics/problem.ts";
import { fileProblem } from "../../../../core/diagnostics/system.ts";
import { realPath } from "../../disk/paths.ts";
import type { Job } from "../../editions/job.ts";
import type { OutputFile } from "../../emit/copies.ts";
import { isFile } from "../../tree/root.ts";
import { isElf, type Linkage, linkageOf } from "./elf.ts";
import { licenceBeside } from "./licence.ts";

const PROGRAM = "bin/catalyze-node";
const LICENCE = "bin/LICENSE-node.txt";
const REMEDY =
  "Unpack one of Node's own archives for the cluster's architecture, and give --standalone=FOLDER/bin/node.";

/** Every Linux has these, and Node's own builds need no others. */
const SYSTEM_LIBRARIES = /^(ld-|ld64\.|libc\.musl-|lib(c|m|dl|rt|util|pthread|atomic|gcc_s|stdc\+\+)\.so)/;
/** As a program in bin/ names the folder lib/ beside that. */
const OWN_LIBRARIES = /^\$(ORIGIN|\{ORIGIN\})\/\.\.\/lib\/?$/;

function refusal(file: string, reason: string): CatalyzeError {
  return new CatalyzeError(reason, { place: { file }, remedy: REMEDY });
}

function read(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw fileProblem(error, "read", file);
  }
}

function checkedLinkage(bytes: Buffer, file: string): Linkage {
  if (bytes[4] !== 2) throw refusal(file, "This is not a 64-bit program.");
  try {
    return linkageOf(bytes);
  } catch {
    throw refusal(file, "This file is damaged or cut short.");
  }
}

/** The libraries that a Node finds in the lib/ beside its bin/, as conda's does. They keep that place. */
function librariesOf(program: string, bytes: Buffer): Map<string, Buffer> {
  const folder = join(dirname(program), "../lib");
  const { needed, searched } = checkedLinkage(bytes, program);
  const looksBeside = searched.some((place) => OWN_LIBRARIES.test(place));
  const libraries = new Map<string, Buffer>();
  const wanted = new Set(needed);
  const lacking: string[] = [];
  for (const name of wanted) {
    const file = join(folder, name);
    if (looksBeside && !name.includes("/") && isFile(file)) {
      const content = read(file);
      libraries.set(name, content);
      for (const next of checkedLinkage(content, file).needed) wanted.add(next);
    } else if (!SYSTEM_LIBRARIES.test(name)) {
      lacking.push(name);
    }
  }
  if (lacking.length === 0) return libraries;
  throw refusal(program, `This Node cannot run on a machine that lacks ${quoteAll(lacking)}.`);
}

function checkIsNode(program: string, bytes: Buffer): void {
  if (bytes.toString("latin1", 0, 2) === "#!")
    throw refusal(program, "This is a script that starts Node, and not Node itself.");
  // Every Node exports or imports the C++ names that addons link to.
  if (!bytes.includes("_ZN4node") && !bytes.includes("@node@@")) throw refusal(program, "This is not Node.");
}

function licenceOf(program: string, warn: Job["warn"]): Buffer {
  const own = licenceBeside(program);
  if (own) return own;
  const details = {
    place: { file: program },
    remedy: "Put Node's LICENSE in its folder, or in the one above.",
  };
  const running = licenceBeside(realPath(process.execPath));
  if (!running)
    throw new CatalyzeError("The licence of this Node cannot be found, and it must go along.", details);
  warn(
    new CatalyzeError(
      `No licence lies beside this Node, so that of Node ${process.version} is taken.`,
      details,
    ),
  );
  return running;
}

/** `given` is the path of a Node, or `true` for the one that runs this. */
export function nodeFiles(given: string | true, warn: Job["warn"]): Map<string, OutputFile> {
  const program = realPath(given === true ? process.execPath : given);
  const bytes = read(program);
  checkIsNode(program, bytes);
  const libraries = isElf(bytes) ? librariesOf(program, bytes) : new Map<string, Buffer>();
  if (libraries.size > 0) {
    const reason = `This Node needs ${quoteAll(libraries.keys())}. They are copied to lib/, without licences of their own.`;
    warn(
      new CatalyzeError(reason, {
        place: { file: program },
        remedy: "Add those before you pass the build on.",
      }),
    );
  }
  return new Map([
    [PROGRAM, { content: bytes, isExecutable: true }],
    [LICENCE, { content: licenceOf(program, warn) }],
    ...Array.from(libraries, ([name, content]): [string, OutputFile] => [`lib/${name}`, { content }]),
  ]);
}
