export { BlockScalars } from "./block-scalars.ts";
export { ExtractAMRBlocks } from "./extract-amr-blocks.ts";
export { ExtractBlock } from "./extract-block.ts";
export { ExtractLevel } from "./extract-level.ts";
export { GroupDatasets } from "./group-datasets.ts";
export { LevelScalars } from "./level-scalars.ts";
