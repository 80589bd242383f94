// Pulsing flow in a pipe, on a mesh with wedges along the axis and hexahedra around them.
// It saves a cross-section, and a history of the flux through it.
//   node examples/unstructured-grid.mjs [FOLDER]
import { CSVWriter, IntegrateVariables, Processor, Slice, unstructuredGrid, XMLWriter } from "catalyze";

const [RINGS, SECTORS, LAYERS] = [12, 48, 8];
const [HEXAHEDRON, WEDGE] = [12, 13];
const PER_LAYER = 1 + RINGS * SECTORS;

/** Each layer has one point on the axis, and then its rings. @param {number} ring @param {number} sector */
const inLayer = (ring, sector) => (ring === 0 ? 0 : 1 + (ring - 1) * SECTORS + (sector % SECTORS));

const points = new Float64Array(3 * PER_LAYER * (LAYERS + 1));
const [types, connectivity] = /** @type {number[][]} */ ([[], []]);
for (let layer = 0; layer <= LAYERS; layer++) {
  for (let ring = 0; ring <= RINGS; ring++) {
    for (let sector = 0; sector < SECTORS; sector++) {
      const [radius, angle] = [ring / RINGS, (2 * Math.PI * sector) / SECTORS];
      const point = layer * PER_LAYER + inLayer(ring, sector);
      points.set([radius * Math.cos(angle), radius * Math.sin(angle), layer / 2], 3 * point);
      if (layer === LAYERS || ring === RINGS) continue;
      const [here, next] = [inLayer(ring, sector), inLayer(ring, sector + 1)];
      const [outer, outerNext] = [inLayer(ring + 1, sector), inLayer(ring + 1, sector + 1)];
      // In VTK, a wedge's base faces away from its top, and a hexahedron's faces towards it.
      const base = ring === 0 ? [here, outerNext, outer] : [here, outer, outerNext, next];
      connectivity.push(...[layer, layer + 1].flatMap((at) => base.map((id) => at * PER_LAYER + id)));
      types.push(ring === 0 ? WEDGE : HEXAHEDRON);
    }
  }
}

// The grid only points at `speed`, so one grid serves every step.
const speed = new Float64Array(points.length / 3);
const pipe = unstructuredGrid({ points, types, connectivity, pointData: { speed } });

const section = Slice("input", { sliceType: { type: "Plane", origin: [0, 0, 1.8], normal: [0, 0, 1] } });
const processor = new Processor({ outputDirectory: process.argv[2] ?? "results/unstructured-grid" });
processor.addPipeline([
  XMLWriter(section, { fileName: "section_%t", frequency: 5 }),
  CSVWriter(IntegrateVariables(section), { fileName: "flux" }),
]);
// The mesh never moves, so the slice finds its cells only once.
processor.declareStatic("geometry");

for (let step = 0; step <= 20; step++) {
  const time = step / 20;
  const peak = 2 + Math.sin(2 * Math.PI * time);
  for (let point = 0; point < speed.length; point++) {
    speed[point] = peak * (1 - points[3 * point] ** 2 - points[3 * point + 1] ** 2);
  }
  processor.process({ step, time }, () => pipe);
}
processor.finalize();
