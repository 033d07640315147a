/* An object is named by what the preprocessor hands to the compiler, and by the compiler's own
 * account of its version and options. So it does not matter how a header was found. */
#include "harness/build/object.h"

#include "core/hash.h"
#include "harness/process/paths.h"
#include "harness/process/process.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { COMPILE_SECONDS = 3600, ATTEMPTS = 3 };

typedef struct {
  uint64_t key;
  uint64_t stamps; /* of the files that were read; an edit changes them even if it is undone */
  bool is_whole;   /* the key covers all that the compiler will read */
} survey;

static ab_status run(const ab_build_context *context, const char *script, bool attended,
                     ab_text *output, ab_process *process) {
  const ab_text nothing = {.pool = output->pool};
  const ab_command command = {.command = script,
                              .directory = context->directory,
                              .input = &nothing,
                              .timeout = COMPILE_SECONDS,
                              .output_limit = 1 << 30,
                              .attended = attended,
                              .interrupt = context->interrupt};
  AB_TRY(ab_text_status(output));
  AB_TRY(ab_process_run(&command, output, process, context->error));
  return process->end == AB_PROCESS_INTERRUPTED
             ? AB_FAIL(context->error, AB_LIMIT, "interrupted while compiling")
             : AB_OK;
}

ab_status ab_build_context_run(const ab_build_context *context, const char *command,
                               ab_text *output) {
  ab_process process;
  AB_TRY(run(context, command, true, output, &process));
  return ab_process_succeeded(&process)
             ? AB_OK
             : AB_FAIL(context->error, AB_BAD_INPUT,
                       "%s does not compile; the compiler's messages are above", context->name);
}

/* The preprocessor names each file in a line such as: # 1 "limit.h" 1 */
static uint64_t stamp_files(ab_pool *scratch, const char *directory, const char *text) {
  uint64_t stamps = 0;
  for (const char *at = text; (at = strstr(at, "# 1 \""));) {
    ab_text name = {.pool = scratch};
    struct stat about;
    for (at += strlen("# 1 \""); *at && *at != '"' && *at != '\n'; at++)
      ab_text_char(&name, *(at += *at == '\\' && at[1]));
    if (!stat(ab_path_from(scratch, directory, ab_text_string(&name)), &about) &&
        S_ISREG(about.st_mode))
      stamps = ab_hash_bytes(stamps, &about.st_ctim, sizeof about.st_ctim);
  }
  return stamps;
}

static ab_status preprocess(ab_pool *scratch, const ab_build_context *context, const char *command,
                            uint64_t salt, survey *s) {
  ab_text script = {.pool = scratch};
  ab_text output = {.pool = scratch};
  ab_process process;
  ab_text_printf(&script, "%s -E -v", command);
  AB_TRY(run(context, ab_text_string(&script), false, &output, &process));
  const char *text = ab_text_string(&output);
  s->key = ab_hash_bytes(ab_hash_text(salt, command), text, output.length);
  s->key = ab_hash_text(s->key, ab_text_string(&process.errors));
  s->stamps = stamp_files(scratch, context->directory, text);
  /* The assembler reads files of its own. */
  s->is_whole = ab_process_succeeded(&process) && output.length && !strstr(text, ".incbin") &&
                !strstr(text, ".include ");
  return AB_OK;
}

static ab_status take_survey(const ab_build_context *context, const char *command, uint64_t salt,
                             survey *s) {
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch, preprocess(&scratch, context, command, salt, s));
}

ab_status ab_make_object(const ab_build_context *context, const char *command, uint64_t salt,
                         const char **object) {
  const ab_cache *cache = &context->cache;
  ab_text script = {.pool = cache->pool};
  ab_text output = {.pool = cache->pool};
  survey after;
  ab_text_printf(&script, "%s >&2 -c -o ", command);
  ab_text_shell(&script, cache->scratch);
  AB_TRY(take_survey(context, command, salt, &after));
  for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
    const survey before = after;
    *object = ab_cache_path(cache, before.key, ".o");
    if (before.is_whole && ab_cache_holds(*object))
      return AB_OK;
    AB_TRY(ab_build_context_run(context, ab_text_string(&script), &output));
    AB_TRY(take_survey(context, command, salt, &after));
    if (before.is_whole && after.key == before.key && after.stamps == before.stamps)
      return ab_cache_keep(cache, *object, context->error);
    /* With no file touched, the difference is such as __TIME__. */
    if (after.stamps == before.stamps)
      break;
  }
  /* What went into it is not known, so it gets a name that no survey leads to. */
  *object = ab_cache_path(cache, ab_hash_file(0, cache->scratch), ".o");
  return ab_cache_keep(cache, *object, context->error);
}
