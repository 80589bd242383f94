import { CatalyzeError, quote } from "../../../../core/diagnostics/problem.ts";
import { attributeOf, outlineXml, type XmlNode } from "./xml-outline.ts";

const ROOT = "ServerManagerConfiguration";

function childrenOf(element: XmlNode): XmlNode[] {
  return element.children.filter(({ kind }) => kind === "element");
}

function descendants(element: XmlNode, name: string): XmlNode[] {
  return childrenOf(element).flatMap((child) => (child.name === name ? child : descendants(child, name)));
}

function readRoot(text: string, file: string): XmlNode {
  const root = outlineXml(text, file).find(({ kind }) => kind === "element");
  if (root?.name === ROOT) return root;
  throw new CatalyzeError(`This file defines no proxies: its root is ${quote(root?.name ?? "")}.`, {
    place: { file },
    remedy: `Under "proxies", name a file whose root is ${quote(ROOT)}.`,
  });
}

/** The subproxies of a kept proxy that refer to one that is not kept, and the representations that use them. */
function danglingParts(proxy: XmlNode, kept: ReadonlySet<string>): XmlNode[] {
  const references = childrenOf(proxy).flatMap((child) => {
    const inside = child.name === "SubProxy" ? descendants(child, "Proxy") : [];
    return inside.map((part) => ({
      subproxy: child,
      name: attributeOf(part, "name"),
      target: attributeOf(part, "proxyname"),
    }));
  });
  // With no target, the proxy is defined on the spot.
  const lost = references.filter(({ target }) => target !== undefined && !kept.has(target));
  const uses = childrenOf(proxy).filter(
    (child) =>
      child.name === "RepresentationType" && lost.some(({ name }) => name === attributeOf(child, "subproxy")),
  );
  return [...lost.map(({ subproxy }) => subproxy), ...uses];
}

/** An element as written, with only some of its children. One that goes takes its indent and the words after it. */
function excerpt(text: string, element: XmlNode, keep: (child: XmlNode) => string | undefined): string {
  const { children, start, end } = element;
  if (children.length === 0) return text.slice(start, end);
  let followsDropped = false;
  const parts = children.map((child, i) => {
    if (child.kind === "element") followsDropped = keep(child) === undefined;
    if (child.kind !== "text") return keep(child) ?? "";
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
      const name = attributeOf(proxy, "name");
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
