// Node shows an uncaught error under the line that threw it, which in a bundle is a screen of minified code.
import { isCatalyzeError } from "../diagnostics/problem.ts";
import { builtIn } from "../platform/built-in.ts";

function shorten(error: unknown): void {
  const isFatal = process.listenerCount("uncaughtException") === 0;
  if (!isFatal || !isCatalyzeError(error) || !builtIn("worker_threads").isMainThread) return;
  process.once("uncaughtException", () => {
    const calls = ((error.cause ?? error) as Error).stack?.match(/\n +at .*/g) ?? [];
    console.error(error.message + calls.filter((call) => !call.includes(import.meta.url)).join(""));
    process.exit(1);
  });
}

/**
 * Makes a CatalyzeError that ends the process print its message and the program's own calls.
 * Other errors, and a program with a handler of its own, are left alone.
 */
export function shortenUncaught(): void {
  // A process that loads many runtimes would be warned of too many listeners.
  if (process.listenerCount("uncaughtExceptionMonitor") < 5) process.on("uncaughtExceptionMonitor", shorten);
}
