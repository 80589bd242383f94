// How a server is reached, for the terminal and for the rendezvous file.
import { isIPv6 } from "node:net";
import { hostname, userInfo } from "node:os";
import type { Server } from "./server.ts";

const bracketed = (host: string): string => (isIPv6(host) ? `[${host}]` : host);
const isEveryAddress = (host: string): boolean => host === "0.0.0.0" || host === "::";

/** The name by which other machines connect, if they can. */
export function reachableHost({ host }: Server): string {
  return isEveryAddress(host) ? hostname() : host;
}

function login(): string {
  try {
    return `${userInfo().username}@${hostname()}`;
  } catch {
    return hostname(); // In a container, a user may have no name.
  }
}

/** The address to open stands alone on standard output, for scripts. */
export function announce(server: Server): void {
  const { port, token } = server;
  const host = bracketed(isEveryAddress(server.host) ? "127.0.0.1" : server.host);
  console.log(`http://${host}:${port}/${token}/`);
  const lines = [
    "Open this address in a browser, and keep it to yourself. From another machine, first run there:",
    `  ssh -N -L ${port}:${host}:${port} ${login()}`,
  ];
  if (host !== "127.0.0.1") lines.push(`and open http://127.0.0.1:${port}/${token}/`);
  console.error(lines.join("\n"));
}
