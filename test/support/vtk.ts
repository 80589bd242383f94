import { execFileSync } from "node:child_process";

/** Runs Python that may import VTK, NumPy and h5py, with `given` as its arguments, and parses the JSON that it prints. */
export function withVtk(program: string, ...given: string[]) {
  const python = process.env.VTK_PYTHON;
  if (!python) throw new Error("Set VTK_PYTHON to a Python that has VTK 9.7, NumPy and h5py.");
  const printed = execFileSync(python, ["-c", program, ...given], {
    encoding: "utf8",
    timeout: 60_000,
    maxBuffer: 1 << 28,
  });
  return JSON.parse(printed);
}
