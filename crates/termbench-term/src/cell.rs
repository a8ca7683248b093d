//! One occurrence of a symbol or variable in a term.

use crate::TermError;

/// Heads below this are variables, and the rest are symbols.
const FIRST_SYMBOL: u32 = 1 << 30;

/// A variable, known by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(crate) u32);

impl Var {
    /// The variable with this number, below 2^30. Bindings are tables by number, so keep it small.
    #[inline]
    pub fn new(number: usize) -> Result<Self, TermError> {
        if number < FIRST_SYMBOL as usize {
            Ok(Self(number as u32))
        } else {
            Err(TermError::VarNumber)
        }
    }

    /// Its number.
    #[inline]
    pub fn number(self) -> usize {
        self.0 as usize
    }
}

/// What a term starts with: a variable or a symbol. Variables sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Head(u32);

impl Head {
    /// The one variable that is left when the names of variables are ignored, written `*`.
    pub const STAR: Self = Self(0);

    pub(crate) fn of_symbol(number: usize) -> Self {
        let code = u32::try_from(number).ok().and_then(|n| n.checked_add(FIRST_SYMBOL));
        Self(code.expect("memory runs out before the symbol numbers do"))
    }

    /// Whether this is a variable.
    #[inline]
    pub fn is_var(self) -> bool {
        self.0 < FIRST_SYMBOL
    }

    /// The variable, if it is one.
    #[inline]
    pub fn var(self) -> Option<Var> {
        self.is_var().then_some(Var(self.0))
    }

    /// The symbol's number in its signature, counted from 0, if it is a symbol.
    #[inline]
    pub fn symbol_number(self) -> Option<usize> {
        self.0.checked_sub(FIRST_SYMBOL).map(|number| number as usize)
    }

    /// [`Head::STAR`] for any variable, and a symbol unchanged.
    #[inline]
    pub fn starred(self) -> Self {
        if self.is_var() { Self::STAR } else { self }
    }
}

impl From<Var> for Head {
    #[inline]
    fn from(var: Var) -> Self {
        Self(var.0)
    }
}

/// A head, with the size of the subterm that it starts and whether that subterm is ground.
///
/// A cell does not depend on where it stands, so equal subterms are equal slices, and most
/// unequal ones differ in their first word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell(u64);

impl Cell {
    const GROUND: u64 = 1 << 32;
    const SIZE_SHIFT: u32 = 33;

    #[inline]
    pub(crate) fn new(head: Head, size: usize, ground: bool) -> Self {
        let ground = if ground { Self::GROUND } else { 0 };
        Self(u64::from(head.0) | ground | (size as u64) << Self::SIZE_SHIFT)
    }

    /// The symbol or variable.
    #[inline]
    pub fn head(self) -> Head {
        Head(self.0 as u32)
    }

    /// The number of cells in the subterm, this one included.
    #[inline]
    pub fn size(self) -> usize {
        (self.0 >> Self::SIZE_SHIFT) as usize
    }

    /// Whether the subterm has no variables.
    #[inline]
    pub fn is_ground(self) -> bool {
        self.0 & Self::GROUND != 0
    }
}

impl From<Var> for Cell {
    #[inline]
    fn from(var: Var) -> Self {
        Self::new(var.into(), 1, false)
    }
}

impl std::fmt::Debug for Cell {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.head().symbol_number() {
            Some(number) => write!(f, "f{number}:{}", self.size()),
            None => write!(f, "X{}", self.head().0),
        }
    }
}
