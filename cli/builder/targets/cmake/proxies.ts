import { parseXml, XmlElement, XmlError, type XmlNode, XmlText } from "@rgrove/parse-xml";
import { CatalyzeError, quote } from "../../../../core/diagnostics/problem.ts";

const ROOT = "ServerManagerConfiguration";
const MAX_DEPTH = 200;

function childrenOf(element: XmlElement): XmlElement[] {
  return element.children.filter((child) => child instanceof XmlElement);
}

function descendants(element: XmlElement, name: string): XmlElement[] {
  return childrenOf(element).flatMap((child) => (child.name === name ? child : descendants(child, name)));
}

function isDeeperThan(depth: number, element: XmlElement): boolean {
  return depth === 0 || childrenOf(element).some((child) => isDeeperThan(depth - 1, child));
}

function parse(text: string, file: string): XmlElement | null {
  const remedy = "Correct the file.";
  try {
    const { root } = parseXml(text, {
      includeOffsets: true,
      preserveComments: true,
      ignoreUndefinedEntities: true,
    });
    if (!root || !isDeeperThan(MAX_DEPTH, root)) return root;
  } catch (error) {
    if (error instanceof XmlError) {
      const [cause] = error.message.split(" (line ");
      const place = { file, line: error.line, column: error.column };
      throw new CatalyzeError(`This is not well-formed XML: ${cause}.`, { place, remedy });
    }
    // The parser calls itself for each level, and so runs out of stack.
    if (!(error instanceof RangeError)) throw error;
  }
  throw new CatalyzeError(`This XML is nested more than ${MAX_DEPTH} deep.`, { place: { file }, remedy });
}

function readRoot(text: string, file: string): XmlElement {
  const root = parse(text, file);
  if (root?.name === ROOT) return root;
  throw new CatalyzeError(`This file defines no proxies: its root is ${quote(root?.name ?? "")}.`, {
    place: { file },
    remedy: `Under "proxies", name a file whose root is ${quote(ROOT)}.`,
  });
}

/** The subproxies of a kept proxy that refer to one that is not kept, and the representations that use them. */
function danglingParts(proxy: XmlElement, kept: ReadonlySet<string>): XmlNode[] {
  const references = childrenOf(proxy).flatMap((child) => {
    const inside = child.name === "SubProxy" ? descendants(child, "Proxy") : [];
    return inside.map((part) => ({
      subproxy: child,
      name: part.attributes.name,
      target: part.attributes.proxyname,
    }));
  });
  // With no target, the proxy is defined on the spot.
  const lost = references.filter(({ target }) => target !== undefined && !kept.has(target));
  const uses = childrenOf(proxy).filter(
    (child) =>
      child.name === "RepresentationType" && lost.some(({ name }) => name === child.attributes.subproxy),
  );
  return [...lost.map(({ subproxy }) => subproxy), ...uses];
}

/** An element as written, with only some of its children. One that goes takes its indent and the words after it. */
function excerpt(text: string, element: XmlElement, keep: (child: XmlNode) => string | undefined): string {
  const { children, start, end } = element;
  if (children.length === 0) return text.slice(start, end);
  let followsDropped = false;
  const parts = children.map((child, i) => {
    if (child instanceof XmlElement) followsDropped = keep(child) === undefined;
    if (!(child instanceof XmlText)) return keep(child) ?? "";
    const written = text.slice(child.start, child.end);
    const words = written.trimEnd();
    const indentsDropped = children[i + 1] && keep(children[i + 1]) === undefined;
    const staysAsIs = words && !followsDropped;
    return staysAsIs ? written : indentsDropped ? "" : written.slice(words.length);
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
      const name = proxy.attributes.name;
      if (!proxy.name.endsWith("Proxy") || name === undefined) continue;
      defined.add(name);
      if (!wanted.has(name)) continue;
      const dangling = new Set(danglingParts(proxy, kept));
      const keep = (child: XmlNode) => (dangling.has(child) ? undefined : text.slice(child.start, child.end));
      cut.set(proxy, excerpt(text, proxy, keep));
    }
    return cut.size > 0 ? `  ${excerpt(text, group, (child) => cut.get(child))}\n` : [];
  });
  return { text: `<${ROOT}>\n${groups.join("")}</${ROOT}>\n`, defined };
}
