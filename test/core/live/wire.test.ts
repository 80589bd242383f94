import { once } from "node:events";
import * as fs from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { Duplex } from "node:stream";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { MAX_COMMAND_BYTES } from "../../../core/live/limits.ts";
import { newToken, publishRendezvous, readRendezvous } from "../../../core/live/rendezvous.ts";
import { openWire } from "../../../core/live/wire.ts";
import { scratch } from "../../support/scratch.ts";

/** The two ends of a connection on loopback. */
async function sockets() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const client = connect(server.address().port, "127.0.0.1");
  const [accepted] = await once(server, "connection");
  server.close();
  onTestFinished(() => void [client.destroy(), accepted.destroy()]);
  return [client, accepted];
}

function end(socket, role, token) {
  const state = { frames: [], heard: [], wire: undefined, opened: undefined };
  socket.on("data", (chunk) => state.heard.push(chunk));
  state.opened = new Promise((resolve) =>
    openWire(socket, {
      role,
      token,
      onOpen(wire) {
        state.wire = wire;
        resolve(wire);
      },
      onFrame: (bytes) => state.frames.push(bytes),
    }),
  );
  return state;
}

const faultOf = async (socket) => (await once(socket, "error"))[0].message;

test("frames arrive whole however the bytes are cut, and the token is not among them", async () => {
  const cuts = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
  const arrives = fc.asyncProperty(
    fc.array(fc.uint8Array({ minLength: 1, maxLength: 99 })),
    cuts,
    async (frames, lengths) => {
      let cut = 0;
      const pair = [0, 1].map((own) => {
        function write(bytes, _, done) {
          for (let at = 0; at < bytes.length; at += lengths[cut++ % lengths.length])
            pair[1 - own].push(bytes.subarray(at, at + lengths[cut % lengths.length]));
          done();
        }
        return Object.assign(new Duplex({ read() {}, write }), { setNoDelay() {} });
      });
      const token = newToken();
      const [simulation, server] = [end(pair[0], "simulation", token), end(pair[1], "server", token)];
      for (const frame of frames) (await simulation.opened).send(frame);
      await new Promise(setImmediate);
      expect(server.frames).toEqual(frames);
      const heard = Buffer.concat([...simulation.heard, ...server.heard]);
      expect([heard.includes(token), heard.includes(token, "hex")]).toEqual([false, false]);
    },
  );
  await fc.assert(arrives, { seed: 8, numRuns: 50 });
});

test("a client with another token gets a nonce and nothing else", async () => {
  const [client, accepted] = await sockets();
  const [stranger, server] = [end(client, "simulation", newToken()), end(accepted, "server", newToken())];
  const closed = new Promise((resolve) => client.on("close", resolve));
  expect(await faultOf(accepted)).toMatch(/another token/);
  await closed;
  expect([stranger.wire, server.wire, Buffer.concat(stranger.heard).length]).toEqual([
    undefined,
    undefined,
    36,
  ]);
});

test("a server that only echoes what the simulation says is not believed", async () => {
  const [client, accepted] = await sockets();
  accepted.on("error", () => {}).pipe(accepted);
  const simulation = end(client, "simulation", newToken());
  expect([await faultOf(client), simulation.wire]).toEqual(["The other end has another token.", undefined]);
});

test("a frame past the limit ends the connection at its header, before the handshake and after", async () => {
  const [browser, unproved] = await sockets();
  end(unproved, "server", newToken());
  browser.on("error", () => {}).write("GET / HTTP/1.1\r\n\r\n");
  expect(await faultOf(unproved)).toMatch(/the limit is 64\./);

  const [client, accepted] = await sockets();
  const token = newToken();
  await Promise.all([end(client, "simulation", token).opened, end(accepted, "server", token).opened]);
  const header = Buffer.alloc(4);
  header.writeUInt32BE(MAX_COMMAND_BYTES + 1);
  accepted.write(header);
  expect(await faultOf(client)).toMatch(/the limit is 4000000\./);
});

test("a rendezvous is private, and only its own server withdraws it", () => {
  const file = join(scratch(), "new/live.json");
  const [first, second] = [1, 2].map((port) => ({ host: "127.0.0.1", port, token: newToken() }));
  const withdrawals = [publishRendezvous(file, first), publishRendezvous(file, second)];
  expect([file, join(file, "..")].map((path) => fs.statSync(path).mode & 0o777)).toEqual([0o600, 0o700]);
  withdrawals[0]();
  expect(readRendezvous(file, fs)).toEqual(second);
  withdrawals[1]();
  expect(readRendezvous(file, fs)).toBeUndefined();
});

test("nothing is taken from a file that others can use, that another owns, or that holds something else", () => {
  const file = join(scratch(), "live.json");
  publishRendezvous(file, { host: "127.0.0.1", port: 1, token: newToken() });
  const foreign = {
    ...fs,
    fstatSync: (descriptor) => Object.assign(fs.fstatSync(descriptor), { uid: process.geteuid() + 1 }),
  };
  expect(() => readRendezvous(file, foreign)).toThrow(/another user/);
  for (const mode of [0o620, 0o602, 0o640]) {
    fs.chmodSync(file, mode);
    expect(() => readRendezvous(file, fs)).toThrow(/Others can/);
  }
  fs.chmodSync(file, 0o600);
  for (const text of ["", "null", '{"host":"127.0.0.1","port":1,"token":"short"}']) {
    fs.writeFileSync(file, text);
    expect(() => readRendezvous(file, fs)).toThrow(/does not hold/);
  }
});
