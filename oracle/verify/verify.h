/* The checker of certificates. README.md says what must be believed, and in which order to read.
 *
 * A function here either returns, and has then found nothing wrong, or calls av_reject, which does
 * not return. So there is no status that a caller could forget to test. */
#ifndef AB_ORACLE_VERIFY_VERIFY_H
#define AB_ORACLE_VERIFY_VERIFY_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A weight or a sum of weights, in whole units. */
typedef int64_t av_cost;

/* No number in a file, and no tree's total weight, may reach this. */
#define AV_COST_LIMIT ((av_cost)1 << 62)

#define AV_MIN(a, b) ((a) < (b) ? (a) : (b))
#define AV_MAX(a, b) ((a) > (b) ? (a) : (b))

/* ---- checker.c: rejection, limits and memory ---- */

typedef enum { AV_TRUE, AV_FALSE, AV_UNREADABLE, AV_OVER_LIMIT, AV_NO_MEMORY } av_verdict;

typedef struct {
  size_t byte_limit;                               /* 0 for none */
  bool (*may_spend)(void *context, int64_t steps); /* is told of all work; NULL for no limit */
  void *context;

  av_verdict verdict;
  int line; /* of the text that is being read or checked; 0 for none */
  char reason[160];

  size_t bytes;
  struct av_block *blocks;
  jmp_buf escape;
} av_checker;

/* Runs the task, and frees all that it allocated. AV_TRUE unless it was rejected. */
av_verdict av_run(av_checker *c, void (*task)(av_checker *c, void *data), void *data);

_Noreturn void av_reject(av_checker *c, av_verdict verdict, const char *reason);

/* Every loop that a file can make long calls this. */
static inline void av_spend(av_checker *c, int64_t steps) {
  if (c->may_spend && !c->may_spend(c->context, steps))
    av_reject(c, AV_OVER_LIMIT, "it takes more time than is allowed");
}

/* For costs, which are never negative. */
static inline av_cost av_add(av_checker *c, av_cost a, av_cost b) {
  if (a > INT64_MAX - b)
    av_reject(c, AV_FALSE, "a sum overflows");
  return a + b;
}

/* Zeroed. */
void *av_allocate(av_checker *c, int64_t count, size_t size);
void av_free(av_checker *c, void *items);
#define AV_NEW(c, type, count) ((type *)av_allocate(c, count, sizeof(type)))

/* A growing array; zero is an empty one. */
#define AV_LIST(type)                                                                              \
  struct {                                                                                         \
    type *at;                                                                                      \
    int count, room;                                                                               \
  }
void *av_grow(av_checker *c, void *items, int *room, int64_t needed, size_t size);
#define AV_RESERVE(c, list, extra)                                                                 \
  ((list).at = (list).at && (int64_t)(list).count + (extra) <= (list).room                         \
                   ? (list).at                                                                     \
                   : av_grow(c, (list).at, &(list).room, (int64_t)(list).count + (extra),          \
                             sizeof *(list).at))
#define AV_PUSH(c, list, ...)                                                                      \
  (AV_RESERVE(c, list, 1), (list).at[(list).count] = (__VA_ARGS__), (list).count++)

/* ---- tree.c: trees, and the reduction of a cost model ---- */

typedef enum { AV_VERTEX_MODEL, AV_EDGE_MODEL, AV_TREEDEPTH_MODEL } av_model;
extern const char *const av_model_names[3];

/* In preorder: the root is 0, with the parent -1, and the subtree of v is v to v + size[v] - 1. */
typedef struct {
  int n;
  const int *parent, *size;
  const av_cost *weight;
  const int *first_neighbour; /* n + 1 offsets into `neighbours` */
  const int *neighbours;      /* the parent, and then the children in order */
} av_tree;

/* Each parent must come before its children. Rejects any other order than preorder. */
av_tree av_make_tree(av_checker *c, int n, const int *parent, const av_cost *weight);

/* A tree whose optimum in the vertex model is no more than that of `tree` in `model`. */
av_tree av_reduce(av_checker *c, const av_tree *tree, av_model model);

av_cost av_total_weight(av_checker *c, const av_tree *tree);
av_cost av_neighbour_weight(av_checker *c, const av_tree *tree, int v);

static inline bool av_are_adjacent(const av_tree *tree, int u, int v) {
  return tree->parent[u] == v || tree->parent[v] == u;
}

/* ---- strategy.c: the upper bound ---- */

/* In the edge model, a vertex stands for the edge above it. */
typedef struct {
  int query;
  int after; /* the query just before it, or -1 */
  int line;
} av_step;

/* What the costliest target costs. Each step must come after the one that it follows. */
av_cost av_replay(av_checker *c, const av_tree *tree, av_model model, const av_step *steps,
                  int count);

/* ---- proof.c and one file for each rule: the lower bound ---- */

typedef enum { AV_BY_LEMMAS, AV_BY_PROFILES, AV_BY_SPINE, AV_BY_HUB } av_rule;

/* "The smallest subtree that holds these ends needs at least `bound`." */
typedef struct {
  av_cost bound;
  int first_end, end_count;         /* in `numbers`: vertices */
  int first_premise, premise_count; /* in `numbers`: earlier lemmas, from 0 */
  int line;                         /* in the file that it was read from */
} av_lemma;

/* What a unit of work above a height is charged at a hub. */
typedef struct {
  av_cost height, amount;
} av_price;

enum { AV_MOST_PRICES = 1024, AV_HIGHEST_PRICE = 1 << 30, AV_MOST_AT_A_HUB = 200000 };

/* A group is one printable character, which limits the width. */
enum {
  AV_FIRST_GROUP = '!',
  AV_WIDEST_FRONT = 94,
  AV_PROFILE_SLOTS = 4095,
  AV_SPINE_SLOTS = 65535
};

/* By lemmas, it proves the bound of the last one, or 0 if it has none. By the other rules,
 * `numbers` lists a subtree in preorder, a path, or a hub and its neighbours, and the checker
 * works out what that needs. */
typedef struct {
  AV_LIST(av_lemma) lemmas;
  AV_LIST(int) numbers;

  av_rule rule;
  av_cost bound, unit;
  int horizon, width;
  AV_LIST(char) groups;
  AV_LIST(int) first_group; /* for each listed vertex: where its groups begin. They end at a zero */
  AV_LIST(av_price) prices; /* by rising height */
} av_proof;

/* Returns a cost that every strategy for the tree reaches, in the vertex model. */
av_cost av_check_proof(av_checker *c, const av_tree *tree, const av_proof *proof);

/* The rules. av_check_proof has seen that what the last three are given is in range. The two that
 * round the weights return what the listed vertices need, in slots. */
av_cost av_check_lemmas(av_checker *c, const av_tree *tree, const av_proof *proof);
int av_measure_profiles(av_checker *c, const av_tree *tree, const av_proof *proof);
int av_measure_spine(av_checker *c, const av_tree *tree, const av_proof *proof);
void av_check_hub(av_checker *c, const av_tree *tree, const av_proof *proof);

/* Rounds down. One slot past the horizon is as long as any more. */
static inline int av_slots(const av_proof *proof, av_cost weight) {
  return (int)AV_MIN(weight / proof->unit, proof->horizon + 1);
}

/* ---- text.c, proof_text.c and certificate.c: reading ---- */

typedef struct {
  av_checker *checker;
  const char *next_line, *text_end;
  const char *at, *end; /* what is left of the line */
  int decimals;         /* a cost counts units of 10^-decimals */
} av_reader;

/* False at the end. A last line without its line feed counts as cut short. */
bool av_next_line(av_reader *in);

/* Each takes the next word, if that is what is asked for. A number is read in units of
 * 10^-decimals, and must be a whole number of them. */
bool av_take_word(av_reader *in, const char *word);
bool av_take_number(av_reader *in, int decimals, int64_t least, int64_t most, int64_t *number);

/* The rest of the line, with its escapes undone. It is followed by a zero byte. */
char *av_take_name(av_reader *in, size_t *length);

/* Rejects the line as unreadable unless the condition holds. */
static inline void av_expect(const av_reader *in, bool condition, const char *complaint) {
  if (!condition)
    av_reject(in->checker, AV_UNREADABLE, complaint);
}

/* Returns the vertex of the reduced tree that has this name, or -1. */
typedef int av_finder(void *context, const char *name, size_t length);

/* Reads from the next line to the end of the text. */
av_proof av_read_proof(av_reader *in, av_model model, av_finder *find, void *context);

typedef struct {
  av_model model;
  int decimals;
  av_tree tree; /* in the edge model, a vertex holds the weight of the edge above it */
  const char **names;
  av_cost lower, upper; /* the optimum is certain to lie between these */
} av_certificate;

av_certificate av_check_certificate(av_checker *c, const char *text, size_t length);

#endif
