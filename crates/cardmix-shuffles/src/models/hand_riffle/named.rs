//! A [`HandRiffle`](super::HandRiffle) that goes by a name, whose settings may each be changed.

/// Makes `$model`, a struct with the field `riffle`, the step `$name`. `$defaults` gives its settings.
macro_rules! named_riffle {
    ($model:ident, $name:literal, $defaults:path, $every_setting:literal) => {
        impl $model {
            #[doc = concat!("The step `", $name, "`. For other settings, parse them or build a [`HandRiffle`].")]
            pub fn new() -> Self {
                Self { riffle: $defaults().build().expect("the defaults are in range") }
            }

            /// The riffle with the same law and the same seeded output.
            pub fn as_riffle(&self) -> HandRiffle {
                self.riffle
            }
        }

        impl Default for $model {
            fn default() -> Self {
                Self::new()
            }
        }

        describe!($model, step => step.riffle.action(), step.riffle.cost());

        same_law!($model, riffle);

        impl Notation for $model {
            const NAME: &str = $name;
            const FORMS: &[&str] = &[$name, concat!($name, "(", $every_setting, ")")];
            const KEYS: &[&str] = HandRiffle::KEYS;

            fn read(arguments: &Arguments) -> Result<Self, Error> {
                Ok(Self { riffle: $defaults().read(arguments)? })
            }
        }

        /// Only the settings that differ from the defaults.
        impl fmt::Display for $model {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self.riffle.settings_beside(Self::new().riffle.settings()) {
                    changed if changed.is_empty() => f.write_str($name),
                    changed => write!(f, "{}({changed})", $name),
                }
            }
        }
    };
}
pub(in crate::models) use named_riffle;
