//! What each routine takes and gives.

/// What the elements of an array are. A complex one is a last axis of two reals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Real or complex, as the call says.
    Field,
    /// Real.
    Real,
    /// Complex.
    Complex,
    /// 32-bit integers.
    Integer,
}

/// An array's elements, and a letter for each axis after the batch's. Axes of one letter have one extent.
#[derive(Clone, Copy, Debug)]
pub struct Parameter(pub Kind, pub &'static str);

impl Parameter {
    /// Whether it has the axis of two, in a call that `is_complex` or not.
    pub fn has_pairs(self, is_complex: bool) -> bool {
        self.0 == Kind::Complex || self.0 == Kind::Field && is_complex
    }
}

macro_rules! routines {
    ($($routine:ident $name:literal ($($input:ident $axes:literal),*) -> ($($result:ident $its:literal),*);)*) => {
        /// A routine. The description of `arr.routine` says what each one gives.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(usize)]
        pub enum Routine {
            $(#[doc = concat!("`", $name, "`")] $routine),*
        }

        impl Routine {
            /// All of them.
            pub const ALL: &[Self] = &[$(Self::$routine),*];

            /// Its name in the IR.
            pub fn name(self) -> &'static str {
                match self { $(Self::$routine => $name),* }
            }

            /// What it takes.
            pub fn inputs(self) -> &'static [Parameter] {
                match self { $(Self::$routine => &[$(Parameter(Kind::$input, $axes)),*]),* }
            }

            /// What it gives.
            pub fn results(self) -> &'static [Parameter] {
                match self { $(Self::$routine => &[$(Parameter(Kind::$result, $its)),*]),* }
            }
        }
    };
}

routines! {
    Fft "fft" (Complex "n") -> (Complex "n");
    Ifft "ifft" (Complex "n") -> (Complex "n");
    Rfft "rfft" (Real "n") -> (Complex "h");
    Irfft "irfft" (Complex "h") -> (Real "n");
    Cholesky "cholesky" (Field "nn") -> (Field "nn", Integer "");
    TriangularSolve "triangular_solve" (Field "nn", Field "nr") -> (Field "nr");
    TridiagonalSolve "tridiagonal_solve" (Field "n", Field "n", Field "n", Field "nr") -> (Field "nr", Integer "");
    Lu "lu" (Field "mn") -> (Field "mn", Integer "k", Integer "");
    Qr "qr" (Field "mn") -> (Field "mn", Field "k");
    PivotedQr "pivoted_qr" (Field "mn") -> (Field "mn", Integer "n", Field "k");
    HouseholderProduct "householder_product" (Field "mn", Field "r") -> (Field "mn");
    Eigh "eigh" (Field "nn") -> (Field "nv", Real "n", Integer "");
    Eig "eig" (Field "nn") -> (Complex "n", Complex "nu", Complex "nv", Integer "");
    Svd "svd" (Field "mn") -> (Real "k", Field "mp", Field "qn", Integer "");
}

impl Routine {
    /// The one of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|routine| routine.name() == name)
    }

    /// Whether the extents that its letters have, if it has them, go together.
    pub(crate) fn allows(self, extent: impl Fn(char) -> Option<usize>) -> bool {
        let [m, n, r] = ['m', 'n', 'r'].map(|letter| extent(letter).unwrap_or_default());
        let is_one_of = |letter, allowed: &[usize]| extent(letter).is_none_or(|it| allowed.contains(&it));
        is_one_of('h', &[if n == 0 { 0 } else { n / 2 + 1 }])
            && is_one_of('k', &[m.min(n)])
            && is_one_of('u', &[0, n])
            && is_one_of('v', &[0, n])
            && is_one_of('p', &[0, m.min(n), m])
            && is_one_of('q', &[0, m.min(n), n])
            && (self != Self::HouseholderProduct || r <= n && n <= m)
    }
}
