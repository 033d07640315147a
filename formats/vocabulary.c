#include "formats/vocabulary.h"

#include <string.h>
#include <strings.h>

/* Lists of names, best first, in lower case and without punctuation. Each has its sure names and
 * then its likely ones, and the parents have doubtful ones too. */
static const char *const ids[] = {
    " node nodeid id vertex vertexid child childid name nodename key label childname taxid item ",
    (" uid uuid guid code employee employeeid employeename empid empno bus busid comid reach "
     "reachid linkno hyrivid taxon taxonid part partid category categoryid itemid title text "),
    ""};
static const char *const parents[] = {
    " parent parentid parentnode parentname pid parentkey parenttaxid toid downstream "
    "downstreamid father reportsto manager managerid ",
    " ancestor predecessor supervisor supervisorid superior boss bossid mgr mgrid managername "
    "tocomid nextdown dslinkno ppid ",
    " nextdownid nextid nextreach downid dsid flowsto flowsinto drainsto "};
static const char *const sure_ends[][2] = {
    {" source src sourceid sourcenode ", " target dst dest destination targetid targetnode "},
    {" from fromnode fromid ", " to tonode toid "},
    {" u ", " v "},
    {" node1 vertex1 v1 nodea ", " node2 vertex2 v2 nodeb "},
    {" tail start ", " head end "}};
static const char *const end_marks[][2] = {
    {"source", "target"}, {"from", "to"},   {"origin", "destination"},  {"src", "dest"},
    {"src", "dst"},       {"start", "end"}, {"upstream", "downstream"}, {"tail", "head"}};
static const char stems[] = " node vertex bus junction point station stop city site gene protein "
                            "terminal pole manhole reach airport person user account location "
                            "place endpoint id name ";
static const char stem_endings[] = " id name no code num number idx index ";
static const char weight_words[] = " weight weights cost costs w wt length len time price value "
                                   "size distance dist duration hours minutes seconds days ";

/* Leaves `word` empty if the text is too long to be one. */
static void normalise(const char *text, size_t length, char word[AB_WORD_SIZE]) {
  size_t used = 0;
  for (size_t i = 0; i < length && used < AB_WORD_SIZE; i++)
    if (!strchr(" _-.#", text[i]))
      word[used++] = (char)(text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i]);
  word[used < AB_WORD_SIZE ? used : 0] = '\0';
}

/* The place of word[0..length) in a list, or -1. */
static int place_in(const char *list, const char *word, size_t length) {
  char key[AB_WORD_SIZE + 2] = " ";
  memcpy(key + 1, word, length);
  key[length + 1] = ' ';
  const char *found = length ? strstr(list, key) : NULL;
  return found ? (int)(found - list) : -1;
}

static ab_match match(const char *const lists[3], const char *word) {
  for (ab_certainty certainty = AB_SURE; certainty < AB_UNRELATED; certainty++) {
    const int place = place_in(lists[certainty], word, strlen(word));
    if (place >= 0)
      return (ab_match){certainty, place};
  }
  return (ab_match){AB_UNRELATED, 0};
}

static bool is_vertex_stem(const char *stem) {
  const size_t length = strlen(stem);
  for (size_t cut = 1; cut <= length; cut++)
    if (place_in(stems, stem, cut) >= 0 &&
        (cut == length || place_in(stem_endings, stem + cut, length - cut) >= 0))
      return true;
  return false;
}

static bool take_mark(const char *word, const char *mark, char stem[AB_WORD_SIZE]) {
  const size_t length = strlen(word);
  const size_t marked = strlen(mark);
  const bool leads = !strncmp(word, mark, marked);
  if (!leads && (length < marked || strcmp(word + length - marked, mark)))
    return false;
  memcpy(stem, word + (leads ? marked : 0), length - marked);
  stem[length - marked] = '\0';
  return true;
}

/* A word marks an end whatever the stem is. A single character needs a stem such as "bus". */
static void find_mark(const char *word, ab_end_word *end) {
  static const char *const characters[] = {"0", "1", "2", "a", "b", "i", "j", "u", "v", "f", "t"};
  for (int i = 0; i < 2 * AB_COUNT(end_marks) && !end->mark; i++)
    if (take_mark(word, end_marks[i / 2][i % 2], end->stem))
      end->mark = (char)(1 + i % 2);
  for (int i = 0; i < AB_COUNT(characters) && !end->mark; i++) {
    const char mark = characters[i][0];
    if (take_mark(word, characters[i], end->stem) && is_vertex_stem(end->stem))
      end->mark = (char)(mark == 'f' ? 1 : mark == 't' ? 2 : mark);
  }
}

ab_word ab_word_of(const char *name) {
  char text[AB_WORD_SIZE];
  normalise(name, strlen(name), text);
  ab_word word = {match(ids, text), match(parents, text), {0}};
  if (word.parent.certainty == AB_UNRELATED && !strncmp(text, "parent", 6) &&
      !text[strspn(text, "abcdefghijklmnopqrstuvwxyz")])
    word.parent = (ab_match){AB_LIKELY, 0};
  for (int i = 0; i < 2 * AB_COUNT(sure_ends) && !word.end.family; i++) {
    const int place = place_in(sure_ends[i / 2][i % 2], text, strlen(text));
    if (place >= 0)
      word.end =
          (ab_end_word){.family = 1 + i / 2, .side = i % 2, .rank = place, .mark = 0, .stem = ""};
  }
  find_mark(text, &word.end);
  return word;
}

ab_match ab_match_ends(const ab_word *upper, const ab_word *lower) {
  const ab_end_word *a = &upper->end;
  const ab_end_word *b = &lower->end;
  if (a->family && a->family == b->family && a->side < b->side)
    return (ab_match){AB_SURE, (a->family * 100 + a->rank) * 100 + b->rank};
  if (!a->mark || a->mark + 1 != b->mark || strcmp(a->stem, b->stem))
    return (ab_match){AB_UNRELATED, 0};
  return (ab_match){!a->stem[0] || is_vertex_stem(a->stem) ? AB_LIKELY : AB_DOUBTFUL, 0};
}

bool ab_names_vertices(const char *name) {
  const ab_word word = ab_word_of(name);
  return word.id.certainty == AB_SURE || word.parent.certainty == AB_SURE;
}

int ab_weight_rank(const char *name) {
  return !strcasecmp(name, "weight") ? 0 : !strcasecmp(name, "cost") ? 1 : -1;
}

bool ab_suggests_weight(const char *name) {
  for (; *name; name += *name != '\0') {
    char word[AB_WORD_SIZE];
    const size_t length = strcspn(name, " _-.([/");
    normalise(name, length, word);
    if (place_in(weight_words, word, strlen(word)) >= 0)
      return true;
    name += length;
  }
  return false;
}

bool ab_is_blank(const char *value) {
  static const char *const blanks[] = {
      "",    "-",    "na",   "n/a", "#n/a",         "<na>",        "nan",
      "nil", "null", "none", "\\n", "\xe2\x80\x93", "\xe2\x80\x94"};
  for (int i = 0; i < AB_COUNT(blanks) && (*value < '0' || *value > '9'); i++)
    if (!strcasecmp(value, blanks[i]))
      return true;
  return false;
}

bool ab_means_no_parent(const char *value) {
  static const char *const marks[] = {"0", "-1", "0.0", "-1.0", "#"};
  for (int i = 0; i < AB_COUNT(marks); i++)
    if (!strcmp(value, marks[i]))
      return true;
  return ab_is_blank(value);
}
