import { parseXml, XmlElement, XmlError, type XmlNode, XmlText } from "@rgrove/parse-xml";
import { CatalyzeError, quote } from "../../../core/diagnostics/problem.ts";

const ROOT = "ServerManagerConfiguration";
const MAX_DEPTH = 200;

function childrenOf(element: XmlElement): XmlElement[] {
  return element.children.filter((child) => child instanceof XmlElement);
}

function descendants(element: XmlElement, name: string): XmlElement[] {
  return childrenOf(element).flatMap((child) => (child.name === name ? child : descendants(child, name)));
}

function isDeeperThan(element: XmlElement, depth: number): boolean {
  return depth < 0 || childrenOf(element).some((child) => isDeeperThan(child, depth - 1));
}

function readRoot(text: string, file: string): XmlElement {
  const tooDeep = new CatalyzeError(`This XML is nested more than ${MAX_DEPTH} deep.`, {
    place: { file },
    remedy: "Check that it is the right file.",
  });
  let root: XmlElement | null;
  try {
    root = parseXml(text, { includeOffsets: true, preserveComments: true }).root;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error instanceof RangeError ? tooDeep : error;
    throw new CatalyzeError(`This is not well-formed XML: ${error.message.split(" (line ")[0]}.`, {
      place: { file, line: error.line, column: error.column },
      remedy: "Correct the file.",
    });
  }
  if (root?.name !== ROOT) {
    throw new CatalyzeError(`This file defines no proxies: its root is ${quote(root?.name)}.`, {
      place: { file },
      remedy: `Under "proxies", name a file whose root is ${quote(ROOT)}.`,
    });
  }
  if (isDeeperThan(root, MAX_DEPTH)) throw tooDeep;
  return root;
}

/**
 * The children called `name` that are not needed. catalyze.py removes them from a list while it walks that list,
 * so it never looks at the child that follows a removed one. Editions were tuned to this, so it is the rule.
 */
function sweep(children: readonly XmlElement[], name: string, isNeeded: (child: XmlElement) => boolean) {
  const removed: XmlElement[] = [];
  for (let i = 0; i < children.length; i++) {
    if (children[i].name === name && !isNeeded(children[i])) removed.push(children[i++]);
  }
  return removed;
}

/** The subproxies of a kept proxy that refer to one that is not kept, and the representations that use them. */
function danglingParts(proxy: XmlElement, kept: ReadonlySet<string>): XmlElement[] {
  const lostReference = (subproxy: XmlElement) =>
    descendants(subproxy, "Proxy").find(
      ({ attributes: { proxyname } }) => proxyname !== undefined && !kept.has(proxyname),
    );
  const children = childrenOf(proxy);
  const subproxies = sweep(children, "SubProxy", (subproxy) => !lostReference(subproxy));
  const lost = new Set(subproxies.map((subproxy) => lostReference(subproxy)?.attributes.name));
  const others = children.filter((child) => !subproxies.includes(child));
  const uses = sweep(others, "RepresentationType", ({ attributes }) => !lost.has(attributes.subproxy));
  return [...subproxies, ...uses];
}

/** An element's own text with only some of its children, each with the white space before it. */
function excerpt(text: string, element: XmlElement, keep: (child: XmlNode) => string | undefined): string {
  const { children, start, end } = element;
  if (children.length === 0) return text.slice(start, end);
  const parts = children.map((child, i) => {
    if (!(child instanceof XmlText)) return keep(child) ?? "";
    const indentsDropped = !child.text.trim() && children[i + 1] && keep(children[i + 1]) === undefined;
    return indentsDropped ? "" : text.slice(child.start, child.end);
  });
  return text.slice(start, children[0].start) + parts.join("") + text.slice(children.at(-1)?.end, end);
}

/**
 * Cuts one of ParaView's XML files down to the proxies `wanted` of it. `kept` names those of all files.
 * What stays is copied as it was written. Also tells which proxies the file defines.
 */
export function cutProxies(
  text: string,
  file: string,
  wanted: ReadonlySet<string>,
  kept: ReadonlySet<string>,
) {
  const root = readRoot(text, file);
  const defined = new Set<string>();
  const groups = descendants(root, "ProxyGroup").flatMap((group) => {
    const cut = new Map<XmlNode, string>();
    for (const proxy of childrenOf(group)) {
      const { name } = proxy.attributes;
      if (!proxy.name.endsWith("Proxy") || name === undefined) continue;
      defined.add(name);
      if (!wanted.has(name)) continue;
      const dangling = new Set<XmlNode>(danglingParts(proxy, kept));
      const keep = (child: XmlNode) => (dangling.has(child) ? undefined : text.slice(child.start, child.end));
      cut.set(proxy, excerpt(text, proxy, keep));
    }
    return cut.size > 0 ? `  ${excerpt(text, group, (child) => cut.get(child))}\n` : [];
  });
  return { text: `<${ROOT}>\n${groups.join("")}</${ROOT}>\n`, defined };
}
