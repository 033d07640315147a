#include "cli/cli.h"

#include <errno.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

volatile sig_atomic_t cli_interrupted, cli_output_closed;

static void note_interrupt(int signal_number) {
  cli_interrupted = 1;
  cli_output_closed |= signal_number == SIGPIPE;
}

void cli_catch_interrupts(void) {
  const struct sigaction once = {.sa_handler = note_interrupt,
                                 .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
  const struct sigaction always = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};
  /* timeout(1) and service managers send their signal twice; only a person's second Ctrl-C counts.
   */
  sigaction(SIGINT, isatty(STDERR_FILENO) ? &once : &always, NULL);
  sigaction(SIGTERM, &always, NULL);
  /* These stay ignored where they were, as under nohup. */
  const int endings[] = {SIGHUP, SIGPIPE};
  for (int i = 0; i < AB_COUNT(endings); i++) {
    struct sigaction before;
    if (!sigaction(endings[i], NULL, &before) && before.sa_handler != SIG_IGN)
      sigaction(endings[i], &always, NULL);
  }
}

void cli_raise_exit(cli *c, int status) {
  static const int weight[] = {[EXIT_UNDECIDED] = 1, [EXIT_FAILED] = 2, [EXIT_ERROR] = 3};
  if (weight[status] > weight[c->exit_status])
    c->exit_status = status;
}

ab_status cli_integer(cli *c, const char *flag, const char *text, int64_t low, int64_t high,
                      int64_t *value) {
  if (!text)
    return AB_OK;
  errno = 0;
  *value = strtoll(text, NULL, 10);
  if (errno || !text[0] || text[strspn(text, "0123456789")] || *value < low || *value > high)
    return AB_FAIL(&c->error, AB_BAD_INPUT,
                   "%s needs a whole number from %lld to %lld, not '%.80s'", flag, (long long)low,
                   (long long)high, text);
  return AB_OK;
}

ab_status cli_seconds(cli *c, const char *flag, const char *text, double *value) {
  ab_ratio seconds;
  if (!text)
    return AB_OK;
  if (!ab_ratio_parse(text, &seconds))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "%s needs a number of seconds, not '%.80s'", flag,
                   text);
  *value = AB_MAX(ab_quotient(seconds.num, seconds.den), 1e-9); /* 0 would mean no limit */
  return AB_OK;
}

ab_status cli_jobs(cli *c, int *jobs) {
  cpu_set_t cores;
  int64_t count = sched_getaffinity(0, sizeof cores, &cores) ? 1 : CPU_COUNT(&cores);
  AB_TRY(cli_integer(c, "--jobs", c->options.jobs, 1, 1024, &count));
  *jobs = (int)count;
  return AB_OK;
}
