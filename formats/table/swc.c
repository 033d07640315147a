/* SWC, for the shapes of neurons. A line has an id, a type, x, y, z, a radius and a parent. */
#include "formats/readers.h"

#include "formats/table/links.h"

#include <math.h>
#include <string.h>

enum { ID, TYPE, X, Y, Z, RADIUS, PARENT, FIELDS };

typedef struct {
  int count; /* of the fields that are numbers; 0 on a line that has none */
  bool whole;
  ab_decimal at[FIELDS];
} sample;

/* Reads one line. Fields past the seventh belong to extensions of the format. */
static sample read_sample(const char **text) {
  sample s = {.whole = true};
  for (; s.count < FIELDS; s.count++) {
    *text += strspn(*text, " \t,");
    const size_t length = strcspn(*text, " \t,#\n");
    if (!ab_decimal_parse(*text, length, '.', &s.at[s.count])) {
      s.whole = !length && !s.count;
      break;
    }
    *text += length;
  }
  s.whole &= s.at[ID].exponent >= 0 && s.at[TYPE].exponent >= 0 && s.at[PARENT].exponent >= 0;
  *text += strcspn(*text, "\n");
  *text += **text == '\n';
  return s;
}

static double real(ab_decimal value) {
  return (value.negative ? -1 : 1) * (double)value.digits * pow(10, value.exponent);
}

/* A root's parent is -1. Some tracers write 0, so it is enough that the samples are in order: each
 * comes after its parent, and the second hangs on the first. */
bool ab_looks_like_swc(const char *text, bool only_if_ordered) {
  enum { SAMPLED = 50 };
  bool has_root = false;
  bool ordered = true;
  int rows = 0;
  while (*text && (rows < SAMPLED || !(has_root || ordered))) {
    const sample s = read_sample(&text);
    if (!s.whole)
      return false;
    rows += s.count > 0;
    ordered &= !s.count || (real(s.at[ID]) == rows && real(s.at[PARENT]) < rows &&
                            (rows != 2 || real(s.at[PARENT]) == 1));
    has_root |= s.at[PARENT].negative;
  }
  return (ordered && rows > 2) || (has_root && !only_if_ordered);
}

typedef struct {
  double at[3];
} point;

static bool add_name(ab_cells *cells, ab_decimal number) {
  return ab_cells_add(cells,
                      number.negative ? "" : ab_format_units(number.digits, -number.exponent).text);
}

/* Six decimal places, or more if every coordinate is below 1, or fewer if they would not fit. */
static ab_status measure_segments(ab_draft *draft, const point *points) {
  double extent = 0;
  for (int v = 0; v < draft->vertices.count; v++)
    for (int i = 0; i < 3; i++)
      extent = fmax(extent, fabs(points[v].at[i]));
  if (!(extent < 1e100))
    return AB_REFUSE(draft, 0, "a coordinate is beyond 1e100");
  int places = 6;
  while (extent > 0 && extent * pow(10, places) < 1e6 && places < 100)
    places++;
  while (extent * pow(10, places) > 1e15)
    places--;
  for (int i = 0; i < draft->edges.count; i++) {
    ab_draft_edge *edge = &draft->edges.at[i];
    double square = 0;
    for (int axis = 0; axis < 3; axis++) {
      const double step = points[edge->from].at[axis] - points[edge->to].at[axis];
      square += step * step;
    }
    const ab_numeral length = ab_format_units(llround(sqrt(square) * pow(10, places)), places);
    AB_TRY(ab_draft_parse_weight(draft, length.text, edge->weight.line, &edge->weight));
  }
  draft->weighted = draft->weights_on_edges = true;
  AB_EXTEND(draft->account.weights, "the lengths of the segments");
  if (!draft->options->weight)
    ab_draft_note(draft, 0,
                  "each edge weighs its segment's length, rounded to %s; --weight radius and "
                  "--weight none are the other choices",
                  ab_format_units(1, places).text);
  return AB_OK;
}

ab_status ab_read_swc(ab_draft *draft, const char *text) {
  const char *asked = ab_names_weights(draft->options) ? draft->options->weight : "length";
  const bool by_radius = !strcmp(asked, "radius");
  if (!by_radius && strcmp(asked, "length"))
    return AB_REFUSE(draft, 0, "in an SWC file --weight is 'length', 'radius' or 'none'");
  ab_cells cells = {.text.pool = draft->pool};
  AB_LIST(point) points = {0};
  AB_LIST(ab_decimal) radii = {0};
  for (int line = 1; *text; line++) {
    const sample s = read_sample(&text);
    if (!s.whole || s.at[ID].negative)
      return AB_REFUSE(draft, line,
                       "expected seven numbers: a whole id and type, x, y, z, a radius and a whole "
                       "parent");
    if (s.count && cells.rows.count == AB_VERTEX_LIMIT)
      return AB_REFUSE(draft, line, "more than the limit of %d vertices", AB_VERTEX_LIMIT);
    if (s.count &&
        !(ab_cells_add_row(&cells, line) && add_name(&cells, s.at[ID]) &&
          add_name(&cells, s.at[PARENT]) && AB_PUSH(draft->pool, radii, s.at[RADIUS]) &&
          AB_PUSH(draft->pool, points, (point){{real(s.at[X]), real(s.at[Y]), real(s.at[Z])}})))
      return AB_NO_MEMORY;
  }
  AB_TRY(ab_links_read(draft, &(ab_sheet){&cells, AB_NONE, .is_text = true},
                       (ab_links){0, 1, false, false}));
  AB_EXTEND(draft->account.structure, "a vertex for each sample");
  ab_cells_free(&cells);
  if (!points.count || ab_ignores_weights(draft->options))
    return AB_OK;
  if (!by_radius)
    return measure_segments(draft, points.at);
  for (int v = 0; v < radii.count; v++) {
    draft->vertices.at[v].weight.value = radii.at[v];
    draft->vertices.at[v].weight.present = draft->weighted = true;
  }
  AB_EXTEND(draft->account.weights, "the radii");
  return AB_OK;
}
