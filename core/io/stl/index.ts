export { PSTLWriter } from "./stl-writer.ts";
