#include "cli/subjects.h"
#include "cli/suite/session.h"
#include "harness/subjects/recipe.h"

#include <string.h>

enum { NIGHTLY_SECONDS = 3600 };

static ab_status parse_shard(cli *c, ab_run_options *options) {
  const char *text = c->options.shard ? c->options.shard : "1/1";
  const char *slash = strchr(text, '/');
  const char *first = ab_pool_string(&c->pool, text, strcspn(text, "/"));
  int64_t index = 0;
  int64_t count = 0;
  if (!slash || !first || cli_integer(c, "", slash + 1, 1, 1000000, &count) != AB_OK ||
      cli_integer(c, "", first, 1, count, &index) != AB_OK)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--shard needs I/N with I from 1 to N, not '%.80s'",
                   text);
  options->shard = (int)index - 1;
  options->shard_count = (int)count;
  return AB_OK;
}

/* What must be the same for a run to be resumed, or for two runs to be shards of one. */
static ab_status describe_settings(cli *c, const ab_suite_settings *settings, ab_run *run) {
  ab_text fixed = {.pool = &c->pool};
  cli_flag_sets sets;
  AB_TRY(cli_subject_flags(c, &sets));
  for (int i = 0; i < sets.count; i++) {
    ab_text recipe = {.pool = &c->pool};
    ab_recipe_write_flags(&sets.at[i], &recipe);
    ab_text_add(&fixed, ab_text_string(&recipe));
  }
  ab_text_printf(&fixed, " n=%d..%d rounds=%lld part=%s", settings->min_n, settings->max_n,
                 (long long)settings->rounds, settings->only_part ? settings->only_part : "all");
  uint64_t corpus = 0;
  for (int i = 0; i < settings->corpus.count; i++) {
    uint64_t hash = 0;
    AB_TRY(ab_instance_hash(&settings->corpus.at[i], true, &hash));
    corpus = 31 * corpus + hash;
  }
  if (settings->corpus.count)
    ab_text_printf(&fixed, " corpus=%016llx", (unsigned long long)corpus);
  run->settings = fixed.bytes;
  return ab_text_status(&fixed);
}

ab_status cli_suite(cli *c) {
  const cli_options *options = &c->options;
  cli_suite_session s = {.c = c};
  ab_suite_settings *settings = &s.settings;
  ab_run run;
  settings->nightly = !strcmp(c->arguments[0], "nightly");
  if (!settings->nightly && strcmp(c->arguments[0], "quick"))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "the suites are quick and nightly, not '%.80s'",
                   c->arguments[0]);
  s.seconds = settings->nightly && !options->rounds ? NIGHTLY_SECONDS : 0;
  AB_TRY(cli_suite_options(&s, c->arguments[0], &run));
  AB_TRY(cli_integer(c, "--rounds", options->rounds, 1, 1000000000, &settings->rounds));
  AB_TRY(parse_shard(c, &s.options));
  settings->only_part = options->part;
  settings->open_ended = options->time_limit || !settings->max_n;
  /* Shards that each drew their own seed would overlap and leave gaps, so they take the date. */
  if (run.seed < 0 && (!settings->nightly || s.options.shard_count > 1))
    run.seed = settings->nightly ? (int64_t)(ab_db_now() / 86400) : 1;
  run.shard = options->shard;
  AB_TRY(describe_settings(c, settings, &run));
  return cli_suite_run(&s, &run);
}
