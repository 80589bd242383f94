export { HDFWriter } from "./hdf-writer.ts";
