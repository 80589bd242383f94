// Turns an input's files into frames in time, without reading their data.
import { statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { DataObject } from "../../core/data/dataset.ts";
import { CatalyzeError, isCatalyzeError, quote } from "../../core/diagnostics/problem.ts";
import {
  readDataFile,
  readSeries,
  readSeriesStep,
  readSteps,
  readTimes,
  type SeriesStep,
} from "../../core/io/reader/read.ts";
import type { Share, Warn } from "../../core/io/reading.ts";
import { identityOf, replayedFiles } from "../../core/io/replayed-files.ts";
import { isRecord } from "../../core/text/json.ts";
import { readJsonFile } from "../../core/text/json-file.ts";
import { numbersInNames } from "./file-names.ts";
import { fileWarnings } from "./warnings.ts";

/** How many ranks wrote a file must not change what a pipeline makes of it. */
const JOINS_SEAMS = true;

export interface Frame {
  readonly step: number;
  /** Absent when the files do not tell it. The step then stands for it. */
  readonly time?: number;
  /** By default, all of it. */
  read(share?: Share): DataObject;
}

const MAX_SERIES_BYTES = 100_000_000;

/** ParaView's `.series`: JSON that lists each file with its time. */
function readFileSeries(file: string, warn: Warn): SeriesStep[] {
  const { value, placeOf } = readJsonFile(file, MAX_SERIES_BYTES);
  const remedy = 'Write { "files": [{ "name": "flow_0.vtk", "time": 0 }, ...] }.';
  if (!isRecord(value) || !Array.isArray(value.files) || value.files.length === 0)
    throw new CatalyzeError("This series lists no files.", { place: placeOf([]), remedy });
  const steps = value.files.map((entry: unknown, index) => {
    if (!isRecord(entry) || typeof entry.name !== "string" || !Number.isFinite(entry.time))
      throw new CatalyzeError("This entry needs a name and a time.", {
        place: placeOf(["files", index]),
        remedy,
      });
    const name = entry.name.replaceAll("\\", "/");
    return {
      time: Number(entry.time),
      parts: [{ file: isAbsolute(name) ? name : join(dirname(file), name) }],
    };
  });
  const latest = new Map(steps.map((step) => [step.time, step]));
  const replaced = steps.findIndex((step) => latest.get(step.time)?.parts[0].file !== step.parts[0].file);
  if (replaced >= 0) {
    const reason = `The time ${steps[replaced].time} is listed again, as after a restart. The later entry counts.`;
    const details = { place: placeOf(["files", replaced]), remedy: "Remove this one, or correct its time." };
    warn("repeated time", () => new CatalyzeError(reason, details));
  }
  return [...latest.values()].sort((a, b) => a.time - b.time);
}

function areRising(steps?: readonly (number | undefined)[]): steps is number[] {
  return Boolean(
    steps?.every((step, at) => Number.isSafeInteger(step) && !(Number(step) <= Number(steps[at - 1]))),
  );
}

/** The steps are those that the series states, or else the numbers in the file names, if they rise with time. */
function timedFrames(series: readonly SeriesStep[], warn: Warn): Frame[] {
  const numbers = numbersInNames(series.map(({ parts }) => parts[0].file));
  const steps = [series.map(({ step }) => step), numbers].find(areRising);
  return series.map((entry, index) => ({
    step: steps?.[index] ?? index,
    time: entry.time,
    read: (share) => readSeriesStep(entry, warn, JOINS_SEAMS, share),
  }));
}

/** `undefined` for a damaged file, which is refused when its step comes. */
function timesIn(file: string): number[] | undefined {
  try {
    return readTimes(file);
  } catch (error) {
    if (isCatalyzeError(error)) return undefined;
    throw error;
  }
}

/** The time that each file states, if all do and the times go on. The first and the last tell whether to ask the others. */
function statedTimes(files: readonly string[], warn: Warn): number[] | undefined {
  if (![files[0], files[files.length - 1]].some((file) => timesIn(file)?.length)) return undefined;
  function doubt(file: string, fact: string): undefined {
    const reason = `${fact}, so the numbers in the names stand for the times.`;
    const details = { place: { file }, remedy: "To give the times, list the files in a .pvd or a .series." };
    warn("stated times", () => new CatalyzeError(reason, details));
  }
  const times: number[] = [];
  for (const file of files) {
    const before = times.at(-1);
    const [time, ...more] = timesIn(file) ?? [before ?? -Number.MAX_VALUE];
    if (more.length > 0) {
      const details = { place: { file }, remedy: "Replay it by itself." };
      throw new CatalyzeError(
        `This file holds ${more.length + 1} times, so it is a series of its own.`,
        details,
      );
    }
    if (time === undefined) return doubt(file, "This file states no time, though others do");
    if (time < (before ?? time))
      return doubt(file, `This file states the time ${time}, and the one before it ${before}`);
    times.push(time);
  }
  return times[0] < times[times.length - 1] ? times : doubt(files[0], `All files state the time ${times[0]}`);
}

/** Whole numbers in the names are steps. Fractions are times, unless the files state their own. */
function numberedFrames(files: readonly string[], warn: Warn): Frame[] {
  const numbers = numbersInNames(files);
  if (!numbers) {
    throw new CatalyzeError(
      `The ${files.length} files from ${quote(files[0])} on are not one numbered series.`,
      {
        remedy:
          "Their names must differ in one number only. Narrow the pattern, or list them in a .pvd.\n" +
          "For several inputs, write --input NAME=FILE for each.",
      },
    );
  }
  const areSteps = numbers.every(Number.isSafeInteger);
  const ordered = files
    .map((file, at) => ({ file, number: numbers[at] }))
    .sort((a, b) => a.number - b.number);
  const times = statedTimes(
    ordered.map(({ file }) => file),
    warn,
  );
  return ordered.map(({ file, number }, index) => ({
    step: areSteps ? number : index,
    time: times?.[index] ?? (areSteps ? undefined : number),
    read: (share) => readDataFile(file, warn, JOINS_SEAMS, share),
  }));
}

/** A data file has one frame, unless it holds the arrays of several times. */
function ownFrames(file: string, warn: Warn): Frame[] {
  const times = timesIn(file) ?? [];
  const steps = times.length > 0 ? readSteps(file) : undefined;
  if (steps) replayedFiles().add(identityOf(statSync(file)));
  if (times.length < 2)
    return [
      {
        step: steps?.[0] ?? 0,
        time: times[0],
        read: (share) => readDataFile(file, warn, JOINS_SEAMS, share),
      },
    ];
  return timedFrames(
    times.map((time, timeIndex) => ({ time, step: steps?.[timeIndex], parts: [{ file, timeIndex }] })),
    warn,
  );
}

/** `files` is one data file, one file that lists a series, or the files of a numbered series. */
export function openSeries(files: readonly string[], warn = fileWarnings()): Frame[] {
  if (files.length > 1) return numberedFrames(files, warn);
  const [file] = files;
  const series = /\.series$/i.test(file) ? readFileSeries(file, warn) : readSeries(file, warn);
  return series ? timedFrames(series, warn) : ownFrames(file, warn);
}
