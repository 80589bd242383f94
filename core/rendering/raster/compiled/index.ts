// `npm run kernels` writes this folder from the .kernel.ts files.
import clearCode from "./clear.wasm" with { type: "bytes" };
import drawCode from "./draw.wasm" with { type: "bytes" };
import projectionCode from "./projection.wasm" with { type: "bytes" };
import rayCasterCode from "./ray-caster.wasm" with { type: "bytes" };
import resolveCode from "./resolve.wasm" with { type: "bytes" };
import runsCode from "./runs.wasm" with { type: "bytes" };
import shadeCode from "./shade.wasm" with { type: "bytes" };

type Jobs = Record<string, { members: string[]; written: string[] }>;

export const COMPILED: { code: Uint8Array; kernels: Jobs }[] = [
  { code: clearCode, kernels: {"clearBands":{"members":["pose","isParallel","focalLength","centerX","centerY","near","far","samples","width","height","top","shift","offsets","notes","nearness","colors","floors","measured","heads","ints","floats"],"written":["notes","nearness","colors","floors","measured","heads","ints","floats"]}} },
  { code: drawCode, kernels: {"drawLayer":{"members":["pose","isParallel","focalLength","centerX","centerY","near","far","samples","width","height","top","shift","offsets","notes","nearness","colors","floors","measured","heads","ints","floats","firstId","opacity","corners","xyz","screen","connectivity","size","radius","outline","outlineCorners","firsts","boxes","slices","starts","members"],"written":["notes","nearness","colors","floors","measured","heads","ints","floats","corners"]}} },
  { code: projectionCode, kernels: {"projectPoints":{"members":["pose","isParallel","focalLength","centerX","centerY","near","far","samples","xyz","points","screen"],"written":["screen"]}} },
  { code: rayCasterCode, kernels: {"castRays":{"members":["pose","isParallel","focalLength","centerX","centerY","near","far","samples","width","height","top","shift","offsets","notes","nearness","colors","floors","measured","heads","ints","floats","palette","colorCount","isLog","scaleStart","scaleFactor","axes","shrinks","axisStarts","countsCells","rays","sight","footprint","values","onCells","ghosts","holeMarks","extinctions","stepLength","stepsPerFragment"],"written":["notes","nearness","colors","floors","measured","heads","ints","floats","rays"]}} },
  { code: resolveCode, kernels: {"resolveBands":{"members":["pose","isParallel","focalLength","centerX","centerY","near","far","samples","width","height","top","shift","offsets","notes","nearness","colors","floors","measured","heads","ints","floats","backdrop","pixels"],"written":["notes","nearness","colors","floors","measured","heads","ints","floats","pixels"]}} },
  { code: runsCode, kernels: {"findRuns":{"members":["screen","points","connectivity","count","size","reach","samples","runs","firsts","boxes"],"written":["runs","firsts","boxes"]}} },
  { code: shadeCode, kernels: {"surveyLayers":{"members":["pose","isParallel","focalLength","centerX","centerY","near","far","samples","width","height","top","shift","offsets","notes","nearness","colors","floors","measured","heads","ints","floats","firstIds","layers","spans"],"written":["notes","nearness","colors","floors","measured","heads","ints","floats","spans"]},"shadeLayer":{"members":["pose","isParallel","focalLength","centerX","centerY","near","far","samples","width","height","top","shift","offsets","notes","nearness","colors","floors","measured","heads","ints","floats","palette","colorCount","isLog","scaleStart","scaleFactor","firstId","count","isOpaque","xyz","screen","connectivity","size","radius","sight","color","values","hasPointValues","hasCellValues","sources","normals","hasNormals","lighting","isLit"],"written":["notes","nearness","colors","floors","measured","heads","ints","floats"]}} },
];
