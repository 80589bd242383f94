const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Settles when the user ends the program, or closes its terminal. A second signal ends it at once. */
export function interrupted(): Promise<void> {
  return new Promise((resolve) => {
    function stop(): void {
      for (const signal of SIGNALS) process.off(signal, stop);
      resolve();
    }
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}
