#include "formats/picture/short_form.h"

#include "core/random.h"

/* A branch that is still to be written or, without copies, the end of a list of them. */
typedef struct {
  int top, copies;
  bool is_first;
} item;

typedef struct {
  ab_pool scratch;
  const ab_instance *instance;
  int64_t *hash; /* of each subtree, whatever the order of its siblings */
  ab_keyed *children;
  AB_LIST(item) stack;
  ab_text *out;
} writer;

static void push_children(writer *w, int v) {
  const ab_tree *tree = &w->instance->user;
  int count = 0;
  int kinds = 0;
  AB_EACH_CHILD (tree, v, child)
    w->children[count++] = (ab_keyed){w->hash[child], child};
  ab_sort_keyed(w->children, count);
  for (int first = 0, end = 0; first < count; first = end) {
    while (end < count && w->children[end].key == w->children[first].key)
      end++;
    w->children[kinds++] = (ab_keyed){w->children[first].item, end - first};
  }
  ab_sort_keyed(w->children, kinds);
  (void)AB_PUSH(&w->scratch, w->stack, (item){0});
  for (int i = kinds - 1; i >= 0; i--)
    (void)AB_PUSH(&w->scratch, w->stack, (item){(int)w->children[i].key, w->children[i].item, !i});
}

static bool has_one_child(const ab_tree *tree, int v) {
  return tree->size[v] > 1 && tree->size[v + 1] == tree->size[v] - 1;
}

static void write_branch(writer *w, int v, size_t end) {
  const ab_tree *tree = &w->instance->user;
  for (; w->out->length < end; v++) {
    const bool is_blank = !v && w->instance->model == AB_MODEL_EDGE;
    int run = 1;
    while (!is_blank && has_one_child(tree, v + run - 1) &&
           tree->weight[v + run] == tree->weight[v])
      run++;
    ab_text_add(w->out, is_blank ? "*" : ab_instance_cost(w->instance, tree->weight[v]).text);
    if (run > 2) {
      ab_text_printf(w->out, "^%d", run);
      v += run - 1;
    }
    if (!has_one_child(tree, v))
      break;
    ab_text_char(w->out, '-');
  }
  if (tree->size[v] > 1 && w->out->length < end) {
    ab_text_char(w->out, '(');
    push_children(w, v);
  }
}

ab_status ab_write_short_form(const ab_instance *instance, size_t most, ab_text *out) {
  const ab_tree *tree = &instance->user;
  const size_t end = out->length + most;
  writer w = {.instance = instance, .out = out};
  w.hash = AB_NEW(&w.scratch, int64_t, tree->n);
  w.children = AB_NEW(&w.scratch, ab_keyed, tree->n);
  if (!w.hash || !w.children || !AB_PUSH(&w.scratch, w.stack, (item){0, 1, true}))
    return ab_pool_finish(&w.scratch, AB_NO_MEMORY);
  for (int v = tree->n - 1; v > 0; v--) {
    w.hash[v] = (int64_t)ab_random_stream((uint64_t)w.hash[v], (uint64_t)tree->weight[v]).state;
    w.hash[tree->parent[v]] = (int64_t)((uint64_t)w.hash[tree->parent[v]] + (uint64_t)w.hash[v]);
  }
  bool is_cut = false;
  while (w.stack.count && !is_cut && !w.scratch.failed) {
    const item next = w.stack.at[--w.stack.count];
    ab_text_add(out, !next.copies ? ")" : next.is_first ? "" : ", ");
    if (next.copies > 1)
      ab_text_printf(out, "%d x ", next.copies);
    if (next.copies)
      write_branch(&w, next.top, end);
    is_cut = next.copies && out->length >= end;
  }
  ab_text_add(out, is_cut ? "..." : "");
  return ab_pool_finish(&w.scratch, w.scratch.failed ? AB_NO_MEMORY : ab_text_status(out));
}
