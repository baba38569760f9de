import clingo
import pytest
from hypothesis import given
from hypothesis import strategies as st

from oversight_asp import InputError, Mechanism, OversightWarning, load
from oversight_asp.formats.programs.plain import read_plain
from oversight_asp.formats.programs.terms import name_of, term_of
from tests.support import GATE, plain_clingo

MALFORMED = [
    ("edge(a,b).", ["no initial node", "Candidates: a"]),
    (GATE + "edge(h,a).", ["harmful node h", "outgoing"]),
    (GATE + "controls(ann,ok).", ["ann", "ok", "sink"]),
    (GATE + "controls(ann,a). controls(bob,a).", ["two controllers", "ann", "bob"]),
    (GATE + "nature(a). controls(ann,a).", ["ann", "nature"]),
    (GATE + "nature(ok).", ["nature node ok"]),
    (GATE + "harmful(okk).", ["unknown node okk", "Did you mean ok?"]),
    (GATE + "initial(zzz).", ["unknown node zzz"]),
    (GATE + "node(a;h;okay).", ["unknown node ok", "okay"]),
    (GATE + "agent(anne). controls(ann,a).", ["unknown agent ann", "anne"]),
]
UNREADABLE = [
    ("", ["no edges"]),
    (GATE + "\nedge(a b).", ["m.lp:3", "syntax error"]),
    (GATE + "edge(a,b)", ["m.lp:2", "syntax error"]),
    (GATE + ":- edge(a,h).", ["no answer set"]),
    (GATE + "{ edge(a,a) }.", ["several answer sets", "edge(a,a)"]),
    (GATE + "{ x }. #show edge/2. #minimize { 1 : x }.", ["several answer sets"]),
    (GATE + "harmfull(ok).", ["harmfull/1", "harmful/1"]),
    (GATE + "control(ann,a).", ["control/2", "controls/2"]),
    (GATE + "harmful(ok,2).", ["harmful/2", "harmful/1"]),
    (GATE + "harmful.", ["harmful/0"]),
    (GATE + 'edge(a,1). edge(a,"1").', ['1 and "1"']),
    (GATE + "controls(Alice,a).", ["m.lp:2", '"Alice"']),
    (GATE + "controls(müller,a).", ["m.lp:2", '"müller"']),
    (GATE + "edge(a,\u201cb\u201d).", ["m.lp:2", "straight"]),
    (GATE + "edge(a,\u00a0b).", ["m.lp:2", "U+00A0"]),
    (GATE + 'label(a,"C:\\über").', ["m.lp:2", "backslash"]),
    (GATE + "edge(a,second-look).", ["m.lp:2", "second-look", "quotes"]),
    (GATE + "edge(a,(1;4294967297)).", ["m.lp:2", '"4294967297"']),
    (GATE + "edge(a,0x100000001).", ["32-bit"]),
    (GATE + "edge(a,65536*65536).", ["m.lp:2", "32-bit"]),
    (GATE + "n(1..2). edge(a,X+2147483646) :- n(X).", ["32-bit"]),
    (GATE + "n(3). edge(a,Y) :- n(X), Y = X**21.", ["32-bit"]),
    (GATE + "#const big = 2**32.", ["32-bit"]),
    (GATE + "%* open", ["m.lp:2", "never closed"]),
    (GATE + '#include "absent.lp".', ["m.lp:2", "absent.lp"]),
    (GATE + "edge(a,@f(1)).", ["@-function"]),
    (GATE + 'action(h,a,"back").', ["h -> a", "not an edge"]),
    (GATE + "requires(ok,2).", ["ok", "not harmful"]),
    (GATE + "requires(h,many).", ["many", "integer"]),
    (GATE + "requires(h,2). requires(h,3).", ["two values"]),
    (GATE + "role(r,a). role(s,a).", ["two roles", "r and s"]),
    (GATE + "role(r,a). nature(a).", ["role r", "nature"]),
    (GATE + "role(review,a). allowed(ann,reveiw).", ["unknown role reveiw", "review"]),
    (GATE + "agent(ann). allowed(bob,a).", ["unknown agent bob"]),
    (GATE + "controls(ann,a). capacity(anne,1).", ["unknown agent anne"]),
    (GATE + "capacity(ann,-1).", ["ann", "-1"]),
    (GATE + "apart(a,a).", ["apart from itself"]),
    (GATE + "edge(b,a). role(b,a).", ["role b", "name of a node"]),
    (GATE + "can_veto(ok).", ["can_veto", "sink"]),
]


@pytest.mark.parametrize(("program", "words"), MALFORMED + UNREADABLE)
def test_bad_input_is_exit_2_with_the_cause(cli, file, program, words):
    ran = cli("solve", file(program))
    assert ran.code == 2
    assert ran.out == ""
    for word in ["m.lp", *words]:
        assert word in ran.err


@pytest.mark.parametrize("program", [program for program, _ in MALFORMED])
def test_the_encoding_also_refuses_what_is_no_mechanism(program):
    assert plain_clingo("mechanism", GATE)
    assert not plain_clingo("mechanism", program)


def test_rules_pools_constants_and_show(file):
    path = file(
        "#const n=2. edge(s(I),(s(I+1);ok)) :- I=1..n. initial(s(1)). harmful(s(n+1)). #show."
    )
    assert load(path).harmful == ("s(3)",)
    assert load(path, constants={"n": 5}).harmful == ("s(6)",)


def test_arithmetic_that_fits_is_accepted(file):
    program = GATE + "n(1). n(X*1000) :- n(X), X < 1000000000. edge(a,X-1) :- n(X). edge(a,2**30)."
    assert {"999999999", "1073741824"} <= set(load(file(program)).nodes)


def test_names_are_terms_as_printed(file):
    program = (
        'edge("Lake A",(7; s( 1, "x" ); (1,b); -c; "q\\"\\\\n")). initial("Lake A"). harmful(7).'
    )
    assert set(load(file(program)).nodes) == {"Lake A", "7", 's(1,"x")', "(1,b)", "-c", 'q"\\n'}


def test_a_helper_that_resembles_an_input_predicate_is_a_warning(file):
    program = GATE + "edge(a,b,5). edge(U,V) :- edge(U,V,_)."
    with pytest.warns(OversightWarning, match="edge/3"):
        assert "b" in load(file(program)).nodes
    with pytest.warns(OversightWarning, match="mode/1"):
        load(file(GATE + "mode(fast)."))
    assert "b" in load(file(program + "#defined edge/3.")).nodes


def test_a_misspelt_body_is_a_warning(file):
    with pytest.warns(OversightWarning, match=r"m.lp:2: .*baad"):
        load(file(GATE + "bad(ok). harmful(V) :- baad(V)."))


def test_comments_hide_what_they_should(file):
    program = GATE + '%* a %* ü *% edge(a,no). *% label(a,"50% #script"). % ü "\nedge(a,yes).'
    m = load(file(program))
    assert set(m.nodes) == {"a", "h", "ok", "yes"}
    assert m.labels == {"a": "50% #script"}


def test_includes_are_found_beside_their_file_and_read_once(file, monkeypatch, tmp_path):
    file('#include "../top.lp". #include "marks.lp". edge(a,(h;ok)).', "in/parts/graph.lp")
    file("initial(a).\nharmful(h).", "in/parts/marks.lp")
    file("initial(ok).", "marks.lp")
    top = file('#include "parts/graph.lp".', "in/top.lp")
    monkeypatch.chdir(tmp_path)
    assert load(top) == Mechanism([("a", "h"), ("a", "ok")], "a", "h")
    file("initial(a).\nharmful(h", "in/parts/marks.lp")
    with pytest.raises(InputError, match=r"marks\.lp:2"):
        load(top)


def test_a_script_is_never_run(file, tmp_path):
    mark = tmp_path / "ran"
    file(f"#script (python)\nopen({str(mark)!r}, 'w')\n#end.", "part.lp")
    with pytest.raises(InputError, match=r"part\.lp:1: #script"):
        load(file(GATE + '#include "part.lp".'))
    assert not mark.exists()


TERMS = ["a", "_b'", "not", "note", "0", "-3", "-0", "007", "4294967297", '"x, y"', '"\\""', '"%"']
TERMS += ["f(a,1)", "f( a)", "f()", "f(g(h(1)))", "X", "1..2", "(a;b)", "1+1", "(1,2)", "-a", '""']
FACTS = st.builds(
    lambda name, gap, terms: f"{name}({gap.join(terms)}).",
    st.sampled_from(["edge", "edge", "p"]),
    st.sampled_from([",", ", ", " ,\t"]),
    st.lists(st.sampled_from(TERMS[:2] * 20 + TERMS), min_size=1, max_size=3),
)
GLUE = ["\n", " ", "", "% p(c).\n"] * 8 + ["%* p(d). *%", "%* \n", "q :- ", ".", "% e\r", "-"]


RUNS = ["", "", "".join(f"edge({i}, n{i}).\n" for i in range(9)), "p(-1).\n" * 7 + "p(x').\n"]


@given(st.lists(st.tuples(st.sampled_from(RUNS), FACTS, st.sampled_from(GLUE)), max_size=6))
def test_the_fast_reader_agrees_with_clingo_or_declines(pieces):
    text = "".join(map("".join, pieces))
    atoms = read_plain(text)
    if atoms is not None:
        found = {
            f"{name}({','.join(flat[i : i + arity])})"
            for (name, arity), flat in atoms.items()
            for i in range(0, len(flat), arity)
        }
        assert [found] == plain_clingo("", text)


def test_the_fast_reader_takes_large_files_whole():
    text = "% big\n" + "".join(f'edge(n({i}), "x {i}"). % {i}\n' for i in range(30_000))
    assert read_plain(text)["edge", 2] == [
        t for i in range(30_000) for t in (f"n({i})", f'"x {i}"')
    ]
    assert read_plain(text + "p :- q.") is None
    runs = "".join(f"edge({i},{i + 1}).\n" for i in range(50_000))
    assert read_plain(runs)["edge", 2] == [str(i + d) for i in range(50_000) for d in (0, 1)]
    assert read_plain(runs + "edge(007,1).\n" + runs) is None


@given(st.lists(st.sampled_from([*TERMS, *"(),-\\\n ", "f(", "#inf", "2147483647"]), max_size=6))
def test_every_name_has_a_term_that_clingo_reads_back(pieces):
    name = "".join(pieces)
    assert name_of(str(clingo.parse_term(term_of(name)))) == name


@pytest.mark.parametrize("term", ["(1,b)", "()", "(a,)", "-f(g(h((1,-2))))", "2147483647", "#sup"])
def test_a_term_stays_a_term(term):
    assert term_of(term) == term
