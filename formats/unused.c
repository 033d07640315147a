#include "formats/unused.h"

void ab_note_unused_options(const ab_draft *draft) {
  const ab_read_options *o = draft->options;
  const struct {
    const char *flag, *value;
    unsigned use;
  } options[] = {{"node", o->node, AB_USES_NODE},
                 {"parent", o->parent, AB_USES_PARENT},
                 {"children", o->children, AB_USES_CHILDREN},
                 {"under", o->under, AB_USES_UNDER},
                 {"delimiter", o->delimiter, AB_USES_DELIMITER},
                 {"header", o->header, AB_USES_HEADER},
                 {"decimal", o->decimal, AB_USES_DECIMAL},
                 {"missing-weight", o->missing_weight, AB_USES_STAND_INS},
                 {"negative-weight", o->negative_weight, AB_USES_STAND_INS}};
  for (int i = 0; i < AB_COUNT(options); i++)
    if (options[i].value && !(draft->used & options[i].use))
      ab_draft_note(draft, 0, "--%s has no effect on this file, which is read as %s%s",
                    options[i].flag, draft->account.format,
                    options[i].use == AB_USES_STAND_INS ? " with no weights" : "");
}
