import { cuts } from "./cases/cuts.mjs";
import { headline } from "./cases/headline.mjs";
import { surfaces } from "./cases/surfaces.mjs";
import { volumes } from "./cases/volumes.mjs";

export const GROUPS = { headline, cuts, volumes, surfaces };
