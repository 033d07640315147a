#include "harness/subjects/imports.h"

#include "harness/process/paths.h"

#include <ctype.h>
#include <string.h>

/* Links may form a loop, and a word may name some huge folder by chance. */
enum { MOST_FOLDERS = 500 };

typedef struct {
  ab_pool pool;
  const char *pattern;
  ab_text scripts; /* all that has been read */
  uint64_t hash;
} reader;

static void read_scripts(reader *r, const char *folder) {
  ab_paths files = {0};
  ab_error ignored;
  ab_list_files(&r->pool, folder, r->pattern, &files);
  for (int i = 0; i < files.count; i++) {
    const uint64_t before = r->hash;
    r->hash = ab_hash_file(r->hash, files.at[i]);
    if (r->hash != before)
      ab_file_read(files.at[i], &r->scripts, &ignored);
  }
}

static bool is_word_character(char c) {
  return isalnum((unsigned char)c) || c == '_';
}

static bool is_mentioned(const reader *r, const char *name) {
  const char *text = ab_text_string(&r->scripts);
  for (const char *at = text; (at = strstr(at, name)); at++)
    if ((at == text || !is_word_character(at[-1])) && !is_word_character(at[strlen(name)]))
      return true;
  return false;
}

static void read_package(reader *r, const char *top) {
  ab_paths folders = {0};
  (void)AB_PUSH(&r->pool, folders, top);
  for (int i = 0; i < AB_MIN(folders.count, MOST_FOLDERS); i++) {
    read_scripts(r, folders.at[i]);
    ab_list_files(&r->pool, folders.at[i], "*/", &folders);
  }
}

/* One package may be all that mentions another. */
static uint64_t read_packages(reader *r, const char *folder) {
  ab_paths left = {0};
  ab_list_files(&r->pool, folder, "*/", &left);
  for (int i = 0; i < left.count; i++)
    if (left.at[i] && is_mentioned(r, strrchr(left.at[i], '/') + 1)) {
      read_package(r, left.at[i]);
      left.at[i] = NULL;
      i = -1;
    }
  ab_pool_release(&r->pool);
  return r->hash;
}

uint64_t ab_hash_imports(uint64_t hash, const char *script) {
  const char *dot = strrchr(script, '.');
  char word[16];
  ab_format_line(word, sizeof word, " %s ", dot ? dot : "none");
  if (!strstr(" .py .js .mjs .rb .pl .pm .jl .lua .R .sh .java .go ", word))
    return hash;
  ab_format_line(word, sizeof word, "*%s", dot);
  reader r = {.pattern = word, .scripts.pool = &r.pool, .hash = hash};
  const char *folder = ab_folder_of(&r.pool, script);
  read_scripts(&r, folder);
  return read_packages(&r, folder);
}

uint64_t ab_hash_named_packages(uint64_t hash, const char *folder, const char *command) {
  if (!strstr(command, " -m "))
    return hash;
  reader r = {.pattern = "*.py", .scripts.pool = &r.pool, .hash = hash};
  ab_text_add(&r.scripts, command);
  read_scripts(&r, folder);
  return read_packages(&r, folder);
}
