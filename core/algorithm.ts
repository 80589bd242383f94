export { CatalyzeError } from "./diagnostics/problem.ts";
