// The passes that find the faces which may be unshared. prints.kernel.ts has the method.

import { areSound } from "../cells/sound-cells.kernel.ts";
import type { i32 } from "../chunks/numbers.ts";
import { endOfRun, riseBy } from "../ids/id-scans.kernel.ts";
import { printOf } from "./prints.kernel.ts";
import {
  FACES_AT,
  type FacesJob,
  faceCountOf,
  IS_HEXAHEDRON,
  IS_TETRAHEDRON,
  IS_VOXEL,
  KIND,
  NO_SOLID,
  readFace,
  SHAPE_ROW,
  SIZE,
} from "./solid-faces.kernel.ts";
import { stampHexahedron, stampTetrahedron } from "./stamps.kernel.ts";

/** Those of one lane in one pass. */
export const LANE_CELLS = 65_536;
/** So many stay in the cache from their check to their use. */
export const CHUNK_CELLS = 4096;
export const CHUNK_POINTS = 65_536;

function stampFaces(job: FacesJob, cell: i32, sums: Int32Array, face: Int32Array): void {
  for (let which = faceCountOf(job, cell) - 1; which >= 0; which--) {
    const size = readFace(job, cell, which, face);
    const print = printOf(face, 0, size);
    for (let at = 0; at < size; at++) sums[face[at]] ^= print;
  }
}

function stampRun(job: FacesJob, kind: i32, first: i32, end: i32, sums: Int32Array, face: Int32Array): void {
  const { connectivity } = job;
  const last = job.offsets[end];
  let at = job.offsets[first];
  if (kind === IS_HEXAHEDRON) for (; at < last; at += 8) stampHexahedron(sums, connectivity, at, 0);
  else if (kind === IS_VOXEL) for (; at < last; at += 8) stampHexahedron(sums, connectivity, at, 1);
  else if (kind === IS_TETRAHEDRON) for (; at < last; at += 4) stampTetrahedron(sums, connectivity, at);
  else for (let cell = first; cell < end; cell++) stampFaces(job, cell, sums, face);
}

/** Stamps the cells from `first` on that have its type, and returns where they end. */
function stampAlike(job: FacesJob, first: i32, end: i32, sums: Int32Array, face: Int32Array): i32 {
  const { offsets, types, shapes, ghosts, blanked } = job;
  const type = types[first];
  const size = shapes[type * SHAPE_ROW + SIZE];
  const stop = endOfRun(types, first, end);
  if (size > 0 && !riseBy(offsets, first, stop, size)) {
    job.fault[0] = 1;
    return end;
  }
  const kind = shapes[type * SHAPE_ROW + KIND];
  if (kind === NO_SOLID) job.hasOthers[0] = 1;
  for (let start = first; start < stop; start++) {
    let shown = blanked ? start : stop;
    while (shown < stop && !(ghosts[shown] & blanked)) shown++;
    stampRun(job, kind, start, shown, sums, face);
    start = shown;
  }
  return stop;
}

export function stampCells(job: FacesJob, chunk: i32, thread: i32): void {
  const sums = job.sums.subarray(chunk * job.points);
  const face = job.scratch.subarray(thread * job.room);
  const start = job.passStart + chunk * LANE_CELLS;
  const stop = Math.min(job.cells, start + LANE_CELLS);
  for (let cell = start; cell < stop; ) {
    const end = Math.min(stop, cell + CHUNK_CELLS);
    if (!areSound(job.offsets, job.connectivity, job.length, job.points, cell, end)) {
      job.fault[0] = 1;
      return;
    }
    while (cell < end) cell = stampAlike(job, cell, end, sums, face);
  }
}

export function clearStamps(job: FacesJob, chunk: i32): void {
  job.sums.fill(0, chunk * job.points, (chunk + 1) * job.points);
}

/** It misses a point of an unshared face by a chance of 1 in 2^32. */
export function markStamped(job: FacesJob, chunk: i32): void {
  const { points, lanes, sums, marks } = job;
  const start = chunk * CHUNK_POINTS;
  const end = Math.min(points, start + CHUNK_POINTS);
  for (let shift = points; shift < lanes * points; shift += points)
    for (let point = start; point < end; point++) sums[point] ^= sums[point + shift];
  for (let point = start; point < end; point++) marks[point] = Number(sums[point] !== 0);
}

/** @inline */
function countMarked(marks: Readonly<Uint8Array>, ids: Readonly<Int32Array>, start: i32, end: i32): i32 {
  let marked = 0;
  let at = start;
  for (; at + 4 <= end; at += 4)
    marked += marks[ids[at]] + marks[ids[at + 1]] + marks[ids[at + 2]] + marks[ids[at + 3]];
  for (; at < end; at++) marked += marks[ids[at]];
  return marked;
}

/**
 * Reads a face, and gives its size if it is a candidate, or else 0. A face may have one unmarked point. So to lose an
 * outer face, two of its points must both be missed.
 */
function readCandidate(job: FacesJob, cell: i32, which: i32, face: Int32Array): i32 {
  const size = readFace(job, cell, which, face);
  return size >= 3 && countMarked(job.marks, face, 0, size) >= size - 1 ? size : 0;
}

/** The first of some cells of one kind that may have a candidate, or `end`. */
function nextNear(job: FacesJob, kind: i32, first: i32, end: i32): i32 {
  const { offsets, connectivity: ids, marks } = job;
  let cell = first;
  let at = offsets[first];
  if (kind === IS_HEXAHEDRON) {
    // Each face has two of these four corners.
    for (; cell < end; cell++, at += 8)
      if (marks[ids[at]] | marks[ids[at + 2]] | marks[ids[at + 5]] | marks[ids[at + 7]]) break;
  } else if (kind === IS_TETRAHEDRON) {
    for (; cell < end; cell++, at += 4)
      if (marks[ids[at]] + marks[ids[at + 1]] + marks[ids[at + 2]] + marks[ids[at + 3]] > 1) break;
  } else {
    while (cell < end && countMarked(marks, ids, offsets[cell], offsets[cell + 1]) < 2) cell++;
  }
  return cell;
}

/** A bit for each face of a cell that may be a candidate: all but those with two different points that are unmarked. */
function hopefulFaces(job: FacesJob, cell: i32): i32 {
  const { connectivity: ids, shapes, marks } = job;
  const row = job.types[cell] * SHAPE_ROW;
  const start = job.offsets[cell];
  let once = 0;
  let twice = 0;
  for (let corner = 0, size = shapes[row + SIZE]; corner < size; corner++) {
    const point = ids[start + corner];
    if (marks[point]) continue;
    for (let other = 0; once !== 0 && other < corner; other++) if (ids[start + other] === point) return -1;
    const faces = shapes[row + FACES_AT + corner];
    twice |= once & faces;
    once |= faces;
  }
  return ~twice;
}

export function countCandidates(job: FacesJob, chunk: i32, thread: i32): void {
  const { types, ghosts, blanked, chosen, counts } = job;
  const face = job.scratch.subarray(thread * job.room);
  const first = chunk * CHUNK_CELLS;
  const end = Math.min(job.cells, first + CHUNK_CELLS);
  let faces = 0;
  let ids = 0;
  chosen.fill(0, first, end);
  for (let start = first; start < end; ) {
    const stop = endOfRun(types, start, end);
    const kind = job.shapes[types[start] * SHAPE_ROW + KIND];
    for (
      let cell = nextNear(job, kind, start, stop);
      cell < stop;
      cell = nextNear(job, kind, cell + 1, stop)
    ) {
      if (blanked && ghosts[cell] & blanked) continue;
      const hopeful = hopefulFaces(job, cell);
      for (let which = faceCountOf(job, cell) - 1; which >= 0; which--) {
        const size = hopeful & (1 << (which & 7)) ? readCandidate(job, cell, which, face) : 0;
        if (size === 0) continue;
        chosen[cell] |= 1 << (which & 7);
        faces++;
        ids += size;
      }
    }
    start = stop;
  }
  counts[2 * chunk] = faces;
  counts[2 * chunk + 1] = ids;
}

export function listCandidates(job: FacesJob, chunk: i32, thread: i32): void {
  const { chosen, counts, candidateOffsets, candidateIds, sources } = job;
  const face = job.scratch.subarray(thread * job.room);
  const end = Math.min(job.cells, (chunk + 1) * CHUNK_CELLS);
  let faces = counts[2 * chunk];
  let ids = counts[2 * chunk + 1];
  for (let cell = chunk * CHUNK_CELLS; cell < end; cell++) {
    const bits = chosen[cell];
    if (bits === 0) {
      cell = endOfRun(chosen, cell, end) - 1;
      continue;
    }
    for (let which = 0, count = faceCountOf(job, cell); which < count; which++) {
      const size = bits & (1 << (which & 7)) ? readCandidate(job, cell, which, face) : 0;
      if (size === 0) continue;
      for (let at = 0; at < size; at++) candidateIds[ids++] = face[at];
      sources[faces++] = cell;
      candidateOffsets[faces] = ids;
    }
  }
}
