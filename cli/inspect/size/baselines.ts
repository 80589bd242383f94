// Makes the builds of another commit: from its files, with its dependencies, and by its own catalyze.
import { existsSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { CatalyzeError, isCatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import { contains, realPath } from "../../builder/disk/paths.ts";
import { type Baseline, readBaseline } from "../../builder/report/baseline.ts";
import { ancestors, packageIn } from "../../builder/tree/root.ts";
import { installed } from "../../host/installed.ts";
import { typedPath } from "../../host/typed-path.ts";
import { type Commit, checkOut } from "./commit.ts";
import { installDependencies, runIn } from "./dependencies.ts";
import { attempt } from "./programs.ts";
import { type ListedBuild, readSizeFile, type SizeFile } from "./size-file.ts";

const PACKAGE = "catalyze";
const BIN = "cli/bin.mjs";

/** A baseline, or the reason that there is none. */
export interface Earlier {
  readonly baseline?: Baseline;
  readonly absence?: string;
}

/** Where a path of the list leads from its folder. Nothing for the name of a shipped edition. */
export function located(folder: string, written: string): string | undefined {
  const path = typedPath(resolve(folder, written.replaceAll("\\", "/")));
  return existsSync(path) ? path : undefined;
}

export class Baselines {
  /** The folder of the list, in the work tree and in the copy of the commit. */
  private readonly live: string;
  private readonly folder: string;
  /** The builds that the commit's own list has. */
  readonly listed: readonly ListedBuild[];
  private readonly bin: string;

  /** `scratch` is an empty folder. */
  constructor(
    file: SizeFile,
    private readonly commit: Commit,
    private readonly scratch: string,
  ) {
    const copy = join(scratch, "commit");
    checkOut(commit, copy);
    this.live = realPath(file.folder);
    this.folder = join(copy, relative(commit.top, this.live));
    this.listed = this.readList(join(this.folder, basename(file.path)));
    const inCopy = (folder: string) =>
      contains(copy, folder) && !relative(copy, folder).includes("node_modules") && existsSync(folder);
    const paths = [...file.builds, ...this.listed].flatMap(({ repo = ".", editions }) => [repo, ...editions]);
    const used = paths.flatMap((path) => ancestors(resolve(this.folder, path))).filter(inCopy);
    if (file.install) runIn(existsSync(this.folder) ? this.folder : copy, file.install, commit);
    else installDependencies(commit, copy, used);
    this.bin = this.findCatalyze(ancestors(this.folder).filter(inCopy));
  }

  private readList(path: string): readonly ListedBuild[] {
    try {
      return readSizeFile(path).builds;
    } catch (error) {
      // The commit is older than the list, or had a broken one. Today's then says what to build.
      if (isCatalyzeError(error)) return [];
      throw error;
    }
  }

  /** The runtime comes with catalyze, so an update of that is a change like any other. */
  private findCatalyze(folders: readonly string[]): string {
    const candidates = folders.flatMap((folder) => [folder, join(folder, "node_modules", PACKAGE)]);
    const own = candidates.find(
      (folder) => packageIn(folder)?.json.name === PACKAGE && existsSync(join(folder, BIN)),
    );
    if (own && !existsSync(join(own, "dist"))) runIn(own, "npm run prepare", this.commit);
    return own ? join(own, BIN) : installed(BIN);
  }

  /** What a path of the list is at the commit. Nothing if it is only in the work tree. */
  private pathThen(written: string): string | undefined {
    const now = located(this.live, written);
    if (now && !contains(this.commit.top, now)) return now;
    const then = located(this.folder, now ? relative(this.live, now) : written);
    return then ?? (now ? undefined : written);
  }

  /** A build that the commit does not list is still compared, if its inputs were there. */
  of(build: ListedBuild): Earlier {
    const { name, repo, editions, pipelines, platform, grids, exact } =
      this.listed.find((other) => other.name === build.name) ?? build;
    const { ref } = this.commit;
    const inputs = [
      ...(repo ? [["repo", repo]] : []),
      ...editions.map((path) => ["edition", path]),
      ...pipelines.map((path) => ["pipeline", path]),
    ];
    const lacking = inputs.find(([, path]) => this.pathThen(path) === undefined);
    if (lacking) return { absence: `It is new: ${ref} has no ${quote(lacking[1])}.` };
    const out = join(this.scratch, "baselines", name);
    const words = [
      ...inputs.flatMap(([flag, path]) => [`--${flag}`, this.pathThen(path) ?? path]),
      ...(platform ? ["--platform", platform] : []),
      ...(grids ? ["--grids", grids.join(",")] : []),
      ...(exact ? ["--exact"] : []),
    ];
    const { status, complaint } = attempt(process.execPath, [this.bin, ...words, "-o", out], {
      cwd: this.scratch,
    });
    // A build that is over its budget fails, but has its report.
    const report = join(out, "report.json");
    if (existsSync(report)) return { baseline: readBaseline(report) };
    const said = complaint.replaceAll(join(this.folder, "/"), "");
    const reason = said.split("\n").find((line) => !/^(warning:|\s)/.test(line));
    if (status === 2)
      return { absence: `It does not build at ${ref}, so its growth is not checked: ${reason}` };
    throw new CatalyzeError(`Building ${quote(name)} at ${quote(ref)} broke off.`, {
      remedy: `${said}\nCheck that catalyze runs at that commit.`,
    });
  }
}
