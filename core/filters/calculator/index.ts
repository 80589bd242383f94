export { Calculator } from "./calculator.ts";
