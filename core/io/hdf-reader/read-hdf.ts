// Reads VTKHDF, of any program, one step and one rank's share at a time.

import type { DataObject } from "../../data/dataset.ts";
import { AMR_TYPE, ROOT, STEP_NUMBERS, TREE_TYPE } from "../hdf-names.ts";
import type { Reading } from "../reading.ts";
import { readAmr } from "./amr.ts";
import { blockGroups, readCollection, readMultiBlock } from "./assembly.ts";
import { HdfFile } from "./hdf-file.ts";
import { readLeaf } from "./leaf.ts";
import { placeOf, stepCountOf } from "./place.ts";

const MAJOR_VERSION = 2;
const COLLECTION_TYPE = "PartitionedDataSetCollection";

/** `head` is the start of a file as UTF-8, of which the signature's first byte is none. */
export const isHdf = (head: string): boolean => head.startsWith("\ufffdHDF\r\n\x1a\n");

function open(name: string): HdfFile {
  const file = new HdfFile(name);
  if (!file.find(ROOT)?.children)
    throw file.problem(
      `This HDF5 file has no group ${ROOT}.`,
      "Name a VTKHDF file, which ParaView can save.",
    );
  const [major, minor] = file.numbers(ROOT, "Version", 2, [MAJOR_VERSION, 0]);
  if (major > MAJOR_VERSION)
    throw file.problem(
      `This is VTKHDF ${major}.${minor}, and only 1 and 2 can be read.`,
      "Save it as VTK XML.",
    );
  return file;
}

/** The time of each step, if the file states any. */
export function readHdfTimes(name: string): number[] {
  const file = open(name);
  const hasSteps = (group: string): boolean => stepCountOf(file, group) > 0;
  const group = hasSteps(ROOT) ? ROOT : blockGroups(file).find(hasSteps);
  if (!group) return [];
  const times = file.list(`${group}/Steps/Values`, 0, stepCountOf(file, group));
  if (!times.every(Number.isFinite))
    throw file.problem(`${group}/Steps/Values holds a time that is no number.`);
  return times;
}

/** The simulation's number of each step, which only HDFWriter stores. */
export function readHdfSteps(name: string): number[] | undefined {
  const file = open(name);
  return file.find(STEP_NUMBERS) && file.list(STEP_NUMBERS);
}

export function readHdf(name: string, reading: Omit<Reading, "readFile">): DataObject {
  const { timeIndex: index, share } = reading;
  // Where the times cannot be read, a caller takes the file for one of a single step.
  if (index === 0) readHdfTimes(name);
  const file = open(name);
  const place = placeOf(file, ROOT, index, reading);
  switch (file.find(ROOT)?.attributes.Type) {
    case AMR_TYPE:
      return readAmr(place, share);
    case TREE_TYPE:
      return readMultiBlock({ ...place, index }, share);
    case COLLECTION_TYPE:
      return readCollection({ ...place, index }, share);
    default:
      return readLeaf(place, share);
  }
}
