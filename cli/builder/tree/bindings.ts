import { ts } from "./compiler.ts";
import { addTo } from "./grouping.ts";
import {
  type Entry,
  type Gathering,
  type Imported,
  isReference,
  memberOf,
  type Own,
  type Read,
  type Reference,
  type Value,
} from "./outline.ts";
import {
  declaredNames,
  isAccess,
  isRequire,
  keyOf,
  memberAssignment,
  nameOf,
  siteOf,
  specifierOf,
  unwrap,
} from "./syntax.ts";

interface ImportBinding {
  readonly value: Imported;
  readonly isType: boolean;
  readonly node: ts.Node;
}

/** An entry that is removed unless something needs it, if there is no code of the file's own in it. */
export function entryOf(name: string | undefined, value: Value, node: ts.Node): Entry {
  const isPure =
    value.kind === "gathering"
      ? !value.base && value.entries.every((entry) => entry.site)
      : isReference(value);
  return { name, value, site: isPure ? siteOf(node) : undefined };
}

function importsOf({
  importClause: clause,
  moduleSpecifier,
}: ts.ImportDeclaration): [string, ImportBinding][] {
  const specifier = nameOf(moduleSpecifier) ?? "";
  const bind = (name: ts.Identifier, path: string[], node: ts.Node): [string, ImportBinding] => [
    name.text,
    { value: { kind: "import", specifier, path }, isType: ts.isTypeOnlyImportDeclaration(node), node },
  ];
  const bound = clause?.name ? [bind(clause.name, ["default"], clause)] : [];
  const named = clause?.namedBindings;
  if (!named) return bound;
  if (ts.isNamespaceImport(named)) return [...bound, bind(named.name, [], named)];
  return [
    ...bound,
    ...named.elements.map((item) => bind(item.name, [(item.propertyName ?? item.name).text], item)),
  ];
}

/**
 * The top-level bindings of a file. Each becomes an entry of `locals` when an export first leads to it,
 * so an object that is not exported is never taken for an index.
 */
export class Bindings {
  readonly locals = new Map<string, Entry>();
  /** Syntax that an entry accounts for, and that is therefore not the file's own code. */
  readonly claimed = new Set<ts.Node>();
  private readonly imports = new Map<string, ImportBinding>();
  private readonly variables = new Map<string, ts.VariableDeclaration | ts.BindingElement>();
  private readonly assignments = new Map<string, ts.ExpressionStatement[]>();
  private readonly classes = new Set<string>();
  private readonly started = new Set<string>();

  constructor(source: ts.SourceFile) {
    for (const statement of source.statements) {
      if (ts.isImportDeclaration(statement)) {
        for (const [name, binding] of importsOf(statement)) this.imports.set(name, binding);
      } else if (ts.isVariableStatement(statement)) {
        for (const declaration of statement.declarationList.declarations) this.addVariable(declaration);
      } else if (ts.isClassDeclaration(statement)) {
        for (const name of declaredNames(statement)) this.classes.add(name);
      } else if (ts.isExpressionStatement(statement)) {
        const receiver = memberAssignment(statement.expression)?.receiver;
        if (receiver) addTo(this.assignments, receiver, statement);
      }
    }
  }

  private addVariable(declaration: ts.VariableDeclaration): void {
    const { name } = declaration;
    if (ts.isIdentifier(name)) this.variables.set(name.text, declaration);
    const elements = ts.isObjectBindingPattern(name) ? name.elements : [];
    const isFlat = elements.every(
      (item) =>
        nameOf(item.name) &&
        nameOf(item.propertyName ?? item.name) &&
        !item.initializer &&
        !item.dotDotDotToken,
    );
    for (const element of isFlat ? elements : []) this.variables.set(nameOf(element.name) ?? "", element);
  }

  /** What a variable is another name for, if its value is part of an import. */
  private aliased(name: string, depth: number): Reference | undefined {
    const declared = this.variables.get(name);
    if (!declared) return undefined;
    const isElement = ts.isBindingElement(declared);
    const { initializer } = isElement ? declared.parent.parent : declared;
    const whole = initializer && this.reference(initializer, depth + 1);
    return whole && isElement
      ? memberOf(whole, [nameOf(declared.propertyName ?? declared.name) ?? ""])
      : whole;
  }

  /** The part of an import that an expression names, if it does nothing else. */
  reference(expression: ts.Expression, depth = 0): Reference | undefined {
    const node = unwrap(expression);
    if (isAccess(node)) {
      const key = keyOf(node);
      const owner = key === undefined ? undefined : this.reference(node.expression, depth);
      return owner && memberOf(owner, [key ?? ""]);
    }
    const specifier = isRequire(node) ? specifierOf(node) : undefined;
    if (specifier) return { kind: "import", specifier, path: [] };
    if (!ts.isIdentifier(node) || depth > 32) return undefined;
    const isImport = this.imports.has(node.text) || this.aliased(node.text, depth);
    return isImport ? { kind: "local", name: node.text, path: [] } : undefined;
  }

  /** The same as a member of another module, with this file's names for it looked up. */
  imported(expression: ts.Expression): Imported | undefined {
    let reference = this.reference(expression);
    while (reference?.kind === "local") {
      const whole: Reference | undefined =
        this.imports.get(reference.name)?.value ?? this.aliased(reference.name, 0);
      reference = whole && memberOf(whole, reference.path);
    }
    return reference;
  }

  /** Makes an entry of the binding that a reference starts from. */
  adopt(reference: Reference): Reference {
    if (reference.kind === "local") this.declare(reference.name, reference.path.length === 0);
    return reference;
  }

  /** The value of an exported expression. */
  valueOf(expression: ts.Expression, name: string): Value {
    const node = unwrap(expression);
    const reference = this.reference(node);
    if (reference) return this.adopt(reference);
    if (ts.isObjectLiteralExpression(node)) return this.gather(node, name);
    if (!ts.isIdentifier(node)) return { kind: "own", name };
    this.claimed.add(node);
    return this.valueOfBinding(node.text);
  }

  /** The value of an exported top-level name. */
  valueOfBinding(name: string): Value {
    this.declare(name, true);
    const value = this.locals.get(name)?.value;
    return value?.kind === "own" ? value : { kind: "local", name, path: [] };
  }

  /** An object literal is a gathering when imports are not the lesser part of the names in it. */
  private gather(literal: ts.ObjectLiteralExpression, name: string): Gathering | Own {
    const expressions = literal.properties.flatMap((property) => {
      if (ts.isShorthandPropertyAssignment(property)) return property.name;
      return ts.isPropertyAssignment(property) ? unwrap(property.initializer) : [];
    });
    const gathered = expressions.filter((node) => this.leadsToImport(node, 0)).length;
    const ownNames = expressions.filter(
      (node) => ts.isIdentifier(node) && !this.leadsToImport(node, 0),
    ).length;
    const isSpreads = literal.properties.length > 0 && literal.properties.every(ts.isSpreadAssignment);
    if (!isSpreads && (gathered === 0 || gathered < ownNames)) return { kind: "own", name };
    return { kind: "gathering", literal: siteOf(literal), entries: this.entriesOf(literal, name) };
  }

  private leadsToImport(expression: ts.Expression, depth: number): boolean {
    const node = unwrap(expression);
    if (this.reference(node)) return true;
    if (depth > 8) return false;
    const inner = ts.isObjectLiteralExpression(node)
      ? node.properties.map(expressionOf)
      : [ts.isIdentifier(node) ? this.variables.get(node.text)?.initializer : undefined];
    return inner.some((part) => part && this.leadsToImport(part, depth + 1));
  }

  entriesOf(literal: ts.ObjectLiteralExpression, owner: string): Entry[] {
    return literal.properties.flatMap((property) => {
      const name = nameOf(property.name);
      const expression = expressionOf(property);
      if (name === undefined && !ts.isSpreadAssignment(property)) return [];
      const id = `${owner}.${name}`;
      return entryOf(name, expression ? this.valueOf(expression, id) : { kind: "own", name: id }, property);
    });
  }

  /** The entries that statements like `name.key = imported` add, if there are any. */
  private assignedTo(name: string): Entry[] {
    // A class reaches its static members through `this`, where no reference shows.
    const statements = this.classes.has(name) ? [] : (this.assignments.get(name) ?? []);
    const assigned = statements.flatMap((statement) => {
      const assignment = memberAssignment(statement.expression);
      return assignment && assignment.key !== "prototype" ? { ...assignment, statement } : [];
    });
    if (!assigned.some(({ value }) => this.leadsToImport(value, 0))) return [];
    return assigned.map(({ key, value, statement }) =>
      entryOf(key, this.valueOf(value, `${name}.${key}`), statement),
    );
  }

  private declare(name: string, isExported: boolean): void {
    if (this.started.has(name)) return;
    this.started.add(name);
    const imported = this.imports.get(name);
    const declared = this.variables.get(name);
    const alias = this.aliased(name, 0);
    const initializer = declared?.initializer && unwrap(declared.initializer);
    const literal = initializer && ts.isObjectLiteralExpression(initializer) ? initializer : undefined;
    const own: Own = { kind: "own", name };
    const assigned = isExported && alias?.kind !== "local" ? this.assignedTo(name) : [];

    let value: Value = imported?.value ?? (alias && this.adopt(alias)) ?? own;
    if (assigned.length > 0 && literal) {
      value = {
        kind: "gathering",
        literal: siteOf(literal),
        receiver: name,
        entries: [...this.entriesOf(literal, name), ...assigned],
      };
    } else if (assigned.length > 0) {
      value = {
        kind: "gathering",
        receiver: name,
        entries: assigned,
        base: value.kind === "import" ? value : own,
      };
    } else if (literal) {
      const gathered = this.gather(literal, name);
      value = gathered.kind === "own" ? own : gathered;
    } else if (!alias && initializer && ts.isIdentifier(initializer) && this.leadsToImport(initializer, 0)) {
      // A second name for an object of imports, as in `var _default = library`.
      value = this.valueOf(initializer, name);
    }
    if (imported)
      this.locals.set(name, { name, value, isType: imported.isType, site: siteOf(imported.node) });
    else if (declared && alias) this.locals.set(name, { name, value, site: siteOf(declared) });
    else this.locals.set(name, declared ? entryOf(name, value, declared) : { name, value });
  }

  /** Adds the imports that no export leads to, as entries that always stay, and gives a read of each. */
  addRemainingImports(): Read[] {
    const names = [...this.imports.keys(), ...this.variables.keys()].filter(
      (name) => !this.started.has(name),
    );
    return names.flatMap((name): Read | [] => {
      const imported = this.imports.get(name);
      const value = imported?.value ?? this.aliased(name, 0);
      if (!value) return [];
      const declared = this.variables.get(name);
      if (declared) this.claimed.add(ts.isBindingElement(declared) ? declared.parent.parent : declared);
      this.locals.set(name, { name, value, isType: imported?.isType });
      const node = imported?.node ?? declared;
      return { value: { kind: "local", name, path: [] }, use: "itself", site: node && siteOf(node) };
    });
  }
}

function expressionOf(property: ts.ObjectLiteralElementLike): ts.Expression | undefined {
  if (ts.isShorthandPropertyAssignment(property)) return property.name;
  if (ts.isSpreadAssignment(property)) return property.expression;
  return ts.isPropertyAssignment(property) ? property.initializer : undefined;
}
