import { afterEach, expect, test, vi } from "vitest";
import { singleProcess } from "../../../core/parallel/communicator.ts";
import { launchedWorld, launchOf } from "../../../core/parallel/launch.ts";
import { LAUNCHES } from "../../support/launchers.ts";

afterEach(() => vi.unstubAllEnvs());

test.each(LAUNCHES)("a process under %s never runs alone beside others", (_, env, ranks, mayBeMore) => {
  expect(launchOf(env)).toEqual({ ranks, mayBeMore });
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const world = { rank: 0, size: 99 };
  expect(launchedWorld({ world: () => world })).toBe(ranks > 1 || mayBeMore ? world : singleProcess);
  if (ranks === 1) expect(launchedWorld(undefined)).toBe(singleProcess);
  else expect(() => launchedWorld(undefined)).toThrow(new RegExp(`${ranks} ranks[^]*CATALYZE_RANKS=1`));
});
