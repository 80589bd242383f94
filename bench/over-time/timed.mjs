/**
 * The milliseconds of processor time that some work takes.
 * @type {(work: () => void) => number}
 */
export function timed(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}
