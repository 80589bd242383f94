// Reads a data file of any format, which it tells by content and not by name.

import type { DataObject } from "../../data/dataset.ts";
import { CatalyzeError, inContext } from "../../diagnostics/problem.ts";
import { shareOf } from "../../kernels/pieces/share.ts";
import { type ByteSource, withByteSource } from "../byte-source.ts";
import { checkedContent } from "../check-content.ts";
import { isHdf, readHdf, readHdfSteps, readHdfTimes } from "../hdf-reader/read-hdf.ts";
import { isLegacy, readLegacy, readLegacyTimes } from "../legacy-reader/read-legacy.ts";
import { ignore, type Joining, type Reading, type Share, type Warn, WHOLE } from "../reading.ts";
import type { SeriesPart, SeriesStep } from "../xml-reader/collection.ts";
import { isXml, readXml, readXmlSeries, readXmlTimes } from "../xml-reader/read-xml.ts";
import { readParts } from "./repeated-parts.ts";

export type { SeriesStep };

interface Format {
  /** `head` is the start of the file, without a byte-order mark. */
  recognises(head: string): boolean;
  read(source: ByteSource, reading: Reading): DataObject;
  /** It reads only the share that is asked for, and checks that itself. */
  readonly divides?: boolean;
  /** The times that the file states, or the file to ask instead. */
  times(source: ByteSource): number[] | string;
  /** The simulation's step for each time, if the file states them. */
  steps?(source: ByteSource): number[] | undefined;
}

const FORMATS: readonly Format[] = [
  { recognises: isXml, read: readXml, divides: true, times: readXmlTimes },
  { recognises: isLegacy, read: readLegacy, times: readLegacyTimes },
  {
    recognises: isHdf,
    read: ({ file }, reading) => readHdf(file, reading),
    divides: true,
    times: ({ file }) => readHdfTimes(file),
    steps: ({ file }) => readHdfSteps(file),
  },
];

const MAX_FILE_DEPTH = 16;

function headOf(source: ByteSource): string {
  return source
    .window(0, 1024)
    .toString("utf8", 0, 1024)
    .replace(/^\ufeff+/, "");
}

function formatOf(source: ByteSource): Format {
  const head = headOf(source);
  const format = FORMATS.find(({ recognises }) => recognises(head));
  if (format) return format;
  if (source.size === 0) throw source.problem("This file is empty.");
  throw source.problem("This is not a VTK file.", undefined, "Name a VTK XML, VTKHDF or legacy VTK file.");
}

function seriesIn(source: ByteSource, warn: Warn): SeriesStep[] | undefined {
  return isXml(headOf(source)) ? readXmlSeries(source, warn) : undefined;
}

function joinParts(step: SeriesStep, joining: Joining, depth: number, share: Share): DataObject {
  const read = (part: SeriesPart): DataObject => readNested(part, joining, depth);
  const treeOf = (parts: readonly (SeriesPart & { data: DataObject | null })[]): DataObject => ({
    kind: "multiblock",
    blocks: parts.map(({ name, data }) => (name ? { name, data } : { data })),
    fieldData: [],
  });
  if (step.parts.length === 1) return readNested(step.parts[0], joining, depth, share);
  // Only their data tells whether some parts repeat others.
  const dealt = !step.listings && share.dealer?.dealBlocks(step.parts.map((part) => () => read(part)));
  if (dealt) return treeOf(step.parts.map((part, at) => ({ ...part, data: dealt[at] })));
  const parts = readParts(step, read, joining.warn);
  return shareOf(parts.length === 1 ? parts[0].data : treeOf(parts), share.rank, share.size);
}

function checkDepth(depth: number): void {
  if (depth <= MAX_FILE_DEPTH) return;
  throw new CatalyzeError(`Files name each other more than ${MAX_FILE_DEPTH} deep.`, {
    remedy: "Look for a file that names itself.",
  });
}

function readNested(
  { file, timeIndex = 0 }: SeriesPart,
  joining: Joining,
  depth: number,
  share = WHOLE,
): DataObject {
  const { warn } = joining;
  const readFile = (named: string): DataObject => readNested({ file: named, timeIndex }, joining, depth + 1);
  try {
    checkDepth(depth);
    return withByteSource(file, (source) => {
      const series = seriesIn(source, warn);
      if (series) return joinParts(series[0], joining, depth + 1, share);
      const format = formatOf(source);
      const data = format.read(source, { ...joining, readFile, timeIndex, share });
      return format.divides ? data : shareOf(checkedContent(data, file, warn), share.rank, share.size);
    });
  } catch (error) {
    throw inContext(error, "", { place: { file } });
  }
}

/** Reads a file and all that it names, and checks the result thoroughly. Of several times, it reads the first. */
export function readDataFile(path: string, warn = ignore, joinsSeams = false, share = WHOLE): DataObject {
  return readNested({ file: path }, { warn, joinsSeams }, 0, share);
}

/** The times of a `.pvd` in rising order, each with its files. `undefined` when the file is no series. */
export function readSeries(path: string, warn = ignore): SeriesStep[] | undefined {
  return withByteSource(path, (source) => seriesIn(source, warn));
}

/** The data of one time of a series. Several parts become the blocks of a multiblock. */
export function readSeriesStep(
  step: SeriesStep,
  warn = ignore,
  joinsSeams = false,
  share = WHOLE,
): DataObject {
  return joinParts(step, { warn, joinsSeams }, 0, share);
}

/** The times that a data file states: none, one in its field data, or several for which it holds arrays. */
export function readTimes(path: string, depth = 0): number[] {
  checkDepth(depth);
  const found = withByteSource(path, (source) => formatOf(source).times(source));
  return typeof found === "string" ? readTimes(found, depth + 1) : found;
}

/** The simulation's step for each of a data file's times, if it states them. */
export function readSteps(path: string): number[] | undefined {
  return withByteSource(path, (source) => formatOf(source).steps?.(source));
}
