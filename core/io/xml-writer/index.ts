export { XMLWriter } from "./xml-writer.ts";
