/* What the solver and its adaptor share. */
#ifndef HEAT_H
#define HEAT_H

enum { CELLS = 48, SIDE = CELLS + 1, PLANE = SIDE * SIDE };

/* One rank's part of the unit cube: the planes of points from `first` to `last` along z. Neighbours share a plane. */
typedef struct {
  int first, last;
  double *temperature; /* x varies fastest, then y, then z. */
} slab;

void adaptor_start(const char *pipeline);
void adaptor_step(const slab *own, int step, double time);
void adaptor_finish(void);

#endif
