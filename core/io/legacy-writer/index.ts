export { DataSetWriter } from "./data-set-writer.ts";
