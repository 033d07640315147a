#include "cli/fuzz/input.h"

#include "cli/cli.h"
#include "core/file.h"
#include "fuzz/targets.h"
#include "harness/subjects/recipe.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void cli_fuzz_input_write(const cli_fuzz_input *input, ab_text *recipe) {
  ab_text_printf(recipe, "{\"fuzz-target\": \"%s\", \"fuzz-subject\": ", input->target);
  ab_text_json(recipe, input->subject);
  ab_text_add(recipe, ", \"hex\": \"");
  ab_text_hex(recipe, input->bytes.bytes, input->bytes.length);
  ab_text_add(recipe, "\"}");
}

bool cli_fuzz_input_read(ab_pool *pool, const char *recipe, cli_fuzz_input *input) {
  json_t *root = json_loads(recipe, 0, NULL);
  const char *name = json_string_value(json_object_get(root, "fuzz-target"));
  const char *subject = json_string_value(json_object_get(root, "fuzz-subject"));
  const char *hex = json_string_value(json_object_get(root, "hex"));
  const ab_fuzz_target *target = name && subject && hex ? ab_fuzz_target_find(name) : NULL;
  if (target) {
    *input = (cli_fuzz_input){
        target->name, ab_pool_string(pool, subject, strlen(subject)), {.pool = pool}};
    ab_text_unhex(&input->bytes, hex);
  }
  json_decref(root);
  return target && !pool->failed;
}

ab_status cli_fuzz_input_replay(ab_pool *scratch, const char *recipe, ab_death *death,
                                ab_error *error) {
  enum { SECONDS = 60 };
  const char *folder = getenv("TMPDIR");
  ab_toolchain toolchain;
  ab_subjects subjects;
  ab_text path = {.pool = scratch};
  int passed = 0;
  cli_fuzz_input input;
  ab_replay_ending ending = {0};
  if (!cli_fuzz_input_read(scratch, recipe, &input))
    return AB_FAIL(error, AB_BAD_INPUT, "its recipe cannot be read");
  AB_TRY(ab_recipe_read_all(scratch, input.subject, &subjects, error));
  AB_TRY(ab_toolchain_prepare(scratch, subjects.at, (ab_toolchain_options){.sanitize = true},
                              &cli_interrupted, &toolchain, error));
  ab_text_printf(&path, "%s/arbisect-input-XXXXXX", folder && folder[0] ? folder : "/tmp");
  const int file = scratch->failed ? -1 : mkstemp(path.bytes);
  if (file < 0)
    return AB_FAIL(error, AB_IO_ERROR, "cannot make a temporary file");
  close(file);
  const ab_replayer replayer = {.toolchain = &toolchain,
                                .target = input.target,
                                .subject = input.subject,
                                .timeout = SECONDS,
                                .interrupt = &cli_interrupted,
                                .memory_limit = 0};
  ab_status status = ab_file_write(path.bytes, &input.bytes, error);
  if (status == AB_OK)
    status = ab_replay_inputs(&replayer, (const char *[]){path.bytes, path.bytes}, 2, &passed,
                              &ending, error);
  unlink(path.bytes);
  *death = (ab_death){ending.result == AB_INPUT_PASSES ? AB_ANSWERED : AB_CRASH, ending.summary,
                      ending.crash_report};
  return status;
}
