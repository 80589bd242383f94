// Parses the formulas of Calculator and of conditions, by precedence climbing. Nothing here runs them.
import { CatalyzeError, quote } from "../diagnostics/problem.ts";

const MAX_FORMULA_LENGTH = 20_000;
const MAX_FORMULA_DEPTH = 300;

/**
 * Operators are calls too: `+ - * / % ^`, `< <= > >= == !=`, `and`, `or`, `not`, `negate`, `if`, `dot` for
 * `a.b`, and `component` for `v[i]`. A call's name is in lower case. `at` is the offset in the formula.
 */
export type Expression =
  | { readonly kind: "number"; readonly value: number; readonly at: number }
  | { readonly kind: "name"; readonly name: string; readonly at: number }
  | {
      readonly kind: "call";
      readonly name: string;
      readonly args: readonly Expression[];
      readonly at: number;
    };

const TOKEN =
  /\s*((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[\p{L}_][\p{L}\p{M}\p{N}_]*|"[^"]*"|'[^']*'|[<>=!]=|<>|&&|\|\||\*\*|\S|$)/iuy;
const SPELLINGS = new Map(
  Object.entries({
    "&&": "and",
    "&": "and",
    "||": "or",
    "|": "or",
    "!": "not",
    "=": "==",
    "<>": "!=",
    "**": "^",
    ".": "dot",
  }),
);
/** The loosest first. */
const PRECEDENCE = [
  ["or"],
  ["and"],
  ["<", "<=", ">", ">=", "==", "!="],
  ["+", "-"],
  ["*", "/", "%"],
  ["dot"],
  ["^"],
];
const COMPARISON = 2;
const POWER = PRECEDENCE.length - 1;

/** An error that points at a character of a formula. */
export function formulaProblem(text: string, at: number, reason: string, remedy: string): CatalyzeError {
  const start = Math.max(0, at - 60);
  const excerpt = text.slice(start, at + 30).replace(/\s/g, " ");
  return new CatalyzeError(reason, { remedy: `${excerpt}\n${" ".repeat(at - start)}^\n${remedy}` });
}

export function parseExpression(text: string): Expression {
  if (text.length > MAX_FORMULA_LENGTH) {
    throw new CatalyzeError(`This formula is longer than ${MAX_FORMULA_LENGTH} characters.`, {
      remedy: "Split it.",
    });
  }
  let [written, token, at, depth] = ["", "", 0, 0];

  function advance(): void {
    TOKEN.lastIndex = at + written.length;
    written = TOKEN.exec(text)?.[1] ?? "";
    at = TOKEN.lastIndex - written.length;
    token = SPELLINGS.get(written) ?? written.toLowerCase();
  }

  function unexpected(expected: string): never {
    const reason = written ? `Unexpected ${quote(written)} in the formula.` : "The formula ends too early.";
    throw formulaProblem(text, at, reason, `It needs ${expected} here.`);
  }

  function skip(expected: string): boolean {
    if (token !== expected) return false;
    advance();
    return true;
  }

  function closed(inner: Expression, mark: string): Expression {
    return skip(mark) ? inner : unexpected(quote(mark));
  }

  function deepen(): void {
    if (++depth <= MAX_FORMULA_DEPTH) return;
    throw formulaProblem(
      text,
      at,
      `This formula is more than ${MAX_FORMULA_DEPTH} operations deep.`,
      "Split it.",
    );
  }

  const call = (name: string, at: number, ...args: Expression[]): Expression => ({
    kind: "call",
    name,
    args,
    at,
  });

  function operand(): Expression {
    const [word, start] = [written, at];
    if (skip("-")) return call("negate", start, binary(POWER));
    if (skip("+")) return binary(POWER);
    if (skip("not")) return call("not", start, binary(COMPARISON));
    if (skip("(")) return closed(conditional(), ")");
    if (!/^(\.?\d|[\p{L}_]|["'].)/su.test(word)) unexpected("a number, a name or a bracket");
    advance();
    if (/^[.\d]/.test(word)) return { kind: "number", value: Number(word), at: start };
    if (/^["']/.test(word)) return { kind: "name", name: word.slice(1, -1), at: start };
    if (!skip("(")) return { kind: "name", name: word, at: start };
    const args = [conditional()];
    while (skip(",")) args.push(conditional());
    return closed(call(word.toLowerCase(), start, ...args), ")");
  }

  function binary(loosest: number): Expression {
    const outerDepth = depth;
    deepen();
    let left = operand();
    for (;;) {
      const [name, start] = [token, at];
      const level = PRECEDENCE.findIndex((operators) => operators.includes(name));
      if (name !== "[" && level < loosest) break;
      advance();
      deepen();
      if (name === "[") left = closed(call("component", start, left, conditional()), "]");
      else left = call(name, start, left, binary(Math.min(level + 1, POWER)));
    }
    depth = outerDepth;
    return left;
  }

  function conditional(): Expression {
    const condition = binary(0);
    const start = at;
    if (!skip("?")) return condition;
    deepen();
    const choice = call("if", start, condition, closed(conditional(), ":"), conditional());
    depth--;
    return choice;
  }

  advance();
  const expression = conditional();
  return written ? unexpected("an operator, such as *,") : expression;
}
