export { PPLYWriter } from "./ply-writer.ts";
