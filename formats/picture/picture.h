/* Drawings of rooted trees, as SVG or DOT. */
#ifndef AB_FORMATS_PICTURE_PICTURE_H
#define AB_FORMATS_PICTURE_PICTURE_H

#include "core/instance.h"
#include "core/text.h"

typedef enum { AB_MARK_NONE, AB_MARK_QUERY, AB_MARK_TARGET } ab_mark;

typedef struct {
  const char *label;
  const char *note; /* shown after the label, or NULL */
  ab_mark mark;
  const char *edge_note; /* on the edge above it, or NULL */
  bool edge_marked;
} ab_picture_node;

typedef struct {
  const char *title;
  ab_tree shape;
  ab_picture_node *nodes;
} ab_picture;

/* The user's tree, with the queries of one run numbered. Vertices are those of the vertex instance,
 * and `target` may be AB_NONE. */
ab_status ab_picture_of_tree(ab_pool *pool, const ab_instance *instance, const int *queries,
                             int query_count, int target, ab_picture *picture);

/* A valid search tree, with the branch that leads to `target` marked, unless that is AB_NONE. */
ab_status ab_picture_of_search(ab_pool *pool, const ab_instance *instance, const int *search_tree,
                               int target, ab_picture *picture);

/* Keeps about `limit` nodes: the marked ones, then the highest. Each cut says how much it hides. */
ab_status ab_picture_trim(ab_pool *pool, int limit, ab_picture *picture);

/* One SVG element with the pictures side by side, or one DOT graph with a cluster for each. */
ab_status ab_picture_svg(const ab_picture *pictures, int count, ab_text *out);
ab_status ab_picture_dot(const ab_picture *pictures, int count, ab_text *out);

#endif
