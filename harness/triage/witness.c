#include "harness/triage/witness.h"

#include "formats/source.h"
#include "harness/process/paths.h"
#include "harness/subjects/recipe.h"

#include <string.h>

static void reread_strategy(ab_pool *pool, ab_subject *subject) {
  const char *path = ab_path_from(pool, subject->directory, subject->source);
  ab_subjects fresh;
  ab_error ignored;
  if (strcmp(subject->source, "-") &&
      ab_subjects_from_flags(pool, &(ab_subject_flags){.strategy = path}, &fresh, &ignored) ==
          AB_OK)
    subject->strategy_text = fresh.at[0].strategy_text;
}

void ab_witness_move(ab_pool *pool, ab_witness *witness, const char *directory) {
  if (!ab_subject_is(&witness->subject, AB_BUILT_IN))
    witness->subject.directory = directory;
  if (ab_subject_is(&witness->subject, AB_STRATEGY_FILE))
    reread_strategy(pool, &witness->subject);
}

ab_status ab_witness_load(ab_pool *pool, const ab_stored_witness *stored, ab_witness *witness,
                          ab_error *error) {
  ab_model model = AB_MODEL_VERTEX;
  witness->check = ab_check_find(stored->check);
  witness->signature = stored->signature;
  if (witness->check == AB_NONE || !ab_model_parse(stored->model, &model))
    return AB_FAIL(error, AB_BAD_INPUT, "the check '%.40s' or its model is not known here",
                   stored->check);
  AB_TRY(ab_read_native(pool, stored->tree, model, &witness->instance, error));
  AB_TRY(ab_recipe_read(pool, stored->recipe, &witness->subject, error));
  witness->instance.written.layout = witness->subject.layout.text;
  witness->instance.written.text = witness->subject.layout.text ? witness->subject.input : NULL;
  ab_witness_move(pool, witness, witness->subject.directory);
  return AB_OK;
}

bool ab_witness_needs_thorough(const ab_witness *witness) {
  const ab_check_need need = ab_check_at(witness->check)->need;
  return need == AB_NEEDS_EXACT || need == AB_NEEDS_REDUCTION ||
         witness->check == ab_check_find("state");
}
