/* Any bytes as a tree with a subject, and back. Stored findings depend on these forms.
 *
 * Three header bytes pick the subject, the model and the parameters. Then each record is a vertex:
 * its parent, modulo the number before it, and its weight, modulo 10^12 + 1, both little-endian.
 *
 *   wide    the mark, then the header; records of 2 + 8 bytes
 *   shuffled  the same after another mark; the third byte chooses what a layout leaves free
 *   narrow   whatever lacks the mark; records of 1 + 5 bytes, for up to 20 vertices */
#ifndef AB_FUZZ_CODEC_H
#define AB_FUZZ_CODEC_H

#include "harness/judge/judge.h"

#define AB_FUZZ_MARK "\xabWid"
#define AB_FUZZ_SHUFFLED_MARK "\xabMix"

enum { AB_FUZZ_HEADER = 3, AB_NARROW_RECORD = 6, AB_NARROW_VERTICES = 20 };
enum { AB_WIDE_START = 4 + AB_FUZZ_HEADER, AB_WIDE_RECORD = 10, AB_WIDE_VERTICES = 10000 };

typedef struct {
  uint8_t header[AB_FUZZ_HEADER];
  ab_tree tree;
  bool wide, is_shuffled;
} ab_fuzz_input;

/* Reads at most `max_n` records. */
ab_status ab_fuzz_decode(ab_pool *pool, const uint8_t *data, size_t size, int max_n,
                         ab_fuzz_input *input);

/* Appends the wide or the shuffled form. */
void ab_fuzz_encode(const ab_fuzz_input *input, ab_text *out);

/* The tree under its model. The other two models double it, so only small trees get them. */
ab_status ab_fuzz_instance(ab_pool *pool, const ab_fuzz_input *input, ab_instance *instance);

/* Drops the last vertices until there are at most so many subtrees; 0 allows any number. */
ab_status ab_fuzz_thin(ab_pool *pool, int64_t most_subtrees, ab_tree *tree);

/* The most vertices that the subject is fuzzed with. */
int ab_fuzz_max_n(const ab_subject *subject);

typedef struct {
  ab_instance instance;
  ab_subject subject;
  int subject_index;
  bool applies;
  ab_judge_options options;
} ab_fuzz_case;

/* The case that the solver target runs. The tree is bent to what the subject can take. */
ab_status ab_fuzz_make_case(ab_pool *pool, const ab_subjects *subjects, const uint8_t *data,
                            size_t size, ab_fuzz_case *made);

#endif
