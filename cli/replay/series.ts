// Turns an input's files into frames in time, without reading their data.
import { dirname, isAbsolute, join } from "node:path";
import type { DataObject } from "../../core/data/dataset.ts";
import { CatalyzeError, quote } from "../../core/diagnostics/problem.ts";
import { readDataFile, readSeries, readSeriesStep, type SeriesStep } from "../../core/io/reader/read.ts";
import { isRecord } from "../../core/text/json.ts";
import { readJsonFile } from "../../core/text/json-file.ts";
import { numbersInNames } from "./file-names.ts";

export interface Frame {
  readonly step: number;
  /** Absent when the files do not tell it. The step then stands for it. */
  readonly time?: number;
  read(): DataObject;
}

const MAX_SERIES_BYTES = 100_000_000;

/** ParaView's `.series`: JSON that lists each file with its time. */
function readFileSeries(file: string): SeriesStep[] {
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
  return steps.sort((a, b) => a.time - b.time);
}

function areRising(steps?: readonly (number | undefined)[]): steps is number[] {
  return Boolean(
    steps?.every((step, at) => Number.isSafeInteger(step) && !(Number(step) <= Number(steps[at - 1]))),
  );
}

/** The steps are those that the series states, or else the numbers in the file names, if they rise with time. */
function timedFrames(series: readonly SeriesStep[]): Frame[] {
  const numbers = numbersInNames(series.map(({ parts }) => parts[0].file));
  const steps = [series.map(({ step }) => step), numbers].find(areRising);
  return series.map((entry, index) => ({
    step: steps?.[index] ?? index,
    time: entry.time,
    read: () => readSeriesStep(entry),
  }));
}

/** Whole numbers in the names are steps, and fractions are times. */
function numberedFrames(files: readonly string[]): Frame[] {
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
  return files
    .map((file, at) => ({ number: numbers[at], read: () => readDataFile(file) }))
    .sort((a, b) => a.number - b.number)
    .map(({ number, read }, index) =>
      areSteps ? { step: number, read } : { step: index, time: number, read },
    );
}

/** `files` is one data file, one file that lists a series, or the files of a numbered series. */
export function openSeries(files: readonly string[]): Frame[] {
  if (files.length > 1) return numberedFrames(files);
  const [file] = files;
  const series = /\.series$/i.test(file) ? readFileSeries(file) : readSeries(file);
  return series ? timedFrames(series) : [{ step: 0, read: () => readDataFile(file) }];
}
