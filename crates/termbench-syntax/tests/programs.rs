//! Prolog programs and rewrite systems.

mod common;

use common::{attempt, reads, refuses, selected};
use termbench_syntax::{Format, Options, Select};

/// The directive leaves no doubt about the format.
fn program(text: &str) -> String {
    format!(":- true.\n{text}")
}

#[test]
fn prolog_tokens_and_priorities() {
    for (text, terms) in [
        (
            "p(- = a, -(1), - (1), -a*b, 1 - -1, [-], \\+ a = b).",
            "p(=('-',a),-(1),-(1),*(-(a),b),-(1,-1),$cons('-',$nil),\\+(=(a,b)))",
        ),
        (
            "p('\\x41\\\\101\\\\u0041', 'a\\c\n  b', '\\t', \"a\"\"b\").",
            "p(AAA,ab,'\t',\"a\\\"b\")",
        ),
        (
            "p(0x1F, 1_000, 1r3, 16'FF, 1.0Inf, 0'\\n, 0' ).",
            "p(0x1F,1_000,1r3,'16\\'FF','1.0Inf','0\\'\\\\n','0\\' ')",
        ),
        ("p(`a`, {}(b), $c, ;, !).", "p($cons(97,$nil),'{}'(b),$(c),';','!')"),
        ("-p(X).", "-(p(x))"),
        ("p:-X=..Y,q.%c", "p '=..'(x,y) q"),
        (":- use_module(library(clpfd)).\np :- X #= 1, X in 1..2.", "p #=(x,1) in(x,'..'(1,2))"),
        (":- op(700, xfx, user:(===>)), op(P, xfx, a).\na ===> b.", "===>(a,b)"),
        ("p.\nend_of_file.\nnot read", "p"),
    ] {
        reads(&program(text), Format::Prolog, terms);
    }
    refuses(&program("p('\\q')."), (2, 4), "no escape");
    refuses(&program("p :- X = D.key, q."), (2, 11), "dicts");
    refuses(&program("p(_{a:1})."), (2, 4), "dicts");
}

#[test]
fn prolog_control() {
    let text = program("p(G) :- (a *-> b ; \\+ (c, \\+ d) | e), G, !.\nq(X), r(X) => s.");
    reads(&text, Format::Prolog, "p(x) a b c d e call(x) q(x) r(x) s");
    assert_eq!(selected(&text, Select::Positive), "p(x) c q(x)");
    for clause in ["a, b.", "X.", "3 :- a.", "\"s\"."] {
        assert!(
            attempt(&program(clause), Options::default()).unwrap_err().message().contains("head")
        );
    }
    refuses(&program("a :- 3."), (2, 6), "cannot be a goal");
}

#[test]
fn grammar_rules() {
    for (text, terms) in [
        (
            "a(N) --> [x, N], m:b(N), [].",
            "a(x,y,z) =(x,$cons('x',$cons(y,z))) :(m,b(x,y,z)) =(x,y)",
        ),
        ("a --> {g}, !, \\+ b.", "a(x,y) g =(x,y) =(x,y) b(x,y) =(x,y)"),
        (
            "a, [p] --> (b ; \"c\"), X, call(g, X).",
            "a(x,y) b(x,y) =(x,$cons(99,y)) phrase(x,y,z) call(g,x,y,z) =(x,$cons(p,y))",
        ),
    ] {
        reads(&program(text), Format::Prolog, terms);
    }
}

#[test]
fn trs() {
    let text = "(COMMENT (any) text)\n(RULES\n+(0(),y)->y  .(x',nil) ->= x'\nf(y) -> 1 | y == a, g(y) -> x)\n(VAR y x')";
    reads(text, Format::Trs, "=(+(0,x),x) =('.'(x,nil),x) =(f(x),1) =(x,a) =(g(x),'x')");
    assert_eq!(selected(text, Select::RuleLhs), "+(0,x) '.'(x,nil) f(x)");
    assert_eq!(selected(text, Select::Equations), "=(+(0,x),x) =('.'(x,nil),x)");
    refuses("(RULES a b -> b a)", (1, 10), "SRS");
    refuses("(VAR x)(RULES x(a) -> a)", (1, 15), "cannot take arguments");
    refuses("(RULES a -> b", (1, 1), "not closed");
    let warnings = attempt("(THEORY (AC +))(RULES a -> b)", Options::default()).unwrap().1.warnings;
    assert!(warnings[0].contains("theory is left out"));
}

#[test]
fn ari() {
    let text = "; a comment\n(format CTRS oriented)\n(fun + 2)(fun |0| 0)(fun s (-> N N))(fun x N)\n\
        (rule (+ |0| n) n :cost 0)\n(rule (s m) x (= m |0|))";
    reads(text, Format::Ari, "=(+(0,x),x) =(s(x),'x') =(x,0)");
    assert_eq!(selected(text, Select::RuleLhs), "+(0,x) s(x)");
    refuses("(format higher-order)", (1, 1), "`higher-order` is not read");
    refuses("(format TRS)(fun f 2)(rule (f x) x)", (1, 28), "declared with 2");
    refuses("(format TRS)(rule (f x) x)", (1, 19), "not declared");
}

#[test]
fn depth_needs_no_stack() {
    const DEPTH: usize = 100_000;
    let (opening, closing) = (|text: &str| text.repeat(DEPTH), ")".repeat(DEPTH));
    for text in [
        format!("(RULES {}a{closing} -> a)", opening("f(")),
        format!("(format TRS)(fun f 1)(rule {}x{closing} x)", opening("(f ")),
        program(&format!("a --> {}b{closing}.", opening("\\+("))),
        format!("fof(a,axiom,{}p{closing}).", opening("~![X]:~(")),
    ] {
        assert!(!attempt(&text, Options::default()).unwrap().1.terms.is_empty());
    }
}

#[test]
fn directives_that_cannot_be_parsed_are_skipped_with_a_warning() {
    let text = program(&(":- chr_constraint leq/2, '. '/1.\n".repeat(200_000) + "p."));
    let (terms, reading) = attempt(&text, Options::default()).unwrap();
    assert!(
        terms == "p" && reading.warnings[0].ends_with("200000, from line 2"),
        "{:?}",
        reading.warnings
    );
}

#[test]
fn lop() {
    let text = "# a comment\np(X); ~q <- r(X), a != b.\nf(X) = X <- .\n?- s(Y).\nt.\n<- .";
    reads(text, Format::Lop, "p(x) q r(x) =(a,b) =(f(x),x) s(x) t");
    assert_eq!(selected(text, Select::Negative), "q r(x) s(x)");
    assert_eq!(selected(text, Select::RuleLhs), "f(x)");
}
