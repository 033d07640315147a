#include "cli/history/history.h"

#include "cli/history/temporary.h"
#include "cli/output.h"
#include "core/version.h"
#include "harness/subjects/identity.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *cli_history_name(const cli *c) {
  const char *variable = getenv("ARBISECT_DB");
  return c->options.db ? c->options.db : variable && variable[0] ? variable : "arbisect.db";
}

ab_status cli_history_path(cli *c, const char **path) {
  *path = cli_history_name(c);
  if (!**path)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--db needs a file name");
  if (strcmp(*path, ":memory:"))
    return AB_OK;
  if (!c->temporary_db)
    AB_TRY(cli_make_temporary_history(c));
  *path = c->temporary_db;
  return AB_OK;
}

ab_status cli_with_history(cli *c, cli_access access_kind, ab_status (*use)(cli *c, ab_db *db)) {
  const char *path = NULL;
  AB_TRY(cli_history_path(c, &path));
  const bool missing = access(path, F_OK) && errno == ENOENT;
  if (missing && access_kind == CLI_CHANGE)
    return AB_FAIL(&c->error, AB_IO_ERROR, "%s: there is no history here; see --db", path);
  if (missing && access_kind == CLI_READ)
    fprintf(stderr, "arbisect: note: there is no history at %s yet\n", cli_visible(&c->pool, path));
  ab_db db;
  ab_status status = ab_db_open(&db, path,
                                access_kind != CLI_READ ? AB_DB_WRITE
                                : missing               ? AB_DB_EMPTY
                                                        : AB_DB_READ,
                                &c->error);
  if (status == AB_OK)
    status = use(c, &db);
  ab_db_close(&db);
  return status;
}

ab_status cli_find_failure(cli *c, ab_db *db, const char *id, ab_rows *rows) {
  ab_failure_filter filter = {.id = id};
  AB_TRY(cli_integer(c, "--run", c->options.run, 1, INT64_MAX, &filter.run));
  AB_TRY(ab_query_failures(&c->pool, db, &filter, rows));
  if (rows->count == 1 && id[0])
    return AB_OK;
  return AB_FAIL(&c->error, AB_BAD_INPUT,
                 "%s has %s failure '%.80s'%s; 'arbisect failures' lists them", db->path,
                 rows->count > 1 ? "more than one" : "no", id, filter.run ? " in that run" : "");
}

ab_status cli_failure_filter(cli *c, ab_failure_filter *filter) {
  const cli_options *options = &c->options;
  const char *status = options->by_status;
  *filter = (ab_failure_filter){.id = NULL,
                                .subject = options->by_subject,
                                .check = options->by_check,
                                .status = status,
                                .since = options->since,
                                .until = options->until,
                                .max_n = 0,
                                .run = 0};
  if (status && strcmp(status, "open") && strcmp(status, "fixed") && strcmp(status, "flaky") &&
      strcmp(status, "withdrawn") && strcmp(status, "ignored"))
    return AB_FAIL(&c->error, AB_BAD_INPUT,
                   "--status must be open, fixed, flaky, withdrawn or ignored");
  AB_TRY(cli_integer(c, "--run", options->run, 1, INT64_MAX, &filter->run));
  return cli_integer(c, "--max-n", options->by_size, 1, INT32_MAX, &filter->max_n);
}

static ab_status parse_tolerance(cli *c, int64_t *billionths) {
  const char *text = c->options.max_inconclusive;
  if (!text)
    return AB_OK;
  const size_t length = strcspn(text, "%");
  const int64_t whole = text[length] ? 100 : 1;
  const char *number = ab_pool_string(&c->pool, text, length);
  ab_ratio share;
  if (!number || !ab_ratio_parse(number, &share) || share.num > whole * share.den ||
      strlen(text) > length + 1)
    return AB_FAIL(
        &c->error, AB_BAD_INPUT,
        "--max-inconclusive needs a share from 0 to 1, or from 0%% to 100%%, not '%.80s'", text);
  *billionths = share.num * (1000000000 / share.den) / whole;
  return AB_OK;
}

ab_status cli_describe_run(cli *c, const char *kind, ab_subjects *subjects, ab_run *run) {
  *run = (ab_run){kind, c->command_line, ab_version, .seed = -1,
                  .tolerance = strcmp(kind, "check") ? -1 : 0};
  if (c->options.subject.label && !c->options.subject.label[0])
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--label cannot be empty");
  for (int i = 0; subjects && i < subjects->count; i++) {
    ab_subject *subject = &subjects->at[i];
    ab_subject_identify(&c->pool, subject, &cli_interrupted);
    if (subject->running.git_refuses && !subject->label)
      fprintf(stderr,
              "arbisect: note: %s has no label, since git refuses a repository of another user's; "
              "give --label, or add it to git's safe.directory\n",
              cli_visible(&c->pool, subject->name));
  }
  run->identity =
      subjects ? ab_joint_identity(&c->pool, subjects) : (ab_identity){c->options.subject.label, 0};
  return parse_tolerance(c, &run->tolerance);
}
