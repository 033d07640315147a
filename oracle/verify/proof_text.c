/* Reads the text of a proof, in any of its three versions. Anything unexpected is a rejection. */
#include "verify.h"

typedef struct {
  av_reader *in;
  av_finder *find;
  void *context;
  av_proof proof;
  AV_LIST(int) vertices; /* by their numbers in the text */
} proof_reader;

static bool take_cost(av_reader *in, av_cost least, av_cost *cost) {
  return av_take_number(in, in->decimals, least, AV_COST_LIMIT - 1, cost);
}

/* Except for lemmas, the list of vertices is itself a part of the proof. */
static void read_vertex(proof_reader *r) {
  av_checker *c = r->in->checker;
  int64_t number = 0;
  size_t length = 0;
  av_expect(r->in, av_take_number(r->in, 0, r->vertices.count + 1, r->vertices.count + 1, &number),
            "vertices must be numbered 1, 2, 3, ...");
  char *name = av_take_name(r->in, &length);
  const int vertex = r->find(r->context, name, length);
  av_free(c, name);
  av_expect(r->in, vertex >= 0, "the tree has no vertex of this name");
  AV_PUSH(c, r->vertices, vertex);
  if (r->proof.rule == AV_BY_LEMMAS)
    return;
  AV_PUSH(c, r->proof.numbers, vertex);
  AV_PUSH(c, r->proof.first_group, 0);
}

static void read_lemma(proof_reader *r) {
  av_reader *in = r->in;
  av_proof *proof = &r->proof;
  const int own = proof->lemmas.count + 1;
  av_lemma lemma = {.first_end = proof->numbers.count, .line = in->checker->line};
  int64_t number = 0;
  av_expect(in, av_take_number(in, 0, own, own, &number), "lemmas must be numbered 1, 2, 3, ...");
  av_expect(in, av_take_word(in, "needs") && take_cost(in, 0, &lemma.bound),
            "expected 'needs' and a cost in the tree's unit");
  av_expect(in, av_take_word(in, "on"), "expected 'on'");
  for (; in->at < in->end && !av_take_word(in, "by"); lemma.end_count++) {
    av_expect(in, r->vertices.at && av_take_number(in, 0, 1, r->vertices.count, &number),
              "expected the number of a listed vertex");
    AV_PUSH(in->checker, proof->numbers, r->vertices.at[number - 1]);
  }
  lemma.first_premise = proof->numbers.count;
  for (; in->at < in->end; lemma.premise_count++) {
    av_expect(in, av_take_number(in, 0, 1, own - 1, &number),
              "expected the number of an earlier lemma");
    AV_PUSH(in->checker, proof->numbers, (int)number - 1);
  }
  AV_PUSH(in->checker, proof->lemmas, lemma);
}

static int read_setting(av_reader *in, const char *name, int least, int most,
                        const char *complaint) {
  int64_t number = 0;
  av_expect(in, av_take_word(in, name) && av_take_number(in, 0, least, most, &number), complaint);
  return (int)number;
}

static void read_rounding(av_reader *in, av_proof *proof) {
  const bool profiles = av_next_line(in) && av_take_word(in, "profiles");
  av_expect(in, profiles || av_take_word(in, "spine"), "expected 'profiles' or 'spine'");
  proof->rule = profiles ? AV_BY_PROFILES : AV_BY_SPINE;
  av_expect(in, av_take_word(in, "unit") && take_cost(in, 1, &proof->unit),
            "expected 'unit' and a positive cost in the tree's unit");
  proof->horizon = read_setting(in, "horizon", 0, profiles ? AV_PROFILE_SLOTS : AV_SPINE_SLOTS,
                                "expected 'horizon' and a number within the rule's limit");
  if (profiles)
    proof->width =
        read_setting(in, "width", 1, AV_WIDEST_FRONT, "expected 'width' and a number from 1 to 94");
  av_expect(in, in->at == in->end, "expected the end of the line");
  AV_PUSH(in->checker, proof->groups, '\0');
}

static void read_groups(av_reader *in, av_proof *proof) {
  const int last = proof->first_group.count - 1;
  av_expect(in,
            proof->rule == AV_BY_PROFILES && last >= 0 && !proof->first_group.at[last] &&
                in->at < in->end,
            "groups come once, after their vertex, in a proof by profiles");
  proof->first_group.at[last] = proof->groups.count;
  for (; in->at < in->end; in->at++) {
    av_expect(in, *in->at >= AV_FIRST_GROUP && *in->at - AV_FIRST_GROUP < proof->width,
              "a group is beyond the width");
    AV_PUSH(in->checker, proof->groups, *in->at);
  }
  AV_PUSH(in->checker, proof->groups, '\0');
}

static void read_price(av_reader *in, av_proof *proof) {
  av_price price = {0};
  av_expect(in,
            av_take_number(in, 0, 1, AV_HIGHEST_PRICE, &price.amount) &&
                av_take_word(in, "above") && take_cost(in, 0, &price.height) && in->at == in->end,
            "expected an amount from 1 to 2^30, 'above', and a height in the tree's unit");
  AV_PUSH(in->checker, proof->prices, price);
}

static void read_step(proof_reader *r) {
  av_reader *in = r->in;
  if (av_take_word(in, "vertex")) {
    read_vertex(r);
  } else if (r->proof.rule == AV_BY_LEMMAS) {
    av_expect(in, av_take_word(in, "lemma"), "expected 'vertex', 'lemma' or 'proves'");
    read_lemma(r);
  } else if (r->proof.rule == AV_BY_HUB) {
    av_expect(in, av_take_word(in, "price"), "expected 'vertex', 'price' or 'proves'");
    read_price(in, &r->proof);
  } else {
    av_expect(in, av_take_word(in, "groups"), "expected 'vertex', 'groups' or 'proves'");
    read_groups(in, &r->proof);
  }
}

static void read_conclusion(av_reader *in, av_proof *proof) {
  const int count = proof->lemmas.count;
  av_expect(in, take_cost(in, 0, &proof->bound) && in->at == in->end,
            "expected a cost in the tree's unit");
  if (proof->rule == AV_BY_LEMMAS &&
      proof->bound != (count ? proof->lemmas.at[count - 1].bound : 0))
    av_reject(in->checker, AV_FALSE, "the conclusion is not the bound of the last lemma");
  while (av_next_line(in) && in->at == in->end) {
  }
  av_expect(in, in->at == in->text_end, "there is text after the conclusion");
}

av_proof av_read_proof(av_reader *in, av_model model, av_finder *find, void *context) {
  proof_reader r = {.in = in, .find = find, .context = context};
  int64_t version = 0;
  av_expect(in, av_next_line(in) && av_take_word(in, "arbisect-proof"),
            "not a proof: the first line must be 'arbisect-proof' and a version");
  av_expect(in, av_take_number(in, 0, 1, 3, &version) && in->at == in->end,
            "this version of the proof format is not known here");
  av_expect(in,
            av_next_line(in) && av_take_word(in, "model") &&
                av_take_word(in, av_model_names[model]) && in->at == in->end,
            "the proof is not for the cost model that the tree was read in; see --model");
  if (version == 2)
    read_rounding(in, &r.proof);
  if (version == 3) {
    av_expect(in, av_next_line(in) && av_take_word(in, "hub") && in->at == in->end,
              "expected 'hub'");
    r.proof.rule = AV_BY_HUB;
  }
  for (;;) {
    av_expect(in, av_next_line(in), "the proof is cut short: there is no line 'proves'");
    if (av_take_word(in, "proves"))
      break;
    read_step(&r);
  }
  read_conclusion(in, &r.proof);
  return r.proof;
}
