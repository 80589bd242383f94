import { once } from "node:events";
import { request } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { openWire } from "../../../../core/live/wire.ts";
import { connectPage } from "../../../support/servers.ts";
import { AN_HOUR, connectTo, mockSimulation, ownServer } from "../mock.ts";

async function get({ port }, path: string, headers = {}, method = "GET") {
  const [response] = await once(
    request({ host: "127.0.0.1", port, path, headers, method, agent: false }).end(),
    "response",
  );
  return {
    status: response.statusCode,
    headers: response.headers,
    body: (await response.toArray()).join(""),
  };
}

const flipped = (token) => (token[0] === "0" ? "1" : "0") + token.slice(1);

test("without the token there is no file and no socket", async () => {
  const server = await ownServer();
  const { token } = server;
  expect(token).toMatch(/^[\da-f]{32}$/);
  expect(server.host).toBe("127.0.0.1");
  for (const path of [
    "/",
    "/main.js",
    `/${flipped(token)}/`,
    `/${token.slice(1)}/`,
    `/${token}0/`,
    `/?${token}`,
  ]) {
    expect(await get(server, path)).toMatchObject({ status: 403, body: "" });
    await expect(connectPage(`http://127.0.0.1:${server.port}${path}`)).rejects.toThrow("403");
  }
});

test("a simulation with another token is told nothing", async () => {
  const server = await ownServer();
  const { socket, closed } = connectTo(server);
  const heard = [];
  const note = (what) => heard.push(what);
  openWire(socket, { role: "simulation", token: flipped(server.token), onOpen: note, onFrame: note });
  await closed;
  expect(heard).toEqual([]);
});

test.each([
  [{ origin: "http://example.invalid" }, false],
  [{ origin: "null" }, false],
  [{ host: "localhost:9000", origin: "http://localhost:9001" }, false],
  [{ host: "example.invalid:9000", origin: "http://example.invalid:9000" }, false],
  [{ host: "localhost.example.invalid" }, false],
  [{ host: "127.0.0.1.example.invalid" }, false],
  // The near end of an SSH tunnel.
  [{ host: "localhost:9000", origin: "http://localhost:9000" }, true],
  [{ host: "[::1]:9000", origin: "http://[::1]:9000" }, true],
])("%j is let in: %s", async (headers, isLetIn) => {
  const server = await ownServer();
  expect((await get(server, `/${server.token}`, headers)).status).toBe(isLetIn ? 307 : 403);
  const opened = await connectPage(server.address, { headers }).then(Boolean, () => false);
  expect(opened).toBe(isLetIn);
});

test("no file but the page's own is served", async () => {
  const server = await ownServer();
  for (const path of ["../catalog.json", "..%2fcatalog.json", "/etc/hostname", "constructor"])
    expect(await get(server, `/${server.token}/${path}`)).toMatchObject({ status: 404, body: "" });
  const { status, headers } = await get(server, `/${server.token}/`, {}, "PUT");
  expect(status).toBe(405);
  expect(headers).toMatchObject({ "referrer-policy": "no-referrer", "cache-control": "no-store" });
  expect(headers["content-security-policy"]).toMatch(/^default-src 'none'; script-src 'self';/);
});

test.each([
  ["too long", `"${"x".repeat(4_000_000)}"`, 1009],
  ["nested too deep", `{"type":"edit","ticket":1,"definition":${"[".repeat(65)}${"]".repeat(65)}}`, 1008],
  ["not JSON", "pause", 1008],
  ["the server's to send", '{"type":"presence","pages":9}', 1008],
  ["of the wrong shape", '{"type":"watch","watches":[null]}', 1008],
])("a message that is %s closes its page, and goes no further", async (_, message, code) => {
  const server = await ownServer();
  const simulation = await mockSimulation(server);
  const page = await connectPage(server.address);
  page.socket.send(message);
  page.send({ type: "resume" });
  expect((await once(page.socket, "close"))[0]).toBe(code);
  (await connectPage(server.address)).send({ type: "pause" });
  await simulation.next("pause");
  expect(simulation.messages.filter(({ type, pages }) => type !== "presence" || pages > 2)).toEqual([]);
});

test("a connection that shows no token is closed, and one that has shown it stays", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const server = await ownServer();
  const [silent, slow] = [connectTo(server), connectTo(server)];
  slow.socket.write("GET / HTTP/1.1\r\n");
  await Promise.all([silent.connected, slow.connected]);
  const [simulation, page] = [await mockSimulation(server), await connectPage(server.address)];
  vi.advanceTimersByTime(AN_HOUR);
  vi.useRealTimers();
  await Promise.all([silent.closed, slow.closed]);
  page.send({ type: "pause" });
  await simulation.next("pause");
});

test("idle connections make room for the owner's", async () => {
  const server = await ownServer();
  const idle = Array.from({ length: 64 }, () => connectTo(server));
  await Promise.all(idle.map(({ connected }) => connected));
  await (await connectPage(server.address)).next("welcome");
  await Promise.any(idle.map(({ closed }) => closed));
});

test("the seventeenth page is told to wait", async () => {
  const server = await ownServer();
  await Promise.all(Array.from({ length: 16 }, () => connectPage(server.address)));
  const [code, reason] = await once((await connectPage(server.address)).socket, "close");
  expect([code, String(reason)]).toEqual([1013, "16 pages are open already."]);
});
