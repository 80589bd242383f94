export { dumpInputs } from "./dump-inputs.ts";
export { ParallelXML } from "./parallel-xml.ts";
export { XMLEncodings } from "./xml-encodings.ts";
export { XMLWriter } from "./xml-writer.ts";
