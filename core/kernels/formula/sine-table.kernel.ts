// The layout of the table that sine.ts makes: the sines of a turn and a quarter, and then some constants.

export const STEPS = 1024;
export const QUARTER_TURN = 256;
/**
 * Here follow the steps in a radian; the high, middle and low part of one step; the series' 1/120, 1/6, 1/24 and 1/2;
 * and the next two. Compiled code would build a constant anew on each turn of its loop.
 */
export const CONSTANTS_AT = 1280;
/** Below this angle, a count of steps times the high or the middle part of a step is exact. */
export const LARGEST_ANGLE = 1e5;
/** Adding this, which is 1.5 times 2^52, and taking it away rounds to a whole number. */
export const ROUNDER = 6755399441055744.0;
