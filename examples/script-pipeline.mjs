// A pipeline that is a script, and so can look at the data before it decides what to write: the surface at half of
// the current peak temperature, for as long as that peak is high. A simulation adds it with `addScript`.
//   node examples/multipiece.mjs
//   npx catalyze run examples/script-pipeline.mjs --input results/multipiece/cube.pvd -o results/script
import { Contour, XMLWriter } from "catalyze";

/** @param {import("catalyze").DataDescription} description */
export function requestDataDescription(description) {
  description.input().request(["temperature"]);
  return description.step % 2 === 0;
}

/** @type {import("catalyze").Script["coProcess"]} */
export function coProcess({ step }, context) {
  const [, peak] = context.range("input", "temperature");
  const { hot = 80 } = context.parameters;
  if (context.rank === 0) console.log(`Step ${step}: the peak is ${peak.toFixed(1)}.`);
  if (peak < Number(hot)) return;
  const halfPeak = Contour("input", { contourBy: "temperature", isosurfaces: [peak / 2] });
  context.write(XMLWriter(halfPeak, { fileName: "half-peak_%t" }));
}
