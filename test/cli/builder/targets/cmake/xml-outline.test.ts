import { parseXml, XmlElement } from "@rgrove/parse-xml";
import fc from "fast-check";
import { expect, test } from "vitest";
import { attributeOf, outlineXml } from "../../../../../cli/builder/targets/cmake/xml-outline.ts";

const attribute = fc.constantFrom("", ' name="a>/"', "\n name = '&#x41;&#66;&amp;lt;\"'", ` id=" name='x'"`);
const leaf = fc.constantFrom("é > 🙂", "\r\n", "<!-- <a> -->", "<![CDATA[</a>]]>", "<?go <b> ?>", "<c />");
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom("a", "b:c"),
      attribute,
      fc.array(fc.oneof({ maxDepth: 4 }, leaf, tie("element")), { maxLength: 4 }),
    )
    .map(([name, attributes, children]) => `<${name}${attributes}>${children.join("")}</${name} >`),
}));

const ours = (node) => [
  [node.name, node.start, node.end, attributeOf(node, "name")],
  node.children.filter(({ kind }) => kind === "element").map(ours),
];
const theirs = (node) => [
  [node.name, node.start, node.end, node.attributes.name],
  node.children.filter((child) => child instanceof XmlElement).map(theirs),
];

test("elements lie where a full parser finds them", () => {
  const agrees = (text) => {
    expect(ours(outlineXml(text, "f.xml")[0])).toEqual(
      theirs(parseXml(`${text}\n`, { includeOffsets: true }).root),
    );
  };
  fc.assert(fc.property(element, agrees), { seed: 1 });
});

test.each([
  ["<a>\n<b>", 'f.xml:2:1  This is not well-formed XML: "b" is not closed'],
  ["<a b=1/>", "f.xml:1:1  This is not well-formed XML: this tag cannot be read"],
  ["<a><!-- ", "f.xml:1:4  This is not well-formed XML"],
  ["<a/></a>", "f.xml:1:5  This is not well-formed XML"],
])("%j is refused", (text, message) => {
  expect(() => outlineXml(text, "f.xml")).toThrow(message);
});
