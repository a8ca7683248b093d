//! A client of the first release. It names every public item of the three stable crates with the
//! type that it had, so a change that would break a program fails to compile. Never edit it.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{ControlFlow, Range};

use termbench_index::term::{
    Cell, Failure, Head, MAX_TERM_SIZE, Mark, Operands, Place, Renaming, Side, Signature,
    Substitution, Symbol, Term, TermBuilder, TermError, TermRef, TreeNode, TreeTerm, Unifier, Var,
};
use termbench_index::{
    Answer, Census, Counters, EntryId, Index, IndexError, IndexKind, Operation, PathCensus, Query,
    Scratch,
};
use termbench_rewrite::{Equation, completion, loops, unification};

type Made<T> = Result<T, TermError>;
type Ref = TermRef<'static>;
type Value = Option<(Side, Ref)>;

fn value<T: Clone + Debug + PartialEq + Eq + Send + Sync>() {}
fn key<T: Copy + Debug + Eq + Hash + Send + Sync>() {}
fn state<T: Debug + Default + Send>() {}
fn error<T: std::error::Error + Clone + Eq + Send + Sync>() {}
fn ordered<T: Ord>() {}
fn shown<T: Display>() {}
fn shared<T: Send + Sync + Debug>() {}

macro_rules! signatures {
    ($($function:expr => $type:ty;)*) => { $(let _: $type = $function;)* };
}

macro_rules! all {
    ($check:ident: $($type:ty),*) => { $($check::<$type>();)* };
}

#[test]
#[allow(clippy::type_complexity, reason = "the types are what is tested")]
fn terms() {
    all!(key: Var, Head, Cell, Side, Place, Symbol, Ref);
    all!(value: Term, Failure, Mark);
    all!(state: TermBuilder, Renaming, Signature, Unifier, Mark);
    all!(ordered: Var, Head);
    all!(error: TermError);
    signatures! {
        Var::new => fn(usize) -> Made<Var>;
        Var::number => fn(Var) -> usize;
        Head::is_var => fn(Head) -> bool;
        Head::var => fn(Head) -> Option<Var>;
        Head::symbol_number => fn(Head) -> Option<usize>;
        Head::starred => fn(Head) -> Head;
        Head::from => fn(Var) -> Head;
        Cell::from => fn(Var) -> Cell;
        Cell::head => fn(Cell) -> Head;
        Cell::size => fn(Cell) -> usize;
        Cell::is_ground => fn(Cell) -> bool;
        Side::slot => fn(Side, Var) -> usize;
        Place::new => fn(Side, usize) -> Place;
        Place::side => fn(Place) -> Side;
        Place::position => fn(Place) -> usize;
        Place::after => fn(Place, usize) -> Place;
        Operands::new => fn(&'static [Cell], &'static [Cell]) -> Operands<'static>;
        Operands::side => fn(&Operands<'static>, Side) -> &'static [Cell];
        Operands::cell => fn(&Operands<'static>, Place) -> Cell;
        Operands::term => fn(&Operands<'static>, Place) -> Ref;
        Operands::identical => fn(&Operands<'static>, Place, Place) -> bool;
        Symbol::head => fn(Symbol) -> Head;
        Symbol::arity => fn(Symbol) -> usize;
        Signature::new => fn() -> Signature;
        Signature::symbol => fn(&mut Signature, &str, usize) -> Symbol;
        Signature::lookup => fn(&Signature, Head) -> Option<(&str, Symbol)>;
        Substitution::new => fn(Operands<'static>, &'static [Place]) -> Substitution<'static>;
        Substitution::get => fn(&Substitution<'static>, Side, Var) -> Value;
        Substitution::apply => fn(&Substitution<'static>, Side, Ref) -> Made<Term>;
        Substitution::instantiate => fn((Side, Ref), fn(Side, Var) -> Value, fn(Side, Var) -> Made<Var>) -> Made<Term>;
        Term::var => fn(Var) -> Term;
        Term::app => fn(Symbol, &[Ref]) -> Made<Term>;
        Term::view => fn(&Term) -> TermRef<'_>;
        Term::cells => fn(&Term) -> &[Cell];
        TermRef::from => fn(&'static Term) -> Ref;
        TermRef::at => fn(&'static [Cell], usize) -> Ref;
        TermRef::cells => fn(Ref) -> &'static [Cell];
        TermRef::head => fn(Ref) -> Head;
        TermRef::size => fn(Ref) -> usize;
        |term| term.args().chain(term.subterms()).collect() => fn(Ref) -> Vec<Ref>;
        |term| term.vars().collect() => fn(Ref) -> Vec<Var>;
        TermRef::var_bound => fn(Ref) -> usize;
        TermRef::is_normal => fn(Ref) -> bool;
        TermRef::normalized => fn(Ref) -> Term;
        TermRef::to_term => fn(Ref) -> Term;
        TermBuilder::open => fn(&mut TermBuilder);
        TermBuilder::close => fn(&mut TermBuilder, Symbol) -> Made<()>;
        TermBuilder::close_like => fn(&mut TermBuilder, Ref) -> Made<()>;
        TermBuilder::push_var => fn(&mut TermBuilder, Var) -> Made<()>;
        TermBuilder::push_term => fn(&mut TermBuilder, Ref) -> Made<()>;
        TermBuilder::finish => fn(&mut TermBuilder) -> Made<Term>;
        Renaming::apply => fn(&mut Renaming, Ref) -> Term;
        TreeTerm::from => fn(Ref) -> TreeTerm;
        TreeTerm::nodes => fn(&TreeTerm) -> &[TreeNode];
        |head, args, position| TreeNode { head, args, position } => fn(Head, Range<u32>, u32) -> TreeNode;
        Unifier::mark => fn(&Unifier) -> Mark;
        Unifier::undo => fn(&mut Unifier, Mark) -> usize;
        Unifier::lookup => fn(&Unifier, Side, Var) -> Option<Place>;
        Unifier::bind => fn(&mut Unifier, Side, Var, Place);
        Unifier::bindings => fn(&Unifier) -> &[Place];
        Unifier::substitution => for<'a> fn(&'a Unifier, Operands<'a>) -> Substitution<'a>;
        Unifier::match_var => fn(&mut Unifier, Operands, Side, Var, Place) -> bool;
        Unifier::matches => fn(&mut Unifier, Operands, Place, Place) -> bool;
        Unifier::renames => fn(&mut Unifier, Operands, Place, Place) -> bool;
        Unifier::resolve => fn(&Unifier, Operands, Place) -> Place;
        Unifier::unify => fn(&mut Unifier, Operands, Place, Place) -> Result<(), Failure>;
        Unifier::unify_where => fn(&mut Unifier, Operands, Place, Place, fn(Side, Var) -> bool) -> Result<(), Failure>;
        |(Failure::Clash | Failure::Occurs), (Side::Query | Side::Entry)| () => fn(Failure, Side);
        [TermError::TooLarge, TermError::VarNumber, TermError::Unbalanced] => [TermError; 3];
        TermError::Arity { expected: 1usize, found: 2usize } => TermError;
        (Head::STAR, Place::UNBOUND) => (Head, Place);
    }
    assert_eq!(MAX_TERM_SIZE, 1 << 20);
    assert_eq!(Var::new((1 << 30) - 1).map(Var::number), Ok((1 << 30) - 1));
}

#[test]
#[allow(clippy::type_complexity, reason = "the types are what is tested")]
fn indexes() -> Result<(), Box<dyn std::error::Error>> {
    use Operation::{Generalizations, Instances, Unifiable, Variants};
    type Found = Answer<'static, u8>;
    all!(key: EntryId, IndexKind, Operation);
    all!(value: Census, PathCensus, Counters);
    all!(state: Scratch, Counters);
    all!(shown: IndexKind, Operation);
    all!(shared: Index<u8>, Query<'static>, Found);
    all!(error: IndexError);
    signatures! {
        Index::new => fn(&[Operation]) -> Index<u8>;
        Index::of_kind => fn(IndexKind, &[Operation]) -> Result<Index<u8>, IndexError>;
        Index::insert => fn(&mut Index<u8>, Ref, u8) -> Result<EntryId, IndexError>;
        Index::remove => fn(&mut Index<u8>, EntryId) -> Option<u8>;
        Index::get => fn(&Index<u8>, EntryId) -> Option<(TermRef<'_>, &u8)>;
        [Index::len, Index::node_count, Index::heap_bytes] => [fn(&Index<u8>) -> usize; 3];
        Index::is_empty => fn(&Index<u8>) -> bool;
        Answer::id => fn(&Found) -> EntryId;
        Answer::value => fn(&Found) -> &'static u8;
        Answer::term => fn(&Found) -> Ref;
        Answer::binding => fn(&Found, Side, Var) -> Value;
        Answer::apply => fn(&Found, Side, Ref) -> Made<Term>;
        IndexKind::all => fn() -> Vec<IndexKind>;
        [IndexKind::family_name, IndexKind::summary] => [fn(IndexKind) -> &'static str; 2];
        IndexKind::operations => fn(IndexKind) -> &'static [Operation];
        IndexKind::supports => fn(IndexKind, Operation) -> bool;
        Query::with_tree => fn(Ref, &'static TreeTerm) -> Query<'static>;
        Query::from => fn(Ref) -> Query<'static>;
        Census::of => fn(&[Term]) -> Result<Census, IndexError>;
        |c| [c.star_tree, c.var_tree, c.jump_complex, c.jump_const, c.jump_var] => fn(Census) -> [usize; 5];
        |c| [c.path, c.path6, c.path3] => fn(Census) -> [PathCensus; 3];
        |p| [p.members, p.lists, p.path_total] => fn(PathCensus) -> [usize; 3];
        |c| [c.nodes_visited, c.candidates, c.bindings] => fn(Counters) -> [u64; 3];
        |(Generalizations | Instances | Unifiable | Variants)| () => fn(Operation);
        IndexError::UnknownKind => fn(String) -> IndexError;
        IndexError::Unsupported => fn(IndexKind, Operation) -> IndexError;
        [IndexError::NotRequested(Variants), IndexError::Full] => [IndexError; 2];
        Operation::ALL => [Operation; 4];
    }
    let names = "path path-6 path-mark path-table dg-3 dg-f dg-2-f dg-3-f di-1-3 di-1-2-f du-1-3 \
                 du-1-2-f dt dt-1 dt-depth-10 subst-tree code-tree fingerprint fast linear";
    let (term, scratch) = (Term::var(Var::new(0)?), &mut Scratch::default());
    let mut counters = Counters::default();
    for kind in names.split(' ').map(str::parse::<IndexKind>) {
        let (kind, mut more) = (kind?, Counters::default());
        let (mut index, operation) =
            (Index::of_kind(kind, kind.operations())?, kind.operations()[0]);
        index.insert(&term, 7)?;
        let first = |answer: Answer<'_, u8>| ControlFlow::Break(*answer.value());
        assert_eq!(index.retrieve(operation, &term, scratch, first)?, ControlFlow::Break(7));
        assert!(index.retrieve_counted(operation, &term, scratch, &mut more, first)?.is_break());
        counters += more;
    }
    assert_eq!(counters.candidates, 20);
    Ok(())
}

#[test]
#[allow(clippy::type_complexity, reason = "the types are what is tested")]
fn rewriting() {
    use completion::{Error, Method, Order, OrderKind, Shared, System};
    use loops::{Bindings, Found, Limits, Loop, Rejection, Step, Undecided, Witness};
    use unification::{Algorithm, Budget, Failure, Solution, Solver};
    type Sides = Equation<'static>;
    type Completed = Result<System<'static>, Error>;
    all!(value: Algorithm, Failure, Method, OrderKind, Shared, Undecided);
    all!(state: Solver, Found);
    all!(shown: Algorithm);
    all!(error: Error);
    signatures! {
        |sides| sides => fn([Ref; 2]) -> Sides;
        Solver::unify => for<'a> fn(&'a mut Solver, Algorithm, Equation<'a>, Budget) -> Result<Solution<'a>, Failure>;
        Solver::steps => fn(&Solver) -> u64;
        Solution::bound_count => fn(&Solution<'static>) -> usize;
        Solution::bindings => fn(&Solution<'static>) -> Made<Vec<(Var, Term)>>;
        unification::subterm_at => fn(Sides, usize) -> Ref;
        unification::exponential_problem => fn(usize, &mut Signature) -> Made<[Term; 2]>;
        |steps, nodes| Budget { steps, nodes } => fn(u64, usize) -> Budget;
        [Failure::Clash([0usize, 1]), Failure::Occurs, Failure::OverBudget] => [Failure; 3];
        loops::apply => fn(&[(Var, Term)], Ref) -> Made<Term>;
        loops::rejection => fn(Sides, usize) -> Result<Option<Rejection>, Undecided>;
        loops::find_loops => fn(&[Sides], Limits) -> Found;
        loops::u_match => fn(&[Sides], usize) -> Result<Option<Witness>, Undecided>;
        |unifier, matcher| Witness { unifier, matcher } => fn(Vec<(Var, Term)>, Bindings) -> Witness;
        |rule, sides, position| Step { rule, sides, position } => fn(usize, [Term; 2], Vec<usize>) -> Step;
        |steps, witness| Rejection::Loops(Loop { steps, witness }) => fn(Vec<Step>, Witness) -> Rejection;
        |var| [Rejection::VariableOnLeft, Rejection::NewVariable(var)] => fn(Var) -> [Rejection; 2];
        |loops, is_cut_short| Found { loops, is_cut_short } => fn(Vec<Loop>, bool) -> Found;
        |length, loops, attempts| Limits { length, loops, attempts } => fn(usize, usize, u64) -> Limits;
        completion::complete => fn(&[Sides], &Order, Method) -> Completed;
        completion::reduce_unskilled => fn(&[Sides], &Order, u64) -> Completed;
        System::rule_count => fn(&System<'static>) -> usize;
        [System::steps, System::step_bound] => [fn(&System<'static>) -> u64; 2];
        System::sides => fn(&System<'static>) -> Made<Shared>;
        System::normal_forms => fn(&System<'static>, Sides) -> Result<Shared, Error>;
        Order::new => fn(OrderKind, &[Head]) -> Order;
        |definitions, terms| Shared { definitions, terms } => fn(Vec<Term>, Vec<Term>) -> Shared;
        |(Method::A | Method::B), (OrderKind::Kbo | OrderKind::Lpo)| () => fn(Method, OrderKind);
        [Error::NotGround, Error::TooLarge, Error::OverBudget] => [Error; 3];
    }
    let all = [Algorithm::Naive, Algorithm::Dag, Algorithm::Quadratic, Algorithm::AlmostLinear];
    assert_eq!(Algorithm::ALL, all);
}

#[test]
#[allow(unused_imports, reason = "that they resolve is what is tested")]
fn the_runners_old_paths() {
    use termbench_runner::algorithms::{Equations, complete, loops, unify};
    use termbench_runner::claims::{Check, Claim, Verdict as ClaimVerdict, judge};
    use termbench_runner::compare::worker::serve;
    use termbench_runner::compare::{Builds, Change, Comparison, Verdict, against, by_times};
    use termbench_runner::measure::{Progress, Reporter, Settings, run};
    use termbench_runner::plan::{Row, Selection, distinct};
    use termbench_runner::records::{Environment, FIGURES, Measurement, Run, Status, guard};
    use termbench_runner::sets::{BUILT_IN, BuiltIn, FAMILIES, Queries, Source, summarize};
    use termbench_runner::shard::{Merged, Shard, merge};
    use termbench_runner::stats::{Estimate, MARGIN, Ratio, geometric_mean, mad, median};
    use termbench_runner::sweep::{BreakEven, PARAMETERS, Sweep, break_evens};
    use termbench_runner::workload::{TermSet, Workload};
    use termbench_runner::{
        engine::Engine, generate::Recipe, nodes::NodeCounts, op::Op, paper, query::answers,
        saved::load, shape::Shape, suite::Suite, watch::interrupt,
    };
    let (counts, _) = summarize(&["ec-pos".into()], Default::default(), NodeCounts::of).unwrap();
    assert_eq!(counts.first(), paper::nodes("ec-pos"));
}
