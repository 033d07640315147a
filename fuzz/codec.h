/* Any bytes as a small tree with a subject, and back.
 *
 * Byte 0 picks the subject, byte 1 the model and byte 2 the parameters. Then each six bytes are a
 * vertex: its parent, modulo the number before it, and a little-endian weight, modulo 10^12 + 1. */
#ifndef AB_FUZZ_CODEC_H
#define AB_FUZZ_CODEC_H

#include "harness/judge/judge.h"

enum { AB_FUZZ_HEADER = 3, AB_FUZZ_RECORD = 6, AB_FUZZ_VERTICES = 20 };
enum { AB_FUZZ_SIZE = AB_FUZZ_HEADER + AB_FUZZ_VERTICES * AB_FUZZ_RECORD };

typedef struct {
  uint8_t header[AB_FUZZ_HEADER];
  ab_tree tree;
} ab_fuzz_input;

ab_status ab_fuzz_decode(ab_pool *pool, const uint8_t *data, size_t size, ab_fuzz_input *input);

/* Returns the size. The tree has at most AB_FUZZ_VERTICES. */
size_t ab_fuzz_encode(const ab_fuzz_input *input, uint8_t out[AB_FUZZ_SIZE]);

/* The tree under its model. The other two models double it, so only small trees get them. */
ab_status ab_fuzz_instance(ab_pool *pool, const ab_fuzz_input *input, ab_instance *instance);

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
