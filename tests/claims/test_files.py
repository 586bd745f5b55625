import codecs
import json

import pytest

import symlv
from tests.claiming import claims_text, matrix
from tests.command import symlv as run
from tests.typesetting import assert_well_formed_mathml, compile_tex, needs_tex, overfull

GOOD = {"id": "good", "kind": "equilibrium", "at": ["c/d", "a/b"]}
BAD = {"id": "bad", "kind": "equilibrium", "at": ["c/a", "a/b"]}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"knd": "x"}, ['"knd"', '"kind"']),
        ({"kind": "equilibrum"}, ['Did you mean "equilibrium"']),
        ({"at": ["c/q", "a/b"]}, ['"q"', 'key "at"']),
        ({"at": ["c/d"]}, ["1 coordinates", "x, y"]),
        ({"at": ["c/(d", "1"]}, ["never closed"]),
        ({"at": [True, "1"]}, ["true or false"]),
        ({"at": ["1/(a - 1)", "1"], "set": {"a": 1}}, ["undefined"]),
        ({"assume": "a > b, b > c, c > a"}, ["No admissible values"]),
        ({"assume": "a + b < 0"}, ["No admissible values"]),
        ({"assume": "a^2 + b^2 < 2*a*b"}, ["No admissible values"]),
        ({"assume": "1 > 2"}, ["No admissible values"]),
        ({"assume": "x < 0"}, ["No admissible values"]),
        ({"assume": "a > 2", "set": {"a": "1"}}, ["No admissible values"]),
        ({"set": {"x": "1"}}, ["not a parameter"]),
        ({"set": {"a": "b", "b": "a"}}, ["circle"]),
        ({"on": "y = 1", "at": ["0"]}, ["not shown to be invariant"]),
        ({"on": "w = 0"}, ["not a variable"]),
        ({"on": "y = 0"}, ["leaves out y"]),
        ({"expect": "wrong"}, ["verdicts"]),
        ({"model": "predator-pray"}, ["predator-prey"]),
        ({"model": "x' = a*x +"}, ["ends after"]),
        ({"kind": "jacobian", "matrix": matrix("1, 2, 3; 4, 5, 6")}, ["2 by 3"]),
        ({"kind": "eigenvalues", "values": ["a"]}, ["1 values"]),
        ({"kind": "eigenvalues"}, ['"values" is missing']),
        ({"kind": "stability", "is": "asymptoticaly stable"}, ['"asymptotically stable"']),
    ],
)
def test_a_mistake_names_the_claim_and_is_no_refutation(changes, words):
    with pytest.raises(symlv.InputError) as caught:
        symlv.verify(claims_text("predator-prey", BAD, GOOD | changes))
    assert all(word in str(caught.value) for word in ('Claim "good"', *words)), str(caught.value)
    assert caught.value.remedy
    assert caught.value.place.line >= 7


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("format = 1\nmodel = 'food-chain'\n", "no claims"),
        ("format = 1\n[claim]\nkind = 'statement'\n", "double brackets"),
        ("format = 1\n[[claim]]\nkind = 'statement'\nholds = '1 > 0'\n", "no model"),
        ('model = "food-chain"\n[[claim]]\nat = ["\\alpha"]\n', "single quotes"),
        ('model = "food-chain"\n[[claim]]\nkind = "statement"\nholds = "\\beta > 0"\n', "single quotes"),
        ("format = 2\n[[claim]]\n", "newer"),
        (claims_text("predator-prey", GOOD, GOOD), "same id"),
    ],
)
def test_a_malformed_file_is_explained(text, word):
    with pytest.raises(symlv.SymlvError, match=word):
        symlv.verify(text)


def test_exit_codes(tmp_path):
    files = {"pass": [GOOD], "fail": [GOOD, BAD], "known": [BAD | {"expect": "refuted"}], "wrong": [GOOD | {"at": []}]}
    for name, claims in files.items():
        (tmp_path / f"{name}.toml").write_text(claims_text("predator-prey", *claims))
    assert [run("verify", tmp_path / f"{name}.toml").returncode for name in files] == [0, 1, 0, 2]
    both = run("verify", "known.toml", "pass.toml", "--format", "json", cwd=tmp_path)
    known, good = json.loads(both.stdout)["claims"]
    assert (known["verdict"], known["correction"], good["verdict"]) == ("refuted", "(c/d, a/b)", "proved")
    assert known["counterexample"]["a"] != known["counterexample"]["d"]


def test_files_as_windows_saves_them_with_a_model_beside(tmp_path):
    (tmp_path / "m.txt").write_text("x' = α*x - x^2\n", encoding="utf-8")
    text = claims_text("m.txt", {"kind": "equilibrium", "at": ["α"]}).replace("\n", "\r\n")
    for k, data in enumerate((text.encode(), codecs.BOM_UTF8 + text.encode(), text.encode("utf-16"))):
        (tmp_path / f"{k}.toml").write_bytes(data)
        assert symlv.verify(tmp_path / f"{k}.toml").counts["proved"] == 1


@pytest.mark.parametrize(
    "model", ["food-chain", "omnivory", "competition", "x' = x*(Km - x)/(1 + x^e); parameters: e", "x' = x*sin(t)"]
)
def test_the_starting_file_holds_only_true_claims(model, tmp_path):
    assert run("claims", model, "-o", tmp_path / "c.toml").returncode == 0
    assert {claim.verdict for claim in symlv.verify(tmp_path / "c.toml").claims} == {"proved"}


def test_the_starting_file_overwrites_nothing(tmp_path):
    (tmp_path / "c.toml").write_text("mine")
    assert run("claims", "food-chain", "-o", tmp_path / "c.toml").returncode == 2
    assert (tmp_path / "c.toml").read_text() == "mine"


@needs_tex
def test_users_text_stays_text(tmp_path):
    hostile = r"<script>x</script> \input{secret} 50% & $_"
    audit = symlv.verify(claims_text("predator-prey", BAD | {"id": hostile, "where": hostile, "note": hostile}))
    assert "<script>" not in audit.render("html")
    assert_well_formed_mathml(audit.render("html"))
    assert not overfull(compile_tex(audit.render("tex"), tmp_path))


def test_a_point_that_never_meets_the_assumptions_is_a_mistake():
    text = claims_text("x' = 1 - x", {"kind": "equilibrium", "at": ["1"], "assume": "x > 2"})
    with pytest.raises(symlv.SymlvError, match="never satisfies"):
        symlv.verify(text)
