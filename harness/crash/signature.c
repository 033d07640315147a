#include "harness/crash/signature.h"

#include "harness/crash/frames.h"

enum { MOST_NAMED = 3, LONGEST_PATH = 64 };

typedef struct {
  const char *at[LONGEST_PATH];
  int count;
} names;

static void append(ab_signature *s, const char *joint, const char *text) {
  const size_t used = strlen(s->text);
  if (text[0])
    ab_format_line(s->text + used, sizeof s->text - used, "%s%s", used ? joint : "", text);
}

static bool has_name(const ab_frame *frame) {
  return frame->function.text[0] && frame->function.text[0] != '<';
}

/* What lies outside the entry point of a program in C is the harness, or the C library. */
static int count_frames_inside(const ab_error_report *report) {
  for (int i = 0; i < report->frames.count && report->is_native; i++) {
    const char *function = report->frames.at[i].function.text;
    if (ab_starts_with(function, "ab_driver_"))
      return i;
    if (!strcmp(function, "main") || !strcmp(function, "arbisect_user_solve"))
      return i + 1;
  }
  return report->frames.count;
}

/* The calls that lead to the error, with every recursion cut out, since its depth is the input's.
 */
static names trace_path(const ab_frame *frames, int count, bool with_runtime) {
  names path = {.count = 0};
  for (int i = count - 1; i >= 0; i--) {
    if (!has_name(&frames[i]) || (frames[i].is_runtime && !with_runtime))
      continue;
    int place = 0;
    while (place < AB_MIN(path.count, LONGEST_PATH - 1) &&
           strcmp(path.at[place], frames[i].function.text))
      place++;
    path.at[place] = frames[i].function.text;
    path.count = place + 1;
  }
  return path;
}

/* Which function happens to exhaust the stack is chance, but which ones recur is not. */
static void append_cycle(ab_signature *s, const ab_frame *frames, int count) {
  const char *last = "";
  count = AB_MIN(count, LONGEST_PATH);
  for (int named = 0; named < MOST_NAMED && last; named++) {
    const char *next = NULL;
    for (int i = 0; i < count; i++) {
      const char *function = frames[i].function.text;
      for (int j = 0; j < i && has_name(&frames[i]) && !frames[i].is_runtime; j++)
        if (!strcmp(function, frames[j].function.text) && strcmp(function, last) > 0 &&
            (!next || strcmp(function, next) < 0))
          next = function;
    }
    append(s, named ? " < " : " in ", next ? next : "");
    last = next;
  }
}

static bool is_one_of(const char *text, const char *const *marks, int count) {
  while (count && !strstr(text, marks[count - 1]))
    count--;
  return count;
}

/* Code outside any function is known by what the runtime calls it, or else by its file. */
static const char *nameless_place(const ab_frame *frames, int count) {
  for (int i = 0; i < count; i++)
    if (!frames[i].is_runtime)
      return frames[i].function.text[0] ? frames[i].function.text : frames[i].file.text;
  return NULL;
}

bool ab_signature_is_overflow(const char *signature) {
  static const char *const overflows[] = {"stack-overflow", "stack overflow", "RecursionError",
                                          "StackOverflowError", "SystemStackError"};
  return is_one_of(signature, overflows, AB_COUNT(overflows));
}

bool ab_signature_is_exhaustion(const char *signature) {
  static const char *const exhaustions[] = {"MemoryError", "bad_alloc", "out of memory"};
  return is_one_of(signature, exhaustions, AB_COUNT(exhaustions));
}

ab_signature ab_signature_of(const ab_error_report *report, const char *cause) {
  const char *type = report->type.text;
  const ab_frame *frames = report->frames.at;
  const int count = count_frames_inside(report);
  ab_signature s = {""};
  append(&s, "", type[0] ? type : cause);
  if (report->is_placed || ab_signature_is_exhaustion(type))
    return s;
  if (ab_signature_is_overflow(type)) {
    append_cycle(&s, frames, count);
    return s;
  }
  names path = trace_path(frames, count, false);
  const char *place = nameless_place(frames, count);
  /* The solver may itself be an installed package. */
  if (!place && !report->is_native)
    path = trace_path(frames, count, true);
  if (!path.count && place)
    append(&s, " in ", place);
  for (int i = 0; i < AB_MIN(path.count, MOST_NAMED); i++)
    append(&s, i ? " < " : " in ", path.at[path.count - 1 - i]);
  append(&s, ": ", report->detail.text);
  return s;
}

bool ab_signature_is_placed(const char *signature) {
  return strstr(signature, " in ");
}

bool ab_signature_refines(const char *finer, const char *coarser) {
  if (!ab_starts_with(finer, coarser))
    return false;
  const char *rest = finer + strlen(coarser);
  return !*rest || ab_starts_with(rest, " in ") || ab_starts_with(rest, " < ");
}

static size_t type_length(const char *signature) {
  const char *place = strstr(signature, " in ");
  return place ? (size_t)(place - signature) : strlen(signature);
}

bool ab_signatures_share_type(const char *one, const char *other) {
  return type_length(one) == type_length(other) && !strncmp(one, other, type_length(one));
}

void ab_signature_resolve(const ab_aliases *aliases, ab_signature *signature) {
  for (int i = 0; i < aliases->count; i++) {
    const ab_alias *alias = &aliases->at[i];
    if (alias->is_loose ? ab_signature_refines(signature->text, alias->signature)
                        : !strcmp(signature->text, alias->signature)) {
      ab_format_line(signature->text, sizeof signature->text, "%s", alias->stored);
      return;
    }
  }
}
