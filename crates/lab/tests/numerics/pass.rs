//! Shares a long test's cases between `npm test` and `npm run test:all`.
//!
//! The quick pass takes a few of the cases, chosen to reach as many methods and features as they can.
//! The exhaustive pass is marked `#[ignore]`, and runs the others.

#[derive(Clone, Copy, PartialEq)]
pub enum Pass {
    Quick,
    Exhaustive,
}

impl Pass {
    /// Whether this pass leaves a case to the other, given whether it is one of the quick cases.
    pub fn skips(self, is_quick: bool) -> bool {
        is_quick != (self == Self::Quick)
    }
}

/// Makes two tests, `NAME::quick` and `NAME::exhaustive`, of a function `NAME(pass: Pass)`.
macro_rules! in_two_passes {
    ($name:ident) => {
        mod $name {
            #[test]
            fn quick() {
                super::$name(crate::Pass::Quick);
            }

            #[test]
            #[ignore = "for npm run test:all"]
            fn exhaustive() {
                super::$name(crate::Pass::Exhaustive);
            }
        }
    };
}
