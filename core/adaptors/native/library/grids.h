#ifndef CATALYZE_GRIDS_H
#define CATALYZE_GRIDS_H

#include "shapes.h"

int check_part(int part);
/* The name of a checked part. */
const char *part_name(int part);
/* That of the open block, or else of the selected input. */
grid_shape open_shape(void);

#endif
