//! Dense ids. Each kind has its own type, so that one cannot index another's table.

/// Declares a dense id type backed by a `u32`.
#[doc(hidden)]
#[macro_export]
macro_rules! id_type {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $name {
            /// The id at this position of its table.
            #[inline]
            $visibility const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position of this id in its table.
            #[inline]
            $visibility const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id_type! {
    /// A concept name. Individuals and data values are concept names too.
    pub ClassId
}

id_type! {
    /// A role name: an object or data property.
    pub RoleId
}

id_type! {
    /// A term of a [`Terms`](crate::Terms) store.
    pub TermId
}

id_type! {
    /// A position in a list of axioms.
    pub AxiomId
}

impl TermId {
    /// ⊤, the empty conjunction.
    pub const TOP: Self = Self(0);
    /// ⊥, the empty class.
    pub const BOTTOM: Self = Self(1);
}
