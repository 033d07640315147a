/* Hashes what a script is likely to import, without running it. */
#ifndef AB_HARNESS_SUBJECTS_IMPORTS_H
#define AB_HARNESS_SUBJECTS_IMPORTS_H

#include <stdint.h>

/* Mixes in the scripts of the same language beside it, and all those under any subfolder whose name
 * one of them mentions. A file that is no script leaves the hash as it is. */
uint64_t ab_hash_imports(uint64_t hash, const char *script);

/* The same for a command that names no file, such as "python3 -m mine". */
uint64_t ab_hash_named_packages(uint64_t hash, const char *folder, const char *command);

#endif
