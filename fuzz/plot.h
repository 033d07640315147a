/* afl-fuzz's plot_data, whose columns differ between versions. */
#ifndef AB_FUZZ_PLOT_H
#define AB_FUZZ_PLOT_H

#include <stdint.h>

/* The value in the last whole row, under this name in the header; 0 if there is none. */
int64_t ab_plot_figure(const char *text, const char *name);

#endif
