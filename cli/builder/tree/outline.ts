// What the builder knows of one file: what it exports, where those values come from, and what its own code reads.
// It is plain data, so that the outlines of our own tree can be made when we are packaged.

/** A stretch of a file's text. Each piece of syntax has one site, so sites compare by identity. */
export interface Site {
  readonly start: number;
  readonly end: number;
}

/** A value that the file's own code makes. The builder does not look inside. */
export interface Own {
  readonly kind: "own";
  readonly name: string;
}

/** A member of another module. The empty path is its namespace, or its `module.exports`. */
export interface Imported {
  readonly kind: "import";
  readonly specifier: string;
  readonly path: readonly string[];
}

/** A top-level binding of the same file, or a member of it. */
interface Local {
  readonly kind: "local";
  readonly name: string;
  readonly path: readonly string[];
}

/** A module's exports, or an exported object that is made of imports. */
export interface Gathering {
  readonly kind: "gathering";
  readonly entries: Entry[];
  readonly isNamespace?: boolean;
  /** The object literal that holds the entries. */
  readonly literal?: Site;
  /** The expression that further entries are assigned to, as in `library.entry = imported`. */
  readonly receiver?: string;
  /** What the receiver is before those assignments, unless it is the literal. */
  readonly base?: Own | Imported;
}

export type Reference = Imported | Local;
export type Value = Own | Reference | Gathering;

export interface Entry {
  /** Absent for `export *` and for a spread, which pass on every name. */
  readonly name?: string;
  readonly value: Value;
  readonly isType?: boolean;
  /** The syntax to remove when nothing needs the entry. Without it the entry always stays. */
  readonly site?: Site;
}

/**
 * How much of a value code depends on: the value `itself`, as in a call; `all` of it, since it is passed on;
 * or members that only a `lookup` at run time tells.
 */
export type Use = "itself" | "all" | "lookup";

export interface Read {
  readonly value: Reference;
  readonly use: Use;
  readonly isType?: boolean;
  /** A comment declares the lookup to be intended. */
  readonly isMarked?: boolean;
  readonly site?: Site;
}

/** What an import or export statement binds under one name. */
export interface LinkPart {
  readonly site: Site;
  readonly text: string;
  /** It stands between braces. */
  readonly isListed: boolean;
  readonly isType: boolean;
}

/** An import or export statement. */
export interface Link {
  readonly site: Site;
  readonly keyword: "import" | "export";
  readonly specifier: string;
  /** Its `from "..."`, with any attributes. */
  readonly from: string;
  readonly parts: readonly LinkPart[];
  /** What goes when the statement is removed. */
  readonly extent: Site;
}

/** A statement that declares variables. A destructuring has a site for each of its `names`. */
export interface Variables {
  readonly declarations: readonly { readonly site: Site; readonly names: readonly Site[] }[];
  readonly extent: Site;
}

/** Where the entries of an index stand in its text. */
export interface Layout {
  readonly links: readonly Link[];
  readonly variables: readonly Variables[];
  /** The entries that are a statement or a property, or only the keyword `export` before a declaration. */
  readonly others: readonly { readonly site: Site; readonly extent: Site; readonly isKeyword: boolean }[];
}

export interface Outline {
  readonly isCommonJs: boolean;
  readonly exports: Value;
  readonly locals: ReadonlyMap<string, Entry>;
  /** The entries that have a `site`. A file that has any is an index. */
  readonly removable: readonly Entry[];
  readonly reads: readonly Read[];
  /** Calls of `import` and `require` whose path is computed, and that no comment declares to be intended. */
  readonly computedImports: readonly Site[];
  /** The imports that the file changes, or registers something with, while it loads. */
  readonly changed: readonly Reference[];
  readonly layout: Layout;
}

/** In a comment, declares that the lookup in the statement below, or through the import below, is intended. */
export const LOOKUP_MARKER = "catalyze-lookup";

export function isEsModule({ isNamespace, receiver }: Gathering): boolean {
  return isNamespace === true && receiver === undefined;
}

export function isReference(value: Value): value is Reference {
  return value.kind === "import" || value.kind === "local";
}

export function memberOf(value: Reference, path: readonly string[]): Reference {
  return { ...value, path: [...value.path, ...path] };
}
