#include "harness/subjects/identity.h"

#include "core/hash.h"
#include "harness/process/paths.h"
#include "harness/process/process.h"
#include "harness/subjects/files.h"
#include "harness/subjects/imports.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

/* No label has a blank. */
#define REFUSED "not ours"

/* Prints the label, and then hashes of what is committed and of what is not. `describe --dirty`
 * would lock the index, and so could make a commit of the user's fail. */
static const char ask_git[] =
    "name=$(git describe --always) ||\n"
    "{ git rev-parse 2>&1 | grep -q safe.directory && echo " REFUSED "; exit; }\n"
    "changes=$(git -c diff.autoRefreshIndex=false diff --no-ext-diff --full-index HEAD --)\n"
    "echo \"$name${changes:+-dirty}\"\n"
    "git rev-parse 'HEAD^{tree}'; printf %s \"$changes\" | git hash-object --stdin";

/* NULL outside a repository. */
static char *ask_in_folder(ab_pool *pool, const char *script, const char *folder,
                           const volatile sig_atomic_t *interrupt) {
  enum { SECONDS = 20 };
  ab_text output = {.pool = pool};
  const ab_command command = {.command = script,
                              .directory = folder,
                              .input = &output,
                              .timeout = SECONDS,
                              .output_limit = 1 << 12,
                              .interrupt = interrupt};
  ab_process process;
  ab_error ignored;
  return ab_process_run(&command, &output, &process, &ignored) == AB_OK &&
                 ab_process_succeeded(&process) && output.length
             ? output.bytes
             : NULL;
}

static char *describe_repository(ab_pool *pool, const ab_subject *subject, const ab_strings *files,
                                 const volatile sig_atomic_t *interrupt) {
  /* A script comes after its interpreter, which may lie in a repository too. */
  for (int i = files->count - 1; i >= 0; i--) {
    char *description = ask_in_folder(
        pool, ask_git, ab_folder_of(pool, ab_path_from(pool, subject->directory, files->at[i])),
        interrupt);
    if (description)
      return description;
  }
  return files->count ? NULL : ask_in_folder(pool, ask_git, subject->directory, interrupt);
}

static uint64_t hash_solver(ab_pool *pool, const ab_subject *subject, const ab_strings *files) {
  const char *word = ab_subject_is(subject, AB_PYTHON)
                         ? ab_python_interpreter()
                         : ab_pool_string(pool, subject->source, strcspn(subject->source, " \t"));
  const char *program = word && !strchr(word, '/') ? ab_find_program(pool, word) : NULL;
  uint64_t hash = ab_hash_file(ab_hash_text(0, subject->source), program ? program : "");
  for (int i = 0; i < files->count; i++) {
    const char *path = ab_path_from(pool, subject->directory, files->at[i]);
    hash = ab_hash_imports(ab_hash_file(hash, path), path);
  }
  if (!files->count && subject->directory)
    hash = ab_hash_named_packages(hash, subject->directory, subject->source);
  return hash;
}

void ab_subject_identify(ab_pool *pool, ab_subject *subject,
                         const volatile sig_atomic_t *interrupt) {
  static uint64_t own_hash;
  ab_strings files = {0};
  char *repository = NULL;
  uint64_t hash = subject->running.host.hash;
  if (ab_subject_is(subject, AB_BUILT_IN)) {
    hash = own_hash = own_hash ? own_hash : ab_hash_file(0, "/proc/self/exe");
  } else {
    ab_subject_files(pool, subject, &files);
    repository = describe_repository(pool, subject, &files, interrupt);
  }
  subject->running.git_refuses = repository && !strcmp(repository, REFUSED "\n");
  repository = subject->running.git_refuses ? NULL : repository;
  if (ab_subject_is(subject, AB_STRATEGY_FILE))
    hash = ab_hash_text(0, subject->strategy_text);
  const size_t label_length = repository ? strcspn(repository, "\n") : 0;
  if (!ab_subject_is_pinned(subject))
    hash = ab_hash_text(hash_solver(pool, subject, &files),
                        repository ? repository + label_length : "");
  if (repository)
    repository[label_length] = '\0';
  subject->running.identity =
      (ab_identity){subject->label ? subject->label : repository, (int64_t)hash};
}

/* Prints the folder's place in its repository, and then lines that copies of that have in common.
 * A shallow clone lacks the first commit, and a repository may have no remote. */
static const char locate_in_git[] =
    "git rev-parse --show-prefix && cd \"$(git rev-parse --git-common-dir)\" && pwd -P || exit\n"
    "git config remote.origin.url; git rev-list --max-parents=0 --all | head -n 20";

static bool same_place(ab_pool *pool, const char *one, const char *other,
                       const volatile sig_atomic_t *interrupt) {
  char resolved[2][PATH_MAX];
  if (!realpath(one, resolved[0]) || !realpath(other, resolved[1]))
    return false;
  if (!strcmp(resolved[0], resolved[1]))
    return true;
  char *first = ask_in_folder(pool, locate_in_git, one, interrupt);
  const char *second = ask_in_folder(pool, locate_in_git, other, interrupt);
  const size_t prefix = first ? strcspn(first, "\n") : 0;
  if (!first || !second || strncmp(first, second, prefix + 1))
    return false;
  for (const char *line = first + prefix; line[0] && line[1]; line += 1 + strcspn(line + 1, "\n"))
    if (memmem(second + prefix, strlen(second + prefix), line, 2 + strcspn(line + 1, "\n")))
      return true;
  return false;
}

bool ab_same_solver(ab_pool *pool, const ab_subject *stored, const ab_subject *subject,
                    bool has_moved, const volatile sig_atomic_t *interrupt) {
  ab_strings before = {0};
  ab_strings now = {0};
  if (access(stored->directory, F_OK))
    return true;
  ab_subject_files(pool, stored, &before);
  ab_subject_files(pool, subject, &now);
  if (before.count != now.count)
    return has_moved && before.count < now.count;
  for (int i = 0; i < now.count; i++) {
    const char *old = ab_path_from(pool, stored->directory, before.at[i]);
    const char *new = ab_path_from(pool, subject->directory, now.at[i]);
    if (access(old, F_OK))
      return has_moved;
    if (!same_place(pool, ab_folder_of(pool, old), ab_folder_of(pool, new), interrupt))
      return false;
  }
  return now.count || same_place(pool, stored->directory, subject->directory, interrupt);
}

ab_identity ab_joint_identity(ab_pool *pool, const ab_subjects *subjects) {
  ab_text labels = {.pool = pool};
  uint64_t hash = 0;
  for (int i = 0; i < subjects->count; i++) {
    const ab_identity *own = &subjects->at[i].running.identity;
    const char *label = own->label;
    for (int earlier = 0; earlier < i && label; earlier++)
      if (subjects->at[earlier].running.identity.label &&
          !strcmp(subjects->at[earlier].running.identity.label, label))
        label = NULL;
    if (label)
      ab_text_printf(&labels, "%s%s", labels.length ? ", " : "", label);
    hash = i ? ab_hash_bytes(hash, &own->fingerprint, sizeof own->fingerprint)
             : (uint64_t)own->fingerprint;
  }
  return (ab_identity){labels.bytes, (int64_t)hash};
}
