import { expect, test } from "vitest";
import { cutProxies } from "../../../../../cli/builder/targets/cmake/proxies.ts";

const file = (inside: string) => `<ServerManagerConfiguration>\n  ${inside}\n</ServerManagerConfiguration>\n`;
const group = (inside: string) => `<ProxyGroup name="g">${inside}</ProxyGroup>`;
const cut = (text: string, wanted: string[], elsewhere: string[] = []) =>
  cutProxies(text, "f.xml", new Set(wanted), new Set([...wanted, ...elsewhere])).text;

test("the proxies named stay as they were written, and groups left empty go", () => {
  const kept = `<SourceProxy name='a&amp;b'>🙂 &lt;x&gt;<!-- note --><![CDATA[<y>]]></SourceProxy>`;
  const others = '<SourceProxy name="🙂"/><Hints name="a&amp;b"/><!-- about it -->';
  const text = `<?xml version="1.0"?>${file(group(others + kept) + group(others))}`;
  expect(cut(text, ["a&b"])).toBe(file(group(kept)));
});

test("stray words go with the proxy before them", () => {
  const text = file(group('<Proxy name="A"/>#ifdef MPI<!-- -->#endif<Proxy name="B"/>stays'));
  expect(cut(text, ["B"])).toBe(file(group('<Proxy name="B"/>stays')));
});

const subproxy = (name: string) => `<SubProxy><Proxy name="${name}Part" proxyname="${name}"/></SubProxy>`;
const use = (name: string) => `<RepresentationType subproxy="${name}Part"/>`;
const view = (...parts: string[]) => file(group(`<Proxy name="View">${parts.join("")}</Proxy>`));

test("a subproxy whose definition is left out goes, with the representation that uses it", () => {
  const inline = '<SubProxy><Proxy name="Own" class="vtkOwn"/></SubProxy>';
  const text = view(use("Skin"), use("Fog"), subproxy("Skin"), inline, subproxy("Fog"));
  expect(cut(text, ["View"], ["Skin"])).toBe(view(use("Skin"), subproxy("Skin"), inline));
});

test("subproxies in a row all go", () => {
  expect(cut(view(subproxy("A"), subproxy("B"), subproxy("C")), ["View"])).toBe(view());
});

test.each([
  [file("<a></b>"), "f.xml:2:6  This is not well-formed XML"],
  [file("<a b=1/>"), "f.xml:2:8  This is not well-formed XML"],
  ["<Other/>", 'its root is "Other"'],
  [file("<a>".repeat(300) + "</a>".repeat(300)), "nested more than 200 deep"],
  [file("<a>".repeat(50_000) + "</a>".repeat(50_000)), "nested more than 200 deep"],
])("a file that is not ParaView's XML is refused (%#)", (text, message) => {
  expect(() => cut(text, [])).toThrow(message);
});

test("a file saved on Windows keeps its line ends, and is cut at the same places", () => {
  const windows = (text) => text.replaceAll("\n", "\r\n");
  const kept = '\n  <Proxy name="B">\n é🙂 <Hints/>\n</Proxy>\n';
  const text = windows(file(group(`\n  <Proxy name="A">\n🙂</Proxy>${kept}`)));
  expect(cut(text, ["B"])).toBe(file(group(windows(kept))));
});
