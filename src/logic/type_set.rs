//! Sets of shells, the prover's approximation of what a term can be.

use std::ops::{BitAnd, BitOr, Not, Sub};

/// A shell, by its position among the shells of a world.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
pub struct Type(u8);

impl Type {
    pub const FALSE: Type = Type(0);
    pub const TRUE: Type = Type(1);
    pub const NUMBER: Type = Type(2);
    pub const ATOM: Type = Type(3);
    pub const PAIR: Type = Type(4);
    pub const NEGATIVE: Type = Type(5);

    /// The most shells that one world holds. The last bit of a set is never given to a shell,
    /// so objects of no known shell always remain possible.
    pub const LIMIT: usize = 63;

    pub fn numbered(index: usize) -> Option<Type> {
        (index < Self::LIMIT).then_some(Type(index as u8))
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    pub const fn set(self) -> TypeSet {
        TypeSet(1 << self.0)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct TypeSet(u64);

impl TypeSet {
    pub const EMPTY: TypeSet = TypeSet(0);
    pub const ANY: TypeSet = TypeSet(u64::MAX);
    pub const FALSE: TypeSet = Type::FALSE.set();
    pub const TRUE: TypeSet = Type::TRUE.set();
    pub const BOOLEAN: TypeSet = TypeSet(Self::FALSE.0 | Self::TRUE.0);
    pub const NOT_FALSE: TypeSet = TypeSet(!Self::FALSE.0);
    pub const NUMBER: TypeSet = Type::NUMBER.set();
    pub const ATOM: TypeSet = Type::ATOM.set();
    pub const PAIR: TypeSet = Type::PAIR.set();
    /// The objects of no shell at all.
    pub const OTHER: TypeSet = TypeSet(1 << Type::LIMIT);

    #[inline]
    pub fn within(self, other: TypeSet) -> bool {
        self.0 & !other.0 == 0
    }

    #[inline]
    pub fn meets(self, other: TypeSet) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The set's only shell, if it has exactly one.
    pub fn only(self) -> Option<Type> {
        let index = self.0.trailing_zeros() as usize;
        Type::numbered(index).filter(|_| self.0.is_power_of_two())
    }

    /// Whether a term of these types is certainly true, certainly false, or undecided.
    #[inline]
    pub fn truth(self) -> Option<bool> {
        if self == Self::FALSE { Some(false) } else { (!self.meets(Self::FALSE)).then_some(true) }
    }

    pub fn bits(self) -> u64 {
        self.0
    }
}

impl BitAnd for TypeSet {
    type Output = TypeSet;
    fn bitand(self, other: Self) -> Self {
        TypeSet(self.0 & other.0)
    }
}

impl BitOr for TypeSet {
    type Output = TypeSet;
    fn bitor(self, other: Self) -> Self {
        TypeSet(self.0 | other.0)
    }
}

impl Sub for TypeSet {
    type Output = TypeSet;
    fn sub(self, other: Self) -> Self {
        TypeSet(self.0 & !other.0)
    }
}

impl Not for TypeSet {
    type Output = TypeSet;
    fn not(self) -> Self {
        TypeSet(!self.0)
    }
}

/// What a function returns: a value of one of `types`, or one of the flagged arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Prescription {
    pub types: TypeSet,
    /// Bit `i` flags argument `i`.
    pub returned_args: u64,
}

impl Prescription {
    pub const ANY: Prescription = Prescription::of(TypeSet::ANY);

    pub const fn of(types: TypeSet) -> Self {
        Prescription { types, returned_args: 0 }
    }

    /// The positions of the arguments that the function may return.
    pub fn positions(self) -> impl Iterator<Item = usize> {
        let width = (u64::BITS - self.returned_args.leading_zeros()) as usize;
        (0..width).filter(move |i| self.returned_args >> i & 1 == 1)
    }
}
