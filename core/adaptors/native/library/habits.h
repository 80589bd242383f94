/* What the library remembers of an array from step to step. A rank's list of n vectors has a square shape whenever n
 * happens to be 3, and is then read as it was before. */
#ifndef CATALYZE_HABITS_H
#define CATALYZE_HABITS_H

/* Where the components lie: along the fastest axis, along the slowest, or neither. */
typedef enum { NO_SIDE, SIDE_BY_SIDE, IN_PLANES, SIDES } side;
typedef enum { ASKED_FOR_AXIS = 1, TOLD_OF_ORDER = 2 } notice;

/* `place` tells apart arrays of one name. */
side usual_side(int place, const char *name);
void note_side(int place, const char *name, side where);
/* True once for each array and notice. */
int is_first_time(int place, const char *name, notice what);
void forget_habits(void);

#endif
