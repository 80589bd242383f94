export { CSVWriter } from "./csv-writer.ts";
