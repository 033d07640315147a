/* The sources that are compiled beside a user's solver, built into the program. */
#ifndef AB_HARNESS_BUILD_DRIVERS_H
#define AB_HARNESS_BUILD_DRIVERS_H

typedef struct {
  const char *name, *text;
} ab_driver_file;

/* Ends with a NULL name. */
extern const ab_driver_file ab_driver_files[];

#endif
