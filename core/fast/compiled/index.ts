// `npm run kernels` writes this folder from the .kernel.ts files.
import binsCode from "./bins.wasm" with { type: "bytes" };
import cellMeansCode from "./cell-means.wasm" with { type: "bytes" };
import edgeGradientsCode from "./edge-gradients.wasm" with { type: "bytes" };
import sidesCode from "./sides.wasm" with { type: "bytes" };
import runningSumsCode from "./running-sums.wasm" with { type: "bytes" };
import deflateCode from "./deflate.wasm" with { type: "bytes" };
import tuplesCode from "./tuples.wasm" with { type: "bytes" };
import wordCopiesCode from "./word-copies.wasm" with { type: "bytes" };
import candidatesCode from "./candidates.wasm" with { type: "bytes" };
import matchesCode from "./matches.wasm" with { type: "bytes" };
import mirroredSolidsCode from "./mirrored-solids.wasm" with { type: "bytes" };
import cellRunsCode from "./cell-runs.wasm" with { type: "bytes" };
import pickedCellsCode from "./picked-cells.wasm" with { type: "bytes" };
import pointBitsCode from "./point-bits.wasm" with { type: "bytes" };
import roundsCode from "./rounds.wasm" with { type: "bytes" };
import crossingsCode from "./crossings.wasm" with { type: "bytes" };
import foldsCode from "./folds.wasm" with { type: "bytes" };
import latticeCode from "./lattice.wasm" with { type: "bytes" };
import pointSidesCode from "./point-sides.wasm" with { type: "bytes" };
import levelScansCode from "./level-scans.wasm" with { type: "bytes" };
import recipesCode from "./recipes.wasm" with { type: "bytes" };
import slabsCode from "./slabs.wasm" with { type: "bytes" };
import sortedCellsCode from "./sorted-cells.wasm" with { type: "bytes" };
import wholeCellsCode from "./whole-cells.wasm" with { type: "bytes" };
import cornerGradientsCode from "./corner-gradients.wasm" with { type: "bytes" };
import flowCode from "./flow.wasm" with { type: "bytes" };
import latticeDifferencesCode from "./lattice-differences.wasm" with { type: "bytes" };
import stepsCode from "./steps.wasm" with { type: "bytes" };
import planeCode from "./plane.wasm" with { type: "bytes" };
import idListsCode from "./id-lists.wasm" with { type: "bytes" };
import latticePointsCode from "./lattice-points.wasm" with { type: "bytes" };
import pointBoxCode from "./point-box.wasm" with { type: "bytes" };

type Jobs = Record<string, { members: string[]; written: string[] }>;

export const COMPILED: { code: Uint8Array; kernels: Jobs }[] = [
  { code: binsCode, kernels: {"measureRange":{"members":["values","length","found"],"written":["found"]},"tallyValues":{"members":["values","length","first","width","bins","isTame","counters","stride"],"written":["counters"]}} },
  { code: cellMeansCode, kernels: {"averageCells":{"members":["offsets","connectivity","cells","points","length","fault","values","components","means"],"written":["fault","means"]}} },
  { code: edgeGradientsCode, kernels: {"edgeGradients":{"members":["0","1","2","3","4","5","6","7","8","9","10","11"],"written":["10"]}} },
  { code: sidesCode, kernels: {"findSides":{"members":["values","length","low","high","bits"],"written":["bits"]}} },
  { code: runningSumsCode, kernels: {"foldSamples":{"members":["0","1","2","3","4","5","6","7","8","9","10","11","12"],"written":["7","8","10","11"]},"noteRecords":{"members":["0","1","2","3","4","5"],"written":["4"]},"foldProducts":{"members":["0","1","2","3","4","5","6","7","8","9","10"],"written":["9"]}} },
  { code: deflateCode, kernels: {"deflateBlock":{"members":["input","length","width","base64","work","waiting","streams","sizes"],"written":["work","waiting","streams","sizes"]}} },
  { code: tuplesCode, kernels: {"blendEdges":{"members":["0","1","2","3","4","5"],"written":["1"]},"blendStencils":{"members":["0","1","2","3","4","5","6","7"],"written":["1"]}} },
  { code: wordCopiesCode, kernels: {"copyWords":{"members":["0","1","2","3","4"],"written":["1"]}} },
  { code: candidatesCode, kernels: {"stampCells":{"members":["offsets","connectivity","cells","points","length","fault","types","shapes","cellFaces","faceOffsets","faceIds","ghosts","blanked","scratch","room","passStart","lanes","sums","hasOthers","marks","chosen","counts","candidateOffsets","candidateIds","sources"],"written":["fault","scratch","sums","hasOthers","marks","chosen","counts","candidateOffsets","candidateIds","sources"]},"clearStamps":{"members":["offsets","connectivity","cells","points","length","fault","types","shapes","cellFaces","faceOffsets","faceIds","ghosts","blanked","scratch","room","passStart","lanes","sums","hasOthers","marks","chosen","counts","candidateOffsets","candidateIds","sources"],"written":["fault","scratch","sums","hasOthers","marks","chosen","counts","candidateOffsets","candidateIds","sources"]},"markStamped":{"members":["offsets","connectivity","cells","points","length","fault","types","shapes","cellFaces","faceOffsets","faceIds","ghosts","blanked","scratch","room","passStart","lanes","sums","hasOthers","marks","chosen","counts","candidateOffsets","candidateIds","sources"],"written":["fault","scratch","sums","hasOthers","marks","chosen","counts","candidateOffsets","candidateIds","sources"]},"countCandidates":{"members":["offsets","connectivity","cells","points","length","fault","types","shapes","cellFaces","faceOffsets","faceIds","ghosts","blanked","scratch","room","passStart","lanes","sums","hasOthers","marks","chosen","counts","candidateOffsets","candidateIds","sources"],"written":["fault","scratch","sums","hasOthers","marks","chosen","counts","candidateOffsets","candidateIds","sources"]},"listCandidates":{"members":["offsets","connectivity","cells","points","length","fault","types","shapes","cellFaces","faceOffsets","faceIds","ghosts","blanked","scratch","room","passStart","lanes","sums","hasOthers","marks","chosen","counts","candidateOffsets","candidateIds","sources"],"written":["fault","scratch","sums","hasOthers","marks","chosen","counts","candidateOffsets","candidateIds","sources"]}} },
  { code: matchesCode, kernels: {"printFaces":{"members":["offsets","connectivity","faces","prints","slots","slotCount","unshared"],"written":["prints","slots","unshared"]},"matchFaces":{"members":["offsets","connectivity","faces","prints","slots","slotCount","unshared"],"written":["prints","slots","unshared"]}} },
  { code: mirroredSolidsCode, kernels: {"findMirrored":{"members":["0","1","2","3","4","5","6","7"],"written":["6"]}} },
  { code: cellRunsCode, kernels: {"markRuns":{"members":["cellIds","count","cellsX","cellsY","pointsX","pointsY","corners","size","type","used","places","offsets","connectivity","types"],"written":["used","offsets","connectivity","types"]},"writeRuns":{"members":["cellIds","count","cellsX","cellsY","pointsX","pointsY","corners","size","type","used","places","offsets","connectivity","types"],"written":["used","offsets","connectivity","types"]}} },
  { code: pickedCellsCode, kernels: {"measurePicked":{"members":["starts","source","length","ids","count","totals","offsets","connectivity"],"written":["totals","offsets","connectivity"]},"copyPicked":{"members":["starts","source","length","ids","count","totals","offsets","connectivity"],"written":["totals","offsets","connectivity"]}} },
  { code: pointBitsCode, kernels: {"uniteListed":{"members":["offsets","connectivity","cells","points","length","fault","bits","unions"],"written":["fault","unions"]},"uniteStructured":{"members":["bits","nx","ny","nz","chunkRows","unions"],"written":["unions"]},"lookUp":{"members":["bits","length","table"],"written":["bits"]}} },
  { code: roundsCode, kernels: {"findReach":{"members":["offsets","connectivity","cells","length","chunkCells","shift","marks","reached"],"written":["marks","reached"]}} },
  { code: crossingsCode, kernels: {"locateLevel":{"members":["0","1","2","3","4","5"],"written":["4"]}} },
  { code: foldsCode, kernels: {"findFolds":{"members":["0","1","2","3","4","5"],"written":["4"]}} },
  { code: latticeCode, kernels: {"placePoints":{"members":["0","1","2","3","4","5","6","7","8","9"],"written":["8"]},"findTurns":{"members":["0","1","2","3","4","5","6","7","8","9","10"],"written":["8","9"]},"locatePlane":{"members":["0","1","2","3","4","5","6","7"],"written":["6"]}} },
  { code: pointSidesCode, kernels: {"sortPoints":{"members":["0","1","2","3","4","5"],"written":["4"]},"locateSides":{"members":["0","1","2","3","4"],"written":["3"]},"renumberPoints":{"members":["0","1","2","3","4"],"written":["0"]}} },
  { code: levelScansCode, kernels: {"markChunk":{"members":["values","length","level","words"],"written":["words"]},"extremesOfChunk":{"members":["values","length","found"],"written":["found"]},"multiples":{"members":["0","1","2"],"written":["1"]},"noteBytes":{"members":["0","1","2"],"written":["1"]}} },
  { code: recipesCode, kernels: {"makeSimplices":{"members":["crossed","corners","keys","places","book","heads","mask","links","ends","from","to","nodes","cursors","connectivity","sources"],"written":["heads","links","ends","nodes","cursors","connectivity","sources"]},"makePieces":{"members":["crossed","corners","keys","places","book","heads","mask","links","ends","from","to","nodes","cursors","inputPoints","used","offsets","connectivity","types","sources","centroidOffsets","centroidIds","centroids"],"written":["heads","links","ends","nodes","cursors","used","offsets","connectivity","types","sources","centroidOffsets","centroidIds","centroids"]}} },
  { code: slabsCode, kernels: {"listLayer":{"members":["signs","before","nx","ny","dimension","table","counts","lists","room"],"written":["counts","lists"]},"fillSlab":{"members":["signs","before","nx","ny","nz","dimension","table","ids","stride","isBySlab","layers","lists","room","starts","ends","connectivity","sources"],"written":["ids","ends","connectivity","sources"]}} },
  { code: sortedCellsCode, kernels: {"sortBySides":{"members":["offsets","connectivity","cells","points","length","fault","sides","among","isAmong","wholeUnions","used","unions","lists","counts"],"written":["fault","used","unions","lists","counts"]},"keyCrossed":{"members":["offsets","connectivity","types","sides","lists","starts","sizes","frames","xyz","crossed","corners","keys","stranger","fetched"],"written":["crossed","corners","keys","stranger","fetched"]},"tallyKeys":{"members":["keys","count","tally","distinct"],"written":["tally","distinct"]},"sidesFromSigns":{"members":["0","1","2"],"written":["1"]}} },
  { code: wholeCellsCode, kernels: {"copyWholes":{"members":["offsets","connectivity","types","cells","unions","wholeUnions","starts","renamed","numbers","newOffsets","newConnectivity","newTypes","sources"],"written":["newOffsets","newConnectivity","newTypes","sources"]}} },
  { code: cornerGradientsCode, kernels: {"addCorners":{"members":["offsets","connectivity","cells","points","length","fault","types","round","chunkCells","corners","flattest","xyz","values","components","gradients","uses","pending","isLeft"],"written":["fault","gradients","uses","pending","isLeft"]},"clearSums":{"members":["gradients","width","uses","points"],"written":["gradients"]},"divideSums":{"members":["gradients","width","uses","points"],"written":["gradients"]}} },
  { code: flowCode, kernels: {"deriveFlow":{"members":["gradients","tuples","wanted","divergence","vorticity","qCriterion"],"written":["divergence","vorticity","qCriterion"]}} },
  { code: latticeDifferencesCode, kernels: {"differenceRows":{"members":["values","components","nx","ny","nz","scales","isTurned","duals","chunkRows","scratch","gradients","wanted","divergence","vorticity","qCriterion"],"written":["gradients","divergence","vorticity","qCriterion"]}} },
  { code: stepsCode, kernels: {"runSteps":{"members":["steps","stepCount","tuples","input0","input1","input2","input3","input4","input5","input6","input7","blocks","blockCount","sineTable","results","components","replaces","replacement","isVoid"],"written":["blocks","results","isVoid"]}} },
  { code: planeCode, kernels: {"planeValues":{"members":["0","1","2","3","4","5","6","7","8"],"written":["7"]}} },
  { code: idListsCode, kernels: {"countMasked":{"members":["mask","length","starts","ids"],"written":["starts","ids"]},"listMasked":{"members":["mask","length","starts","ids"],"written":["starts","ids"]},"notePlaces":{"members":["ids","length","places","count"],"written":["places"]},"markUsed":{"members":["ids","length","used","count","stray"],"written":["used","stray"]},"takePlaces":{"members":["ids","length","places"],"written":["ids"]}} },
  { code: latticePointsCode, kernels: {"placeLatticePoints":{"members":["xs","ys","zs","nx","ny","frame","ids","count","points"],"written":["points"]}} },
  { code: pointBoxCode, kernels: {"widenBox":{"members":["xyz","length","found"],"written":["found"]}} },
];
