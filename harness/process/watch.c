#include "harness/process/watch.h"

#include "core/budget.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { MOST_PROCESSES = 512, LINE_SIZE = 4096 };

#define LONGEST_TICK 0.05
#define SHORTEST_LOOK 0.01

typedef struct {
  pid_t processes[MOST_PROCESSES];
  int count;
  bool busy;            /* some thread is running, or waits for a processor or a disk */
  bool has_other_waits; /* some thread is neither reading standard input nor awaiting a child */
  double cpu;
  int64_t resident_kb, peak_kb; /* of all together now, and of any one ever */
} survey;

/* Leaves the line empty if the thread has gone. */
static void read_thread_file(pid_t process, long thread, const char *name, char line[LINE_SIZE]) {
  snprintf(line, LINE_SIZE, "/proc/%d/task/%ld/%s", process, thread, name);
  const int file = open(line, O_RDONLY | O_CLOEXEC);
  const ssize_t got = file < 0 ? 0 : read(file, line, LINE_SIZE - 1);
  line[AB_MAX(got, 0)] = '\0';
  if (file >= 0)
    close(file);
}

/* Fields are numbered as in proc(5). The second is a name, which may hold blanks. */
static const char *stat_field(const char *line, int number) {
  const char *field = strrchr(line, ')');
  for (int at = 2; field && at < number; at++)
    field = strchr(field + 1, ' ');
  return field ? field + 1 : "";
}

/* Or for a child. Where the kernel does not tell, the answer is no. */
static bool waits_for_input(pid_t process, long thread) {
  char line[LINE_SIZE];
  char *end = NULL;
  read_thread_file(process, thread, "syscall", line);
  const long call = strtol(line, &end, 10);
  return end != line && (call == SYS_wait4 || (call == SYS_read && !strncmp(end, " 0x0 ", 5)));
}

static void visit_thread(survey *s, pid_t process, long thread) {
  enum { STATE = 3, REAPED_USER_TIME = 16, REAPED_SYSTEM_TIME };
  char line[LINE_SIZE];
  read_thread_file(process, thread, "stat", line);
  const char state = *stat_field(line, STATE);
  s->busy |= state == 'R' || state == 'D';
  if (thread == process)
    s->cpu += (strtod(stat_field(line, REAPED_USER_TIME), NULL) +
               strtod(stat_field(line, REAPED_SYSTEM_TIME), NULL)) /
              (double)sysconf(_SC_CLK_TCK);
  s->has_other_waits = s->busy || s->has_other_waits || !waits_for_input(process, thread);
  read_thread_file(process, thread, "children", line);
  char *at = line;
  for (long child = 0; s->count < MOST_PROCESSES && (child = strtol(at, &at, 10)) > 0 && *at;)
    s->processes[s->count++] = (pid_t)child;
}

/* Kernels without CONFIG_PROC_CHILDREN, and some sandboxes, have no such lists. */
static bool kernel_lists_children(void) {
  char path[64];
  snprintf(path, sizeof path, "/proc/self/task/%d/children", getpid());
  return !access(path, R_OK);
}

static void search_for_children(survey *s, pid_t parent) {
  enum { PARENT = 4 };
  char line[LINE_SIZE];
  DIR *all = opendir("/proc");
  for (const struct dirent *entry = NULL;
       all && s->count < MOST_PROCESSES && (entry = readdir(all));) {
    const pid_t process = (pid_t)strtol(entry->d_name, NULL, 10);
    if (process <= 0)
      continue;
    read_thread_file(process, process, "stat", line);
    if (strtol(stat_field(line, PARENT), NULL, 10) == parent)
      s->processes[s->count++] = process;
  }
  if (all)
    closedir(all);
}

static int64_t status_field(const char *status, const char *name) {
  const char *field = strstr(status, name);
  return field ? strtoll(field + strlen(name), NULL, 10) : 0;
}

static void visit_memory(survey *s, pid_t process) {
  char status[LINE_SIZE];
  read_thread_file(process, process, "status", status);
  /* Pages of files are shared, so they count once and not for each process. */
  s->resident_kb += status_field(status, "\nRssAnon:");
  s->peak_kb = AB_MAX(s->peak_kb, AB_MAX(s->resident_kb, status_field(status, "\nVmHWM:")));
}

static double own_cpu(pid_t process) {
  clockid_t clock = 0;
  struct timespec used;
  if (clock_getcpuclockid(process, &clock) || clock_gettime(clock, &used))
    return 0;
  return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

static void survey_tree(pid_t root, survey *s) {
  const bool listed = kernel_lists_children();
  *s = (survey){.processes = {root}, .count = 1};
  for (int i = 0; i < s->count; i++) {
    char path[40];
    snprintf(path, sizeof path, "/proc/%d/task", s->processes[i]);
    s->cpu += own_cpu(s->processes[i]);
    visit_memory(s, s->processes[i]);
    DIR *threads = opendir(path);
    for (const struct dirent *entry = NULL; threads && (entry = readdir(threads));)
      if (entry->d_name[0] != '.')
        visit_thread(s, s->processes[i], strtol(entry->d_name, NULL, 10));
    if (threads)
      closedir(threads);
    if (!listed)
      search_for_children(s, s->processes[i]);
  }
}

ab_watch ab_watch_start(pid_t root, bool running) {
  return (ab_watch){root, .last_tick = ab_now(), .cpu_before = -running};
}

void ab_watch_look(ab_watch *watch) {
  survey s;
  survey_tree(watch->root, &s);
  watch->asleep += s.busy ? 0 : watch->wall - watch->last_look;
  watch->last_look = watch->wall;
  if (watch->cpu_before < 0)
    watch->cpu_before = s.cpu;
  const bool is_reading = !s.has_other_waits && s.cpu - watch->cpu_before <= watch->cpu;
  watch->looks_reading = is_reading ? watch->looks_reading + 1 : 0;
  watch->cpu = AB_MAX(watch->cpu, s.cpu - watch->cpu_before);
  watch->peak_kb = AB_MAX(watch->peak_kb, s.peak_kb);
}

void ab_watch_tick(ab_watch *watch) {
  const double now = ab_now();
  watch->wall += AB_MIN(now - watch->last_tick, LONGEST_TICK);
  watch->last_tick = now;
  if (watch->wall - watch->last_look >=
      AB_MAX(SHORTEST_LOOK, AB_MIN(watch->wall / 50, LONGEST_TICK)))
    ab_watch_look(watch);
}

ab_process_list ab_list_processes(pid_t root) {
  survey s;
  survey_tree(root, &s);
  ab_process_list listed = {.peak_kb = s.peak_kb};
  for (; listed.count < AB_MIN(s.count, AB_COUNT(listed.processes)); listed.count++)
    listed.processes[listed.count] = s.processes[listed.count];
  return listed;
}

double ab_processes_cpu(const ab_process_list *listed) {
  double cpu = 0;
  for (int i = 0; i < listed->count; i++)
    cpu += own_cpu(listed->processes[i]);
  return cpu;
}

bool ab_watch_overran(const ab_watch *watch, double seconds) {
  /* Threads on several processors use more than a second in each second. */
  return watch->wall >= seconds && watch->asleep + watch->cpu >= seconds;
}

bool ab_watch_starved(const ab_watch *watch, double seconds) {
  return watch->wall >= 30 * seconds + 60;
}

void ab_signal_tree(pid_t root, int signal_number) {
  survey s;
  survey_tree(root, &s);
  for (int i = 0; i < s.count; i++)
    kill(s.processes[i], signal_number);
}
