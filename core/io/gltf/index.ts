export { GLTFWriter } from "./gltf-writer.ts";
