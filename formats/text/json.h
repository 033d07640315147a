/* jansson, with the two things it drops put back: the exact digits of numbers, and line numbers.
 * Before parsing, each number becomes a marked string and each object gains a marked key. */
#ifndef AB_FORMATS_TEXT_JSON_H
#define AB_FORMATS_TEXT_JSON_H

#include "formats/draft.h"

#include <jansson.h>

/* The caller releases `*root` with json_decref. */
ab_status ab_json_parse(const ab_draft *source, const char *text, json_t **root);

/* A string's text or a number's digits; NULL for any other value, or one with a zero byte. */
const char *ab_json_scalar(const json_t *value);
bool ab_json_is_number(const json_t *value);

/* Where an object begins; 1 for any other value. */
int ab_json_line(const json_t *object);

/* Whether a key is the one added to hold the line. */
bool ab_json_is_added_key(const char *key);

#endif
