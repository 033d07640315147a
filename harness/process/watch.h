/* Measures the time that is a process tree's own: what it computed, and what it slept. Time spent
 * waiting for a processor, or while the watcher was stopped, is not counted. */
#ifndef AB_HARNESS_PROCESS_WATCH_H
#define AB_HARNESS_PROCESS_WATCH_H

#include "core/status.h"

#include <sys/types.h>

typedef struct {
  pid_t root;
  double last_tick;
  double wall;      /* during which the watcher ran */
  double last_look; /* on the scale of `wall` */
  double asleep, cpu;
  double cpu_before; /* negative until a first look has set it */
  int64_t peak_kb;
  int looks_reading; /* in a row, at which it did nothing but wait for its standard input */
} ab_watch;

/* `running`: the tree has been working on other things, which do not count. */
ab_watch ab_watch_start(pid_t root, bool running);

/* Takes a look now, between ticks. */
void ab_watch_look(ab_watch *watch);

/* Call it every few milliseconds. A longer gap is taken for a stop of the watcher. */
void ab_watch_tick(ab_watch *watch);

/* Whether the tree has had all of these seconds. */
bool ab_watch_overran(const ab_watch *watch, double seconds);

/* Whether it has been kept from having them for so long that waiting on is pointless. */
bool ab_watch_starved(const ab_watch *watch, double seconds);

/* The processes of a long-lived tree, so that its processor time can be read cheaply and often. */
typedef struct {
  pid_t processes[8];
  int count;
  int64_t peak_kb;
} ab_process_list;

ab_process_list ab_list_processes(pid_t root);
double ab_processes_cpu(const ab_process_list *listed);

/* Signals the root and its descendants, whatever their process groups. */
void ab_signal_tree(pid_t root, int signal_number);

#endif
