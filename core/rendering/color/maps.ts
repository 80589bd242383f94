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
import { type Color, color, fromHex, type GivenColor, mix } from "./color.ts";
import { coolToWarm } from "./spaces.ts";

/** The colour at each position from 0 to 1. */
export type ColorMap = (position: number) => Color;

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

/** Where `position` lies among rising `stops`: the stop before it, the one after it, and the share of the way. */
export function between(stops: readonly number[], position: number): [number, number, number] {
  const after = stops.findIndex((stop) => stop > position);
  if (after === 0) return [0, 0, 0];
  if (after < 0) return [stops.length - 1, stops.length - 1, 0];
  return [after - 1, after, (position - stops[after - 1]) / (stops[after] - stops[after - 1])];
}

export function throughColors(stops: readonly number[], colors: readonly Color[], blend = mix): ColorMap {
  return (position) => {
    const [before, after, share] = between(stops, position);
    return blend(colors[before], colors[after], share);
  };
}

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
