//! Formulas, and the output of E and Vampire.

mod common;

use common::{attempt, reads, refuses, selected};
use termbench_syntax::{Format, Options, Select};

fn fof(role: &str, formula: &str) -> String {
    format!("fof(a,{role},{formula}).")
}

#[test]
fn quantifiers_go_by_their_sign() {
    for (formula, terms) in [
        ("![X]:?[Y]:![Z]:?[W]:p(X,Y,Z,W)", "p(x,$sk1(x),y,$sk2(x,y))"),
        ("![X,Z]:?[Y]:(p(Y,Z) & ?[W]:q(W,Y))", "p($sk1(x),x) q($sk2(x),$sk1(x))"),
        ("(![X]:p(X)) => ~?[X]:q(X)", "p($sk1) q(x)"),
        ("![X]:p(X) <= ![X]:q(X)", "p(x) q($sk1)"),
        ("(?[X]:p(X)) ~| ((![X]:q(X)) ~& r)", "p(x) q(x) r"),
        ("![X]:(p(X) & ?[X]:q(X) & r(X))", "p(x) q($sk1) r(x)"),
        ("?[Y]:p(X,Y)", "p(x,$sk1(x))"),
        ("![X]:(p(X) <=> ?[Y]:q(X,Y))", "p(x) q(x,$sk1(x)) q(x,y)"),
        ("~![X]:X!=a", "=($sk1,a)"),
    ] {
        reads(&fof("axiom", formula), Format::Tptp, terms);
    }
    reads(&fof("conjecture", "![X]:?[Y]:p(X,Y,Z)"), Format::Tptp, "p($sk2,x,$sk1)");
    reads(&fof("negated_conjecture", "![X]:p(X)"), Format::Tptp, "p(x)");
    reads("cnf(a,conjecture,p(X)).", Format::Tptp, "p(x)");
    reads("tcf(a,conjecture,![X:$i]:p(X)).", Format::Tptp, "p($sk1)");
    reads(
        "% SZS status Theorem\nfof(a,conjecture,![X]:p(X)).\ncnf(b,axiom,q).",
        Format::Tptp,
        "p($sk1) q",
    );
}

#[test]
fn signs_and_equations() {
    let text = fof("axiom", "(p => q) & ~(r | a != b) & (s <~> t) & ![X]:f(X) = X & (u | c = d)");
    assert_eq!(selected(&text, Select::Positive), "q =(a,b) s t =(f(x),x) 'u' =(c,d)");
    assert_eq!(selected(&text, Select::Negative), "p r s t");
    assert_eq!(selected(&text, Select::RuleLhs), "a f(x)");
    assert_eq!(selected(&fof("conjecture", "a = b"), Select::Equations), "");
}

#[test]
fn types_are_dropped_and_extensions_are_refused_by_name() {
    let typed = "tff(t,type,f:($int*a)>$o).\ntff(a,axiom,![X:$int,Y:list(a,b)]:?[Z:a]:$less(X,$sum(Z,-1))).";
    reads(typed, Format::Tptp, "$less(x,$sum($sk1(x),-1))");
    refuses("thf(a,axiom,p @ a).", (1, 1), "`thf` is higher-order");
    refuses("tff(a,axiom,p($ite(q,a,b))).", (1, 15), "TXF");
    refuses("tff(a,axiom,p(q & r)).", (1, 17), "not first-order");
    refuses("tff(a,axiom,![X:$o]:X).", (1, 21), "not first-order");
    refuses("tff(a,logic,$modal == []).", (1, 1), "non-classical");
    reads("cnf(a,axiom,'~'(p) | '$false' | '!='(a,b)).", Format::Tptp, "~(p) $false !=(a,b)");
}

#[test]
fn nested_equivalences_stay_linear() {
    const DEPTH: usize = 20_000;
    let opening: String = (0..DEPTH).map(|n| format!("(p{n} <=> ")).collect();
    let text = fof("axiom", &format!("{opening}![X]:q(X){}", ")".repeat(DEPTH)));
    assert_eq!(attempt(&text, Options::default()).unwrap().1.terms.len(), DEPTH + 2);
}

#[test]
fn skolemization_that_would_be_quadratic_is_refused() {
    let prefix: String = (0..20_000).map(|n| format!("![X{n}]:?[Y{n}]:")).collect();
    let error = attempt(&fof("axiom", &format!("{prefix}p")), Options::default()).unwrap_err();
    assert!(error.message().contains("have a prover clausify it"), "{error}");
}

#[test]
fn formulas_of_prover9_and_otter() {
    let prover9 = |sos: &str, goal: &str| {
        format!("formulas(sos).\n{sos}\nend_of_list.\nformulas(goals).\n{goal}\nend_of_list.")
    };
    let text =
        prover9("all a exists b (p(a,b,x) <- -q(b)) # label(l).", "r(x,c) & (exists y s(y)).");
    reads(&text, Format::Prover9, "p(x,$sk1(y,x),y) q($sk1(x,y)) r($sk2,c) s(x)");
    assert_eq!(selected(&text, Select::Negative), "r($sk2,c) s(x)");
    reads(&prover9("p(x).", "all x p(x)."), Format::Prover9, "p(x) p($sk1)");
    let (terms, reading) = attempt(&prover9("p(x).", "p(a)."), Options::default()).unwrap();
    assert!(terms == "p(x)" && reading.warnings[0].contains("goals are left out"));

    let otter = "formula_list(usable).\nall x a exists y (P(x,a,y,z)).\n-(all x y P(x,y)).\nall x x = x.\nend_of_list.";
    reads(otter, Format::Otter, "P(x,y,$sk1(x,y),'z') P($sk2,$sk3) =(x,x)");
    refuses("list(sos).\np & q.\nend_of_list.", (2, 3), "formula_list");
    refuses("formulas(sos).\np(all x q(x)).\nend_of_list.", (2, 3), "not first-order");
}

#[test]
fn commands_are_never_terms() {
    let text = "strange(1).\nif(Mace4).\nif(Other).\nend_if.\n$ not parsed\nend_if.\nif(Prover9).\nformulas(sos).\np.\nend_of_list.\nend_if.";
    let (terms, reading) = attempt(text, Options::default()).unwrap();
    assert!(terms == "p" && reading.warnings[0].contains("`strange` is outside any list"));
    reads(
        "set(prolog_style_variables).\nlist(sos).\np(_,_).\nend_of_list.",
        Format::Otter,
        "p(x,x)",
    );
}

#[test]
fn vampire_gives_each_clause_once_and_no_formula() {
    let proof = "% Refutation found. Thanks to Tanya!\n1. ! [X0] : (cat(X0) => pet(X0)) [input]\n2. cat(tom) [input]\n\
        3. ! [X0] : (pet(X0) | ~cat(X0)) [ennf transformation 1]\n4. pet(X0) | ~cat(X0) [cnf transformation 3]\n\
        6. 1 <=> dog(rex) [avatar definition]\n7. dog(rex) <- (1, ~2) [avatar component clause 6]\n\
        8. 1 | ~2 [avatar split clause 4,6]\n9. a != f(1) | p (0:4:1) {1} [resolution 4,7]\n10. $false [resolution 9,4]\n";
    reads(proof, Format::Tptp, "pet(x) cat(x) dog(rex) =(a,f(1)) p");
    let log = "[SA] new: 4. p(X0) [input]\n[SA] passive: 4. p(X0) [input]\n[SA] new: 5. q [input]\n[SA] active: 4. p(X0) [input]\n";
    reads(log, Format::Tptp, "p(x)");
    let tptp = "% SZS output start Proof\nfof(f1,axiom,(p(a)),file('a.p',a)).\nfof(f2,conjecture,(q),file('a.p',b)).\n\
        fof(f3,plain,(p(a)),\n  inference(cnf_transformation,[],[f1])).\ncnf(s1, plain, spl0_1, inference(sat_conversion,[],[f3])).\n\
        fof(f5,plain,((![X0] : (r(X0))) | ~spl0_1),inference(resolution,[],[f3])).\n------\nVersion: Vampire\n";
    reads(tptp, Format::Tptp, "p(a) r(x)");
    refuses("% SZS status Timeout for a\n", (1, 1), "no clauses");
}

#[test]
fn a_log_says_when_it_lacks_most_of_its_clauses() {
    let log = |kept: usize| {
        format!(
            "----- Otter 3.3f -----\n** KEPT (pick-wt=2): 1 [] p(a).\n=========== start of search ===========\n\
        given clause #1: (wt=2) 1 [] p(a).\ngiven clause #2: (wt=2) 7 [hyper,1] p(b).\nclauses kept  {kept}\n"
        )
    };
    reads(&log(2), Format::Otter, "p(a) p(b)");
    let warnings = attempt(&log(90), Options::default()).unwrap().1.warnings;
    assert!(warnings[0].contains("2 of the 90 that were kept"), "{warnings:?}");
}

#[test]
fn other_formats_are_refused_by_name() {
    refuses("(set-logic QF_UF)\n(check-sat)\n", (1, 1), "SMT-LIB");
    refuses("c\np cnf 1 1\n1 0\n", (2, 1), "DIMACS");
    refuses("begin_problem(a).\nend_problem.\n", (1, 1), "DFG");
    refuses("<?xml version=\"1.0\"?>\n<problem/>", (1, 1), "XTC");
}

#[test]
fn twees_operators() {
    let text = "cnf(a,axiom,-(X + Y) = -X ∘ - -Y⁻¹ => (a ; b)⁻ <> c = d).";
    reads(text, Format::Tptp, "=(-(+(x,y)),∘(-(x),-(-('⁻¹'(y))))) =(<>('⁻'(;(a,b)),c),d)");
    refuses("cnf(a,axiom,a + b * c = d).", (1, 19), "need brackets");
}

#[test]
fn each_search_of_a_log_numbers_its_clauses_afresh() {
    let search = |atom: &str| {
        format!("given #1 (I,wt=2): 1 {atom}.  [assumption].\n====== end of search ======\n")
    };
    assert_eq!(selected(&(search("p") + &search("q")), Select::Literals), "p q");
}
