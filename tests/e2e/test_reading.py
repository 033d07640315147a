"""Ordinary tree files: what they give, what is said of them, and where the advice leads."""

import re
import shlex

from support import HERE, Case

INPUTS = HERE / "inputs"
# A file with its flags; then vertices, model and cost; then a part of a note, if there is one.
READ = [
    ("networkx-two-attributes.txt", 3, "edge", 12, ""),
    ("networkx-cost.txt", 3, "edge", 12, ""),
    ("networkx-cost.txt --weight cost", 3, "edge", 12, ""),
    ("feeder-from-zero.csv", 4, "edge", 6, ""),
    ("feeder-from-zero.csv --node to_bus --parent from_bus", 4, "edge", 6, "if 0 means no parent"),
    ("other-child-key.json", 3, "vertex", 1, "'reports'"),
    ("folded-branch.json", 5, "vertex", 3, ""),
    ("integer-names.json", 3, "vertex", 1, "places would give another tree"),
    ("decimal-comma.nwk --decimal comma", 5, "edge", 2.25, ""),
    ("cost-centre.csv", 3, "vertex", 4200, "'Salary' holds numbers too"),
    ("na-root.csv", 3, "vertex", 3, "'NA' is read as no parent"),
    ("count-line.txt", 5, "vertex", 2, "a line of counts"),
    ("hash-name.csv", 2, "vertex", 2, "3: read as a comment"),
    ("two-weight-keys.graphml", 2, "vertex", 1, "--weight can name 'cost'"),
    ("names.graphml --node name", 3, "edge", 12, ""),
    ("last-letter.csv --encoding WINDOWS-1258", 4, "vertex", 6, ""),
    ("translate.nex", 5, "edge", 7, ""),
    ("neuron.swc", 3, "edge", 8, "its segment's length"),
    ("parent-id.json", 3, "vertex", 1, ""),
    ("links-by-index.json", 3, "edge", 12, "by the nodes' places"),
    ("cytoscape.json", 2, "edge", 5, ""),
    ("ignored-nul.json", 2, "vertex", 1, "every weight is 1"),
    ("feeder-bus-columns.csv", 3, "edge", 12, ""),
    ("unknown-header.csv", 3, "vertex", 1, ""),
    ("own-parent.csv", 3, "vertex", 3, ""),
    ("parenthesis-name.csv", 3, "edge", 3, ""),
    ("count-line.nwk", 5, "edge", 7, "a line of counts"),
    ("count-line.nwk --skip 1", 5, "edge", 7, ""),
    ("backslash-quote.nwk", 7, "edge", 15, ""),
    ("key-for-node.graphml --weight weight", 3, "edge", 12, "not declared for edges"),
    ("both-ways.graphml --weight length", 3, "edge", 12, "opposite arcs"),
    ("two-basins.csv --format edges", 5, "vertex", 2, ""),
    ("outlet-zero.csv", 4, "edge", 9, "if 0 means no parent, give --format table"),
    ("outlet-zero.csv --format table", 3, "vertex", 2, ""),
    ("taxonomy.dmp --weight none", 5, "vertex", 2, "read as a parent table"),
    ("no-soma.swc", 7, "edge", 15, "its segment's length"),
    ("parent-zero.swc", 5, "edge", 10, "its segment's length"),
    ("no-tree.json", 1, "vertex", 0, "no children were found"),
    ("tree-beside-meta.json", 5, "vertex", 2, "'meta' is not read"),
    ("link-case.nex", 4, "edge", 6, ""),
    ("taxa-in-data.nex", 4, "edge", 6, "no taxon has the number 1"),
    ("quote-in-word.nex", 3, "edge", 3, ""),
    ("cut-off.trees --tree 1", 5, "edge", 3, "6: the last tree is cut off"),
    ("escaped-quote.nwk", 4, "edge", 6, ""),
    ("reaches.csv", 5, "vertex", 2, ""),
    ("reaches.md", 5, "vertex", 2, ""),
    ("branch-lengths.csv --missing-weight 0", 5, "vertex", 1, "give --model edge"),
    ("branch-lengths.csv --model edge", 5, "edge", 2.5, ""),
]
REFUSED = [
    ("network.nwk", "a phylogenetic network"),
    ("decimal-comma.nwk", "decimal comma"),
    ("decimal-comma.nwk --missing-weight 0", "decimal comma"),
    ("port.graphml", "missing weight for vertex 'a'"),
    ("no-break-space.csv", "no-break space"),
    ("graph.dot", "DOT is not read; convert it with"),
    ("graph.gml", "GML is not read; convert it with"),
    ("two-basins.csv", "forest of 2 components: '4' is a second root, after '3'"),
    ("taxonomy.dmp", "or --weight none"),
    ("no-soma.swc --weight 6", "in an SWC file --weight is"),
    ("total-row.tsv", "total-row.tsv:6: "),
    ("row-names.txt", "R's row names"),
    ("units-row.csv", "units-row.csv:2: this row names no vertex; if it is a row of units"),
]

PATH = "a,b,5\nb,c,7\n"
TABLE = "a,,9\nb,a,12\nc,b,9\n"
NESTED = ('{"name": "b", "weight": 12, %s: [{"name": "a", "weight": 9}], '
          '%s: [{"name": "c", "weight": 9}]}')
KIDS = NESTED % ('"children"', '"_children"')
# A file, the advice that it draws, and the flags that follow it. Each gives 3 vertices at cost 12.
ADVICE = [
    ("Foo,Bar,Baz\n" + TABLE, "--header yes", None),
    ("My feeder\nas built, 2020\n" + PATH, "--skip 2", None),
    ("Trees of 2020\n((c:7)b:5)a;\n", "--skip 1", None),
    ("% sym\n" + PATH, "--header yes", None),
    ("x,y,1\nid,parent,cost\n" + TABLE, "--skip 1", None),
    ("root,parent,5\nparent,child,7\n", "--header no", None),
    ("Line,P,Q,km\nL1,a,b,5\nL2,b,c,7\n", "--node, --parent and --weight",
     "--parent P --node Q --weight km"),
    ("a,b,x,5\nb,c,x,7\n", "--weight NUMBER", "--weight 4"),
    ("id,parent,cost\nb,a,5\nc,b,7\n", "--format edges", None),
    ("1,0,9\n2,1,12\n3,2,9\n", "--format table", None),
    ("a,NA,5\nb,a,7\n", "--format edges", None),
    ("from,to,cost,time\na,b,5,1\nb,c,7,1\n", "--weight COLUMN", "--weight cost"),
    ("from,to,w,w\na,b,1,5\nb,c,1,7\n", "--weight COLUMN", "--weight 4"),
    ("from,to,weight,weight\na,b,5,1\nb,c,7,1\n", "--weight 3", None),
    ("from;to;w\na;b;5,000\nb;c;7,000\n", "--decimal comma", None),
    ("((c:6,5)b:5,5)a;", "--decimal comma", None),
    ("((c:7)b)a;", "--missing-weight W", "--missing-weight 5"),
    ("((c:7)b:-1)a;", "--negative-weight W", "--negative-weight 5"),
    ("a b {'km': 5}\nb c {'km': 7}\n", "--weight can name 'km'", "--weight km"),
    ("employee,supervisor,boss,cost\na,,,9\nb,a,a,12\nc,b,a,9\n",
     "--node 'employee' --parent 'supervisor'", None),
    (NESTED % ('"x"', '"y"'), "--children", "--children x,y"),
    (NESTED % ('"children"', '"y"'), "--children", "--children children,y"),
    ('{"x": %s, "y": %s}' % (KIDS, KIDS), "--under 'y'", None),
    ("[%s, %s]" % (KIDS, KIDS), "--under 0", None),
    ('[{"p": "a", "q": "b", "cost": 5}, {"p": "b", "q": "c", "cost": 7}]',
     "--node and --parent", "--parent p --node q"),
    ('{"nodes": [{"id": 1, "cost": 1}, {"id": 2}, {"id": 3}], "links": [[1, 2, 5], [2, 3, 7]]}',
     "--model edge", None),
    ("1 1 0 0 0 9 -1\n2 3 1 0 0 12 1\n3 3 2 0 0 9 2\n", "--weight radius", None),
    ("источник,b,5\nb,c,7\n".encode("cp1251"), "--encoding", "--encoding CP1251"),
]
CONVERTED = [
    'strict digraph "my tree" {\n  "a, x" -> b [weight=5];\n  b -> c [weight=7]\n}\n',
    'Creator "me"\ngraph [\n node [ id 0 ] node [ id 1 ] node [ id 2 ]\n'
    ' edge [ source 0 target 1 weight 5 ]\n edge [ source 1 target 2 weight 7 ]\n]\n',
    "c a path\np sp 3 4\na 1 2 5\na 2 1 5\na 2 3 7\na 3 2 7\n",
    "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n3 2 7\n",
]


class Reading(Case):
    def solve(self, line, **options):
        name, *flags = line.split()
        return self.cli("solve", INPUTS / name, *flags, **options)

    def test_each_file_gives_its_tree_and_just_its_note(self):
        for line, n, model, cost, note in READ:
            with self.subTest(line):
                name, *flags = line.split()
                answer = self.one("solve", INPUTS / name, *flags)
                self.assertEqual((answer["n"], answer["model"], answer["cost"]), (n, model, cost))
                notes = "\n".join(answer["reading"]["notes"])
                self.assertTrue(note in notes if note else not notes, notes)

    def test_names_come_from_where_the_file_or_the_flag_says(self):
        for words in (["translate.nex"], ["names.graphml", "--node", "name"]):
            answer = self.one("solve", INPUTS / words[0], *words[1:])
            self.assertLessEqual({"ash", "elm", "oak"}, set(answer["search_tree"]))
        linked = self.one("solve", INPUTS / "link-case.nex")
        self.assertLessEqual({"a", "b", "c"}, set(linked["search_tree"]))

    def test_a_refusal_names_its_cause(self):
        for line, cause in REFUSED:
            with self.subTest(line):
                self.assertIn(cause, self.solve(line, status=2).stderr)
        self.assertEqual({line.split()[0] for line, *_ in READ + REFUSED},
                         {path.name for path in INPUTS.iterdir()})

    def test_solve_and_check_say_how_they_read(self):
        file = INPUTS / "feeder-bus-columns.csv"
        line = "edges: edges from 'Bus1' to 'Bus2', delimiter comma; weights: 'Length'\n"
        self.assertIn("read as      " + line, self.cli("solve", file).stdout)
        self.assertIn("read as " + line, self.cli("check", file, "--algo", "greedy").stdout)
        reading = self.one("check", file, "--algo", "greedy")["reading"]
        self.assertEqual(reading, self.one("solve", file)["reading"])
        self.assertEqual((reading["format"], reading["weights"]), ("edges", "'Length'"))

    def test_check_takes_every_tree_of_every_block(self):
        self.write("t", "#NEXUS\nbegin trees; translate 1 a; tree x = (1:1); tree y = (1:2); end;\n"
                        "begin trees; translate 1 b; tree z = (1:3); end;\n")
        rows = self.lines("check", "t", "--algo", "greedy")
        self.assertEqual([row["cost"] for row in rows], [1, 2, 3])
        self.assertIn("b", self.one("solve", "t", "--tree", 3)["search_tree"])

    def test_following_each_piece_of_advice_gives_the_right_tree(self):
        for text, advice, flags in ADVICE:
            with self.subTest(text):
                (self.folder / "t").write_bytes(text if isinstance(text, bytes) else text.encode())
                self.assertIn(advice, self.cli("solve", "t", status=None).stderr)
                answer = self.one("solve", "t", *shlex.split(flags or advice))
                self.assertEqual((answer["n"], answer["cost"]), (3, 12))

    def test_the_advised_conversions_work(self):
        for text in CONVERTED:
            with self.subTest(text):
                message = self.cli("solve", self.write("FILE", text), status=2).stderr
                table = self.call(["sh", "-c", message.split("convert it with: ")[1]]).stdout
                answer = self.one("solve", "-", stdin=table)
                self.assertEqual((answer["n"], answer["cost"]), (3, 12))

    def test_no_control_character_reaches_the_terminal(self):
        name = "a\x1b[2J\x9b.nwk"
        self.write(name, "(x\x9b:1,y\x1b:2,z:3,w:4)r;(a:1);")
        db = ["--db", name + ".db"]
        solver = ["--solver", "cat >&2; exit 1 # \x1b"]
        outputs = [self.cli(*words, status=None) for words in (
            ["solve", name], ["solve", name, "--json"], ["solve", name + "x"], ["play", name],
            ["play", name, "--log", name], ["proof", name, name], ["check", name, *solver, *db],
            ["check", name, "--strategy", name, *db], ["failures", *db], ["runs", *db],
            ["retest", *db], ["merge", db[1], "--db", name + ".2"],
            ["sql", "SELECT * FROM runs", *db])]
        outputs += [self.cli("show", row["id"], *db) for row in self.lines("failures", *db)]
        for done in outputs:
            self.assertIsNone(re.search("[\x1b\x80-\x9f]", done.stdout + done.stderr), done.args)
