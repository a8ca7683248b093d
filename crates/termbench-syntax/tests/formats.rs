//! What each format means.

mod common;

use common::{attempt, reads, refuses, selected};
use termbench_syntax::{Format, Options, Select, Variables, decode};

#[test]
fn plain_terms() {
    reads(
        "f(x,a)\n-g(y)\n\n\th( y ,\n x ) .\nf(a). f(b).",
        Format::Terms,
        "f(x,a) g(x) h(x,y) f(a) f(b)",
    );
    reads(
        "x*y+z = -x*y'\na != b | ~p\n-(a = b)",
        Format::Terms,
        "=(+(*(x,y),z),*(-(x),'\\''(y))) =(a,b) p =(a,b)",
    );
    reads("-(-(x)).\n|(a,b).\n!=(a,b).", Format::Terms, "-(-(x)) |(a,b) !=(a,b)");
    reads("# note\n∘(größe,x). 名(x,'universe').", Format::Terms, "∘(größe,x) 名(x,'universe')");
    reads("f(X,Y,X)\nf(_,_,wide)", Format::Terms, "f(x,y,x) f(x,y,'wide')");
    refuses("f(a).\nf(a b).", (2, 5), "expected `,` or `)`");
    refuses("f(a", (1, 4), "the text ends");
    refuses("f(a) g(b)", (1, 6), "expected an operator or `.`");
    refuses("f(“a”).", (1, 3), "found U+201C");
    refuses("f().", (1, 3), "expected a term");
    refuses("a.b", (1, 2), "a full stop ends the term");
    refuses("f('a).\n'", (1, 3), "not closed on its line");
    refuses("a.\n/* b", (2, 1), "never closed");
}

#[test]
fn a_doubtful_guess_about_variables_names_the_option() {
    for (text, terms, doubt) in [
        ("parent(tom,william).", "parent(tom,x)", "`william` as a variable"),
        ("likes(Who,ann).", "likes(Who,ann)", "`Who` as a constant"),
        ("f(x,X).", "f(x,X)", "`X` as a constant"),
        ("P(X).", "P(x)", "`X` as a variable"),
        ("list(sos).\np(X).\nend_of_list.", "p(X)", "`X` as a constant"),
    ] {
        let (read, reading) = attempt(text, Options::default()).unwrap();
        assert_eq!(read, terms);
        assert!(
            reading.warnings[0].contains(doubt) && reading.warnings[0].contains("--variables"),
            "{reading:?}"
        );
    }
    let prolog = Options { variables: Some(Variables::Prolog), ..Options::default() };
    let (terms, reading) = attempt("parent(Who,william).", prolog).unwrap();
    assert_eq!((&*terms, reading.warnings.len()), ("parent(x,'william')", 0));
}

#[test]
fn tptp() {
    let text = "# E's comment\n% it's open\n/* a ' and a % and a . */\n\
        cnf(1, axiom, say('x /* y. z', X, \"a ) b\"), file('a(.p', [f(1), 'it\\'s'])).\n\
        cnf('a name', plain, ( ~ fof(cnf) | include (X) | ~ a = 'b' | world != '1' | n(1, -2, +3/4, 0.5E-3) )).\n\
        cnf(c, plain, $false).cnf(d,plain,~~p|~p(a)). % no newline";
    let atoms = "say('x /* y. z',x,\"a ) b\") fof(cnf) include(x) =(a,b) =('world','1') n(1,-2,+3/4,0.5E-3) p p(a)";
    reads(text, Format::Tptp, atoms);
    assert_eq!(selected(text, Select::Negative), "fof(cnf) =(a,b) =('world','1') p(a)");
    refuses("cnf(a,axiom,p q).", (1, 15), "expected a connective");
    refuses("cnf(a,axiom,P(a)).", (1, 13), "cannot take arguments");
    refuses("cnf(a,axiom,p,f(x).\ncnf(b,axiom,q)).", (1, 1), "not closed");
    refuses("stray\ncnf(a,axiom,p).", (1, 1), "expected `cnf`, `fof`");
    let proof =
        "# SZS output start CNFRefutation\nfof(a,axiom,![X]:(p(X)=>q)).\ncnf(b,plain,q|~p(X)).";
    let (terms, reading) = attempt(proof, Options::default()).unwrap();
    assert_eq!((&*terms, reading.warnings.len()), ("q p(x)", 1));
}

#[test]
fn otter_lists() {
    let text = "set(auto).\nop(400, yfx, [@@, and]).\nlex([a, x+x]).\nweight_list(pick).\nweight(f($(1)), 2).\nend_of_list.\n\
        list(sos).\n-P(x)| -Q(x+y+z*u)|a!=b.\n7 [ur,1] EQ(x@@y and z, [a,b|x]).\nset(x).\nend_of_list.";
    reads(
        text,
        Format::Otter,
        "P(x) Q(+(x,+(y,*(z,u)))) =(a,b) EQ(and(@@(x,y),z),$cons(a,$cons(b,x))) set(x)",
    );
    assert_eq!(selected(text, Select::RuleLhs), "and(@@(x,y),z)");
    reads(
        "set(prolog_style_variables).\nlist(sos).\np(A,x).\nend_of_list.",
        Format::Otter,
        "p(x,'x')",
    );
}

#[test]
fn prover9_lists() {
    let text = "op(450, infix_left, \"*\").\n%BEGIN\nnot ( parsed\nEND%\nformulas(sos).\n\
        x'' * y * z = -x v (y ^ z) # label(\"a.b\").\n3 -p([x:y]) | 1 v x = 1.  [assumption].\nend_of_list.";
    reads(
        text,
        Format::Prover9,
        "=(*(*('\\''('\\''(x)),y),z),v(-(x),^(y,z))) p($cons(x,y)) =(v(1,x),1)",
    );
    reads(
        "op(490, infix, \"/\\\").\nset(arithmetic).\nformulas(sos).\np(a /\\ b, 1 + 2 + 3 * 4).\nend_of_list.",
        Format::Prover9,
        "p(/\\(a,b),+(1,+(2,*(3,4))))",
    );
    let list = |clause| format!("formulas(sos).\n{clause}\nend_of_list.");
    refuses(&list("a * b * c = d."), (2, 7), "need brackets");
    let cut = Options { format: Some(Format::Prover9), ..Options::default() };
    assert!(
        attempt("formulas(sos).\np.\n", cut).unwrap_err().message().contains("no `end_of_list`")
    );
}

#[test]
fn prolog() {
    let text = ":- op(200, xfy, ++).\napp([], L, L).\napp([H|T], L, [H|R]) :- app(T, L, R), \\+ bad(_, _), !.\n\
        sum(1-2-3, a ++ b, -1, - 1, 0'c, {x}, (p, q), 'Two words').";
    let terms = "app($nil,x,x) app($cons(x,y),z,$cons(x,u)) app(x,y,z) bad(x,y) \
        sum(-(-(1,2),3),++(a,b),-1,-(1),'0\\'c','{}'('x'),','(p,q),'Two words')";
    reads(text, Format::Prolog, terms);
    reads(
        "p(X:b, c, [m:n, (d, e) | X]).",
        Format::Prolog,
        "p(:(x,b),c,$cons(:(m,n),$cons(','(d,e),x)))",
    );
    reads("edge(X, a+b+c, [1,2]).", Format::Prolog, "edge(x,+(+(a,b),c),$cons(1,$cons(2,$nil)))");
}

#[test]
fn logs() {
    let otter = "----- Otter 3.3f, August 2004 -----\nlist(sos).\n2 [] EQ(x+y,y+x).\nend_of_list.\n\
        given clause #1: (wt=5) 5 [] EQ(D+C,D).\n** KEPT (pick-wt=7): 8 [para_into,5,5,demod,6] EQ(C+D+C,D).\n\
        ---> New Demodulator: (lex-dependent) 9 [new_demod,8] EQ(C+D+C,D).\n** KEPT (pick-wt=2): 10 [ur,1] -P(x)|$F.\n";
    reads(otter, Format::Otter, "EQ(+(C,+(D,C)),D) P(x)");
    assert_eq!(selected(otter, Select::RuleLhs), "+(C,+(D,C))");
    let (terms, reading) =
        attempt(&format!("{otter}** KEPT (pick-wt=2): 11 [ur,1] P(e("), Options::default())
            .unwrap();
    assert!(terms.ends_with("P(x)") && reading.warnings[0].contains("cut off"));

    let quiet = "====== Prover9 ======\ngiven #1 (I,wt=5): 3 e * x = x.  [assumption].\n";
    let (terms, reading) = attempt(quiet, Options::default()).unwrap();
    assert!(terms == "=(*(e,x),x)" && reading.warnings[0].contains("set(print_kept)"));

    let prover9 = "====== Prover9 ======\nset(prolog_style_variables).\nkept:      4 A' * A = e.  [assumption].\n\
        \x20   new demodulator: 4.\ngiven #1 (I,wt=6): 4 A' * A = e.  [assumption].\nkept:      5 f(A) = g(A).  [para(4(a,1))].\n\
        \x20   new demodulator (lex_dep_rl): 5.\nkept:      6 c != e.  [deny(1)].\n";
    reads(prover9, Format::Prover9, "=(*('\\''(x),x),e) =(f(x),g(x)) =(c,e)");
    assert_eq!(selected(prover9, Select::RuleLhs), "*('\\''(x),x) g(x)");
    assert_eq!(selected(prover9, Select::Equations), "=(*('\\''(x),x),e) =(f(x),g(x))");
}

/// Rule 1 is turned round, 2 is conditional, and 5 is gone by the end.
const OTTER_RULES: &str = "\
----- Otter 3.3f, August 2004 -----
set(print_lists_at_end).
list(demodulators).
1 [] x=e*x.
2 [] $LT(x,y)->m(x,y)=x.
end_of_list.
Flipping following input demodulator due to lrpo ordering: 1 [] x=e*x.
=========== start of search ===========
given clause #1: (wt=5) 3 [] g(x)*x=e.
** KEPT (pick-wt=7): 4 [para_into,3,3] g(e)*a=a.
---> New Demodulator: 5 [new_demod,4] g(e)*a=a.
---> New Demodulator: (lex-dependent) 7 [new_demod,6] x*y=y*x.
============ end of search ============
list(sos).
6 [para_into,3,3] h(x)=x.
end_of_list.
list(demodulators).
1 [] e*x=x.
2 [] $LT(x,y)->m(x,y)=x.
7 [new_demod,6] x*y=y*x.
end_of_list.
Process 7 finished Sun Aug  1 12:00:00 2004
";

/// Prover9 turns the input rule round, and lists it with the new rule 3.
const PROVER9_RULES: &str = "\
============================== Prover9 ===============================
set(print_kept).
formulas(demodulators).
x = e * x.
end_of_list.
kept:      3 x' * x = e.  [assumption].
    new demodulator: 3.
============================== CLAUSES FOR SEARCH ====================
formulas(demodulators).
2 e * x = x.  [copy(1),flip(a)].
3 x' * x = e.  [assumption].
end_of_list.
given #1 (I,wt=6): 3 x' * x = e.  [assumption].
kept:      4 f(x) = g(x).  [para(3(a,1),3(a,1))].
    new demodulator (lex_dep_rl): 4.
============================== end of search =========================
";

#[test]
fn input_and_final_rules() {
    assert_eq!(selected(OTTER_RULES, Select::RuleLhs), "*(g(e),a) *(x,y)");
    assert_eq!(selected(OTTER_RULES, Select::AllRuleLhs), "*(e,x) m(x,y) *(g(e),a) *(x,y)");
    assert_eq!(selected(OTTER_RULES, Select::FinalRuleLhs), "*(e,x) m(x,y) *(x,y)");
    let quiet: String = OTTER_RULES.replace("** KEPT", "%").replace("---> New", "%");
    assert_eq!(selected(&quiet, Select::FinalRuleLhs), "*(e,x) m(x,y) *(x,y)");

    assert_eq!(selected(PROVER9_RULES, Select::AllRuleLhs), "*(e,x) *('\\''(x),x) g(x)");
    let unoriented: String = PROVER9_RULES.replace("flip(a)].\n", "flip(a)].\n  % (lex-dep)\n");
    let all = Options { select: Select::AllRuleLhs, ..Options::default() };
    assert!(attempt(PROVER9_RULES, all).unwrap().1.warnings.is_empty());
    assert!(attempt(&unoriented, all).unwrap().1.warnings[0].contains("rule 2 is lex-dependent"));
}

#[test]
fn rules_that_a_log_does_not_show() {
    let (all, last): (Select, Select) = (Select::AllRuleLhs, Select::FinalRuleLhs);
    let before = |mark: &str| OTTER_RULES[..OTTER_RULES.rfind(mark).unwrap()].to_owned();
    let cases: [(String, Select, &str); 12] = [
        (before("list(sos)") + "Process 7 finished\n", last, "set(print_lists_at_end)"),
        (before("list(sos)"), last, "truncated"),
        (before("7 [new_demod"), last, "truncated"),
        (before("---> New"), last, "truncated"),
        (before("---> New"), all, "truncated"),
        (OTTER_RULES.repeat(2), last, "more than one search"),
        (OTTER_RULES.replace("1 [] e*x=x", "1 [] p(x)"), last, "not an equation"),
        (
            format!("   dependent: clear(print_new_demod).\n{OTTER_RULES}"),
            all,
            "set(print_new_demod)",
        ),
        (PROVER9_RULES.into(), last, "Prover9 does not print"),
        (
            PROVER9_RULES.replace("set(print_kept)", "").replace("new demod", ""),
            all,
            "set(print_kept)",
        ),
        (PROVER9_RULES.replace("formulas(demodulators)", ""), all, "set(print_initial_clauses)"),
        ("list(demodulators).\nf(x)=x.\nend_of_list.\n".into(), all, "needs a log"),
    ];
    for (text, select, words) in cases {
        let error = attempt(&text, Options { select, ..Options::default() }).unwrap_err();
        assert!(error.message().contains(words), "{words}: {error}");
    }
}

#[test]
fn files_as_people_save_them() {
    let clean = "% café\nf(é,x).\n\ng(y).\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        clean.replace('\n', "\r").into_bytes(),
        clean.chars().map(|c| c as u8).collect(),
        [b"% caf\xe9\n".as_slice(), "\tf(é,\u{a0}x).\ng(y)".as_bytes()].concat(),
    ] {
        reads(&decode(bytes).unwrap(), Format::Terms, "f(é,x) g(x)");
    }
    assert!(decode(b"\x1f\x8b\x08".into()).unwrap_err().to_string().contains("compressed"));
    assert!(decode(b"ab\0\0cd".into()).is_err());
}

#[test]
fn huge_terms_are_read_or_refused_by_name() {
    let deep = |depth| format!("{}a{}", "f(".repeat(depth), ")".repeat(depth));
    reads(&deep(100_000), Format::Terms, &deep(100_000));
    let (list, chain) =
        (format!("p([{}a]).", "a,".repeat(100_000)), format!("f({}a).", "a+".repeat(100_000)));
    let clause = format!("{}p.", "p|".repeat(100_000));
    let sizes = [list, chain, clause].map(|text| {
        let terms = attempt(&text, Options::default()).unwrap().1.terms;
        terms.iter().map(|term| term.cells().len()).sum::<usize>()
    });
    assert_eq!(sizes, [200_004, 200_002, 100_001]);
    for text in [deep(1 << 20), "(".repeat(5 << 20)] {
        assert!(
            attempt(&text, Options::default()).unwrap_err().message().contains("1048576 symbols")
        );
    }
}
