// Follows `this` through a function that is called as a member of an index: its aliases, and the functions that it is handed to.
import { Bindings } from "./bindings.ts";
import { ts } from "./compiler.ts";
import { addTo } from "./grouping.ts";
import type { Imported, Site } from "./outline.ts";
import { isMarked, isValue, readsFrom } from "./reads.ts";
import {
  descend,
  dottedName,
  isAccess,
  isAssignment,
  keyOf,
  nameOf,
  siteOf,
  unwrap,
  wrapped,
} from "./syntax.ts";

/** How a function gets the object: as `this`, as the parameter at a position, or as `this` of the function that it makes. */
export type Receiving = "this" | number | "made";

type Role = Receiving | "alias";

export interface ThisReads {
  /** The members that are read. */
  readonly paths: string[][];
  /** The imported functions that get the object. */
  readonly handedTo: { readonly callee: Imported; readonly as: Receiving }[];
  /** Where the object goes out of sight, or is read by a computed key. */
  readonly lostAt: Site[];
}

const TAKES_A_RECEIVER = /^(forEach|map|flatMap|filter|some|every|find(Last)?(Index)?|from)$/;

function isAny(node: ts.Node, ...kinds: ts.SyntaxKind[]): boolean {
  return kinds.includes(ts.isBinaryExpression(node) ? node.operatorToken.kind : node.kind);
}

/** Whether a node gives one of its operands as its value, as `a || b` does. */
function choosesAmongOperands(node: ts.Node): boolean {
  const kinds = ts.SyntaxKind;
  return isAny(
    node,
    kinds.BarBarToken,
    kinds.AmpersandAmpersandToken,
    kinds.QuestionQuestionToken,
    kinds.CommaToken,
    kinds.ConditionalExpression,
  );
}

function hasOwnThis(node: ts.Node): boolean {
  return ts.isClassLike(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node));
}

/** The names under which a file's outline may know a value. Scopes are not told apart, which can only keep more. */
function namesOf(node: ts.Node): string[] {
  const { parent } = node;
  if (wrapped(parent) === node) return namesOf(parent);
  if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) return [node.name?.text ?? "default"];
  if (ts.isExportAssignment(parent)) return [parent.isExportEquals ? "exports" : "default"];
  if (ts.isVariableDeclaration(parent) && parent.initializer === node) return [nameOf(parent.name) ?? ""];
  if (isAssignment(parent) && parent.right === node) {
    const { left } = parent;
    const name = isAccess(left) ? `${dottedName(left.expression)}.${keyOf(left)}` : (dottedName(left) ?? "");
    return [name.replace(/^module\./, ""), name.replace(/^(module\.)?exports\./, ""), ...namesOf(parent)];
  }
  const member = ts.isPropertyAssignment(parent) && parent.initializer === node ? parent : node;
  if (
    !ts.isObjectLiteralElement(member) ||
    ts.isPropertyAssignment(node) ||
    !ts.isObjectLiteralExpression(member.parent)
  )
    return [];
  const [literal, key] = [member.parent, nameOf(member.name)];
  const described =
    key === "value" && ts.isCallExpression(literal.parent) && nameOf(literal.parent.arguments[1]);
  return described ? [described] : namesOf(literal).map((owner) => `${owner}.${key}`);
}

/** The functions of one file. */
export class ThisTracer {
  private readonly definitions = new Map<string, ts.Node[]>();
  private readonly identifiers = new Map<string, ts.Identifier[]>();
  private readonly constructors = new Set<string | undefined>();
  private readonly bindings: Bindings;
  private found: ThisReads = { paths: [], handedTo: [], lostAt: [] };
  private readonly seen = new Map<ts.Node, Role[]>();

  constructor(source: ts.SourceFile) {
    this.bindings = new Bindings(source);
    ts.forEachChild(source, (statement) =>
      descend(statement, (node) => {
        for (const name of new Set(namesOf(node))) addTo(this.definitions, name, node);
        if (ts.isIdentifier(node) && isValue(node)) addTo(this.identifiers, node.text, node);
        if (ts.isNewExpression(node) || (isAccess(node) && keyOf(node) === "prototype"))
          this.constructors.add(dottedName(node.expression));
        return true;
      }),
    );
  }

  /** What the function of that name in the outline does with the object. */
  trace(name: string, as: Receiving): ThisReads {
    this.found = { paths: [], handedTo: [], lostAt: [] };
    this.seen.clear();
    this.enterNamed(name, as);
    return this.found;
  }

  private wasSeen(node: ts.Node, role: Role): boolean {
    return this.seen.get(node)?.includes(role) ?? false;
  }

  private isNew(node: ts.Node, role: Role): boolean {
    if (this.wasSeen(node, role)) return false;
    addTo(this.seen, node, role);
    return true;
  }

  private enterNamed(name: string, as: Receiving): boolean {
    // A constructor's `this` is its instance.
    if (as === "this" && this.constructors.has(name)) return true;
    return (this.definitions.get(name) ?? []).map((node) => this.enter(node, as)).includes(true);
  }

  /** Follows the object into a function. Says whether it is known what that function is. */
  private enter(written: ts.Node, as: Receiving): boolean {
    const node = ts.isShorthandPropertyAssignment(written)
      ? written.name
      : ts.isExpression(written)
        ? unwrap(written)
        : written;
    if (!this.isNew(node, as) || ts.isClassLike(node)) return true;
    if (ts.isFunctionLike(node)) return this.enterFunction(node, as);
    const callee = ts.isExpression(node) ? this.bindings.imported(node) : undefined;
    if (callee) return this.found.handedTo.push({ callee, as }) > 0;
    if (isAssignment(node)) return this.enter(node.right, as);
    if (ts.isConditionalExpression(node))
      return [node.whenTrue, node.whenFalse].filter((side) => this.enter(side, as)).length === 2;
    if (ts.isBinaryExpression(node))
      return [node.left, node.right].filter((side) => this.enter(side, as)).length === 2;
    if (!ts.isCallExpression(node))
      return this.enterNamed(dottedName(node)?.replace(/^module\./, "") ?? "?", as);
    if (typeof as === "number" || (isAccess(node.expression) && keyOf(node.expression) === "bind"))
      return as === "this";
    // What a call makes is one of the functions in the callee, which may wrap those that it is given.
    for (const argument of node.arguments) this.enter(argument, "this");
    this.enter(node.expression, "made");
    return true;
  }

  private enterFunction(node: ts.SignatureDeclaration, as: Receiving): boolean {
    if (typeof as === "number") {
      const parameters = node.parameters.filter(({ name }) => nameOf(name) !== "this");
      if (parameters.slice(0, as + 1).some(({ dotDotDotToken }) => dotDotDotToken)) return false;
      if (parameters[as]) this.bind(parameters[as].name, node);
      return !this.identifiers.get("arguments")?.some(({ pos }) => pos >= node.pos && pos < node.end);
    }
    if (as === "this" && ts.isArrowFunction(node)) return true;
    const lost = this.found.lostAt.length;
    descend(node, (inner) => {
      if (as === "this" && inner.kind === ts.SyntaxKind.ThisKeyword) this.follow(inner);
      if (inner === node || !hasOwnThis(inner)) return true;
      if (as === "made" && !ts.isObjectLiteralElement(inner)) this.enter(inner, "this");
      return false;
    });
    // A wrapper hands `this` on to the function that it was given, which is followed by itself.
    if (as === "made") this.found.lostAt.length = lost;
    return true;
  }

  private bind(name: ts.BindingName, scope: ts.Node): void {
    if (ts.isIdentifier(name)) {
      for (const use of this.identifiers.get(name.text) ?? [])
        if (use.pos >= scope.pos && use.end <= scope.end && this.isNew(use, "alias")) this.follow(use);
      return;
    }
    for (const element of name.elements) {
      const key =
        ts.isBindingElement(element) &&
        !element.dotDotDotToken &&
        nameOf(element.propertyName ?? element.name);
      if (key) this.found.paths.push([key]);
      else this.lose(element);
    }
  }

  private lose(node: ts.Node): void {
    if (!isMarked(node)) this.found.lostAt.push(siteOf(node));
  }

  /** Goes outwards from an expression that is the object, to what is done with it. */
  private follow(node: ts.Node): void {
    const { parent } = node;
    const kinds = ts.SyntaxKind;
    const isCondition = ts.isConditionalExpression(parent) && parent.condition === node;
    if (wrapped(parent) === node || (choosesAmongOperands(parent) && !isCondition)) this.follow(parent);
    else if (isAccess(parent) && parent.expression === node) this.readMember(parent);
    else if (ts.isVariableDeclaration(parent) || ts.isParameter(parent))
      this.bind(parent.name, ts.findAncestor(parent, ts.isFunctionLike) ?? parent.getSourceFile());
    else if (isAssignment(parent)) this.assign(parent, node);
    else if (ts.isCallExpression(parent) && parent.expression !== node) this.handOver(parent, node);
    else if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
      // A method that returns `this` gives its caller nothing new.
      const owner = ts.findAncestor(parent, ts.isFunctionLike);
      if (!owner || !(hasOwnThis(owner) && this.wasSeen(owner, "this"))) this.lose(node);
    } else {
      const isTested =
        ts.isBinaryExpression(parent) && !(isAny(parent, kinds.InKeyword) && parent.right === node);
      const isIdle = isAny(
        parent,
        kinds.TypeOfExpression,
        kinds.PrefixUnaryExpression,
        kinds.IfStatement,
        kinds.ExpressionStatement,
        kinds.CallExpression,
        kinds.TypeQuery,
      );
      if (!isTested && !isIdle && !isCondition) this.lose(node);
    }
  }

  private assign(assignment: ts.BinaryExpression, node: ts.Node): void {
    const { left } = assignment;
    if (left === node) return;
    if (ts.isIdentifier(left)) this.bind(left, left.getSourceFile());
    else this.lose(node);
    this.follow(assignment);
  }

  private readMember(access: ts.AccessExpression): void {
    if (isAssignment(access.parent) && access.parent.left === access) return;
    const key = keyOf(access);
    if (key === undefined) {
      this.lose(access);
      return;
    }
    for (const { value } of readsFrom(access, { kind: "local", name: "this", path: [key] }))
      this.found.paths.push([...value.path]);
    // In `this.a().b()`, the first call may well return `this`.
    for (
      let link: ts.Node = access.parent;
      ts.isCallExpression(link) && isAccess(link.parent);
      link = link.parent.parent
    )
      this.found.paths.push([keyOf(link.parent) ?? ""]);
  }

  private handOver(call: ts.CallExpression, node: ts.Node): void {
    const position = call.arguments.indexOf(node as ts.Expression);
    const callee = unwrap(call.expression);
    const method = (isAccess(callee) && keyOf(callee)) || "";
    let isKnown: boolean;
    if (isAccess(callee) && /^(call|apply|bind)$/.test(method)) {
      const owner = unwrap(callee.expression);
      const isSibling = isAccess(owner) && this.isObject(owner.expression);
      isKnown =
        position === 0
          ? isSibling || this.enter(owner, "this")
          : method !== "apply" && this.enter(owner, position - 1);
    } else if (TAKES_A_RECEIVER.test(method) && position > 0 && position === call.arguments.length - 1) {
      const callback = call.arguments[position - 1];
      isKnown = (isAccess(callback) && this.isObject(callback.expression)) || this.enter(callback, "this");
    } else isKnown = this.enter(callee, position);
    if (!isKnown) this.lose(node);
  }

  private isObject(node: ts.Node): boolean {
    return node.kind === ts.SyntaxKind.ThisKeyword || this.wasSeen(node, "alias");
  }
}
