// Reads the steerable properties out of the XML files of `catalyst/proxies`.
import { withByteSource } from "../../../io/byte-source.ts";
import { parseElements, type XmlElement } from "../../../io/xml-reader/elements.ts";

export interface ProxyProperty {
  readonly proxy: string;
  readonly name: string;
  /** The array that it fills in the result. "coords" stands for the points. */
  readonly array: string;
  readonly association: "vertex" | "element";
  readonly components: number;
  readonly integer: boolean;
  readonly defaults?: readonly number[];
  readonly min?: number;
  readonly max?: number;
  /** Where the simulation gives its first value. */
  readonly source?: { readonly channel: string; readonly array: string };
}

const PROPERTIES = ["DoubleVectorProperty", "IntVectorProperty", "IdTypeVectorProperty"];

function descendants(element: XmlElement): XmlElement[] {
  return element.children.flatMap((child) => [child, ...descendants(child)]);
}

const named = (elements: readonly XmlElement[], name?: string): XmlElement | undefined =>
  elements.find((element) => element.keyword("name") === name);

function numbersOf(element: XmlElement | undefined, attribute: string): number[] | undefined {
  const count = element?.keyword(attribute)?.split(/\s+/).length;
  return count ? element?.numbers<number[]>(attribute, count) : undefined;
}

/** ParaView's panel takes a property's range from its prototype in another proxy. */
function domainOf(
  property: XmlElement,
  proxy: XmlElement,
  all: readonly XmlElement[],
): XmlElement | undefined {
  const name = property.keyword("name");
  const group = proxy.all("PropertyGroup").find((each) => named(each.all("Property"), name));
  const role = group && named(group.all("Property"), name)?.keyword("function");
  const holder = group?.child("Hints")?.child("PropertyCollectionWidgetPrototype")?.keyword("name");
  const prototype = holder ? named(named(all, holder)?.all(...PROPERTIES) ?? [], role ?? name) : undefined;
  return [property, prototype].flatMap((each) => each?.all("DoubleRangeDomain", "IntRangeDomain") ?? [])[0];
}

function propertiesOf(proxy: XmlElement, all: readonly XmlElement[]): ProxyProperty[] {
  const properties = proxy.all(...PROPERTIES);
  const hints = proxy.child("Hints")?.all("CatalystInitializePropertiesWithMesh") ?? [];
  const isOnCells = named(properties, "FieldAssociation")?.keyword("default_values") === "1";
  return properties.flatMap((property): ProxyProperty[] => {
    const [, components] = /^SetTuple(\d)/.exec(property.keyword("command") ?? "") ?? [];
    const [name, array] = [property.keyword("name"), property.keyword("initial_string")];
    if (!components || !name || !array) return [];
    const hint = hints.find((each) => named(each.all("Property"), name));
    const [channel, given] = [
      hint?.keyword("mesh"),
      named(hint?.all("Property") ?? [], name)?.keyword("array"),
    ];
    const domain = domainOf(property, proxy, all);
    const [least, most] = [numbersOf(domain, "min"), numbersOf(domain, "max")];
    return [
      {
        proxy: proxy.keyword("name") ?? "",
        name,
        array,
        association: isOnCells ? "element" : "vertex",
        components: Number(components),
        integer: property.name !== "DoubleVectorProperty",
        defaults: numbersOf(property, "default_values"),
        min: least && Math.min(...least),
        max: most && Math.max(...most),
        source: channel && given ? { channel, array: given } : undefined,
      },
    ];
  });
}

/** Proxies of other classes than the one that steers give none. */
export function readProxies(file: string): ProxyProperty[] {
  return withByteSource(file, (source) => {
    const all = descendants(parseElements(source));
    const steering = all.filter((element) => element.keyword("class") === "vtkSteeringDataGenerator");
    return steering.flatMap((proxy) => propertiesOf(proxy, all));
  });
}
