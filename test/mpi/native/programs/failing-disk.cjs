// While the file "full" exists, a write to a file takes half of its bytes and then fails. With "hang" it never returns.
const fs = require("node:fs");

const { writeSync } = fs;
fs.writeSync = (descriptor, bytes, start, length, position) => {
  if (position === undefined) return writeSync(descriptor, bytes, start, length);
  while (fs.existsSync("hang")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  if (!fs.existsSync("full")) return writeSync(descriptor, bytes, start, length, position);
  // Bytes that a file has already need no more room.
  if (position + length <= fs.fstatSync(descriptor).size)
    return writeSync(descriptor, bytes, start, length, position);
  writeSync(descriptor, bytes, start, length >> 1, position);
  throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
};
require("node:module").syncBuiltinESMExports();
