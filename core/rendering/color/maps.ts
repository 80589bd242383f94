import {
  interpolateCividis,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolateTurbo,
  interpolateViridis,
} from "d3-scale-chromatic";
import { perAxis } from "../../data/counts.ts";
import { type Property, wrongValue } from "../../pipeline/property.ts";
import { choice, list } from "../../pipeline/property-types.ts";
import { type Color, color, fromHex, type GivenColor } from "./color.ts";
import { type ColorMap, throughColors } from "./curves.ts";
import { coolToWarm } from "./spaces.ts";

function fromCss(interpolate: (position: number) => string): ColorMap {
  return (position) => {
    const css = interpolate(position);
    return css.startsWith("#") ? fromHex(css) : perAxis((at) => Number(css.match(/\d+/g)?.[at]) / 255);
  };
}

const PRESETS = {
  "Cool to Warm": coolToWarm,
  Viridis: fromCss(interpolateViridis),
  Inferno: fromCss(interpolateInferno),
  Magma: fromCss(interpolateMagma),
  Plasma: fromCss(interpolatePlasma),
  Cividis: fromCss(interpolateCividis),
  Turbo: fromCss(interpolateTurbo),
  Grayscale: (position) => [position, position, position],
} satisfies Record<string, ColorMap>;

type Preset = keyof typeof PRESETS;

export const PRESET_NAMES = Object.keys(PRESETS) as Preset[];

export function mapOf(given: Preset | readonly Color[]): ColorMap {
  if (typeof given === "string") return PRESETS[given];
  const stops = given.map((_, at) => at / (given.length - 1));
  return throughColors(stops, given);
}

/** A preset's name, or colours at even steps. */
export function colorMap(): Property<Preset | readonly GivenColor[] | undefined, Preset | readonly Color[]> {
  const preset = choice(PRESET_NAMES);
  function parse(given: unknown): Preset | readonly Color[] {
    if (typeof given === "string") return preset.parse(given.replace(/\(matplotlib\)$/i, ""));
    if (Array.isArray(given) && given.length > 1) return list(color()).parse(given);
    throw wrongValue(given, "the name of a colour map, or a list of two or more colours");
  }
  return { type: "colorMap", default: preset.default, parse };
}
