/** Something of the code, of its kernels, of the font ("wOFF" in base64), of Viridis and of the JPEG encoder. */
export const TRACES = ["cameraViewAngle", "shadeLayer", "d09GRg", "440154", "jpeg-js"];
const PARTS = /^rendering\/|@fontsource|d3-|jpeg-js/;

/** The files of rendering that a build kept, and the traces of it in the bundle. */
export function renderingIn({ kept, read }) {
  const code = read("index.mjs");
  return [...kept.filter((path) => PARTS.test(path)), ...TRACES.filter((trace) => code.includes(trace))];
}
