#include "cli/play/log.h"

#include "core/file.h"
#include "core/names.h"

#include <errno.h>
#include <fcntl.h>
#include <jansson.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#define OPENING "{\"arbisect_play\": "

static ab_status fail(const cli_log *log, const char *action) {
  return AB_FAIL(&log->c->error, AB_IO_ERROR, "%s: cannot %s: %s", log->c->options.log, action,
                 strerror(errno));
}

static ab_status append(const cli_log *log, const ab_text *line) {
  AB_TRY(ab_text_status(line));
  for (size_t done = 0; done < line->length;) {
    const ssize_t put = write(log->file, line->bytes + done, line->length - done);
    if (put < 0 && errno != EINTR)
      return fail(log, "write");
    done += (size_t)AB_MAX(put, 0);
  }
  return fdatasync(log->file) ? fail(log, "write") : AB_OK;
}

/* Of the names, the weights and who is next to whom, so the order of the rows does not matter. */
static uint64_t fingerprint(const ab_instance *instance) {
  const ab_tree *user = &instance->user;
  uint64_t sum = (uint64_t)instance->scale;
  for (int v = 0; v < user->n; v++) {
    const char *name = instance->name[ab_instance_vertex(instance, v)];
    const char *above = v ? instance->name[ab_instance_vertex(instance, user->parent[v])] : "";
    sum += XXH3_64bits_withSeed(
        name, strlen(name), XXH3_64bits_withSeed(above, strlen(above), (uint64_t)user->weight[v]));
  }
  return sum;
}

typedef struct {
  cli_log *log;
  const cli_names *names;
  ab_guide *guide;
  ab_intern queries; /* the names of the instance's vertices */
} replayer;

/* `problem` is left NULL if the step could be taken. */
static ab_status take_step(const replayer *r, const json_t *step, const char **problem) {
  ab_guide *guide = r->guide;
  const ab_instance *instance = guide->instance;
  const char *asked = json_string_value(json_object_get(step, "query"));
  const char *reply = json_string_value(json_object_get(step, "reply"));
  if (json_is_true(json_object_get(step, "undo")) && guide->steps.count > 1) {
    ab_guide_undo(guide);
    return AB_OK;
  }
  const int query = asked ? ab_instance_find(instance, &r->queries, asked, strlen(asked)) : AB_NONE;
  const int toward = reply ? cli_exact_vertex(r->names, reply) : AB_NONE;
  if (query == AB_NONE || (toward == AB_NONE && !json_is_true(json_object_get(step, "skip"))))
    *problem = "expected a query of this tree with its reply or a skip, or an undo";
  else if (guide->query == AB_NONE || !ab_guide_is_candidate(guide, query) ||
           guide->untestable[query] ||
           (toward != AB_NONE && toward != query &&
            !ab_guide_is_candidate(guide, ab_tree_toward(&instance->tree, query, toward))))
    *problem = "the steps before it rule this one out";
  if (*problem)
    return AB_OK;
  /* A time limit, or another option, may have led to another strategy this time. */
  if (query != guide->query)
    AB_TRY(ab_guide_insist(guide, query));
  return toward == AB_NONE ? ab_guide_skip(guide) : ab_guide_reply(guide, toward);
}

static ab_status replay(replayer *r, const char *at, const char *end) {
  const ab_instance *instance = r->guide->instance;
  for (int v = 0; v < instance->tree.n; v++)
    if (ab_intern_add(&r->queries, instance->name[v], strlen(instance->name[v])) < 0)
      return AB_NO_MEMORY;
  for (int line = 2; at < end; line++, r->log->resumed++) {
    const char *feed = memchr(at, '\n', (size_t)(end - at));
    json_t *step = json_loadb(at, (size_t)(feed - at), 0, NULL);
    const char *problem = NULL;
    const ab_status status = take_step(r, step, &problem);
    json_decref(step);
    AB_TRY(status);
    if (problem)
      return AB_FAIL(&r->log->c->error, AB_BAD_INPUT, "%s:%d: %s", r->log->c->options.log, line,
                     problem);
    at = feed + 1;
  }
  return AB_OK;
}

static ab_status resume(replayer *r, const ab_text *heading, const ab_text *held) {
  cli *c = r->log->c;
  const char *text = ab_text_string(held);
  if (memcmp(text, heading->bytes, AB_MIN(held->length, heading->length)))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "%s:1: %s; name another file", c->options.log,
                   strncmp(text, OPENING, strlen(OPENING)) ? "this is no log of play"
                   : strncmp(text, OPENING "1,", strlen(OPENING) + 2)
                       ? "a later version wrote this log"
                       : "this log is of another tree, model or root");
  size_t whole = held->length;
  while (whole && text[whole - 1] != '\n')
    whole--;
  if (whole)
    AB_TRY(replay(r, text + heading->length, text + whole));
  if (whole && whole < held->length)
    fputs("arbisect: note: the log's last line was cut short, so that step is asked again\n",
          stderr);
  if (ftruncate(r->log->file, (off_t)whole))
    return fail(r->log, "write");
  return whole ? AB_OK : append(r->log, heading);
}

ab_status cli_log_open(cli_log *log, const cli_names *names, ab_guide *guide) {
  cli *c = log->c;
  const char *path = c->options.log;
  struct stat about;
  log->file = -1;
  if (!path)
    return AB_OK;
  if (!strcmp(path, "-") || (!stat(path, &about) && !S_ISREG(about.st_mode)))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--log needs a plain file");
  if ((log->file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) < 0)
    return fail(log, "open");
  if (flock(log->file, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK)
    return AB_FAIL(&c->error, AB_IO_ERROR, "%s: another search is using this log", path);
  ab_text heading = {.pool = &c->pool};
  ab_text held = {.pool = &c->pool};
  ab_text_printf(&heading, OPENING "1, \"model\": \"%s\", \"tree\": \"%016llx\"}\n",
                 ab_model_name(guide->instance->model),
                 (unsigned long long)fingerprint(guide->instance));
  AB_TRY(ab_text_status(&heading));
  AB_TRY(ab_file_read(path, &held, &c->error));
  return resume(&(replayer){log, names, guide, .queries.keys.pool = &c->pool}, &heading, &held);
}

ab_status cli_log_step(const cli_log *log, const ab_instance *instance, int query, int toward) {
  if (log->file < 0)
    return AB_OK;
  ab_pool scratch = {0};
  ab_text line = {.pool = &scratch};
  ab_text_add(&line, "{\"query\": ");
  ab_text_json(&line, instance->name[query]);
  ab_text_add(&line, toward == AB_NONE ? ", \"skip\": true" : ", \"reply\": ");
  if (toward != AB_NONE)
    ab_text_json(&line, instance->name[toward]);
  ab_text_add(&line, "}\n");
  return ab_pool_finish(&scratch, append(log, &line));
}

ab_status cli_log_undo(const cli_log *log) {
  ab_text line = {.pool = &log->c->pool};
  ab_text_add(&line, "{\"undo\": true}\n");
  return log->file < 0 ? AB_OK : append(log, &line);
}

void cli_log_close(const cli_log *log) {
  if (log->file >= 0)
    close(log->file);
}
