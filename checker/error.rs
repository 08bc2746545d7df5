//! The two ways in which a certificate is refused.

#[derive(Debug)]
pub enum Error {
    /// The text is not a certificate.
    Unreadable(String),
    /// It is one, but some step or event is wrong.
    Invalid(String),
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn at(self, place: &str) -> Error {
        match self {
            Error::Unreadable(why) => Error::Unreadable(format!("{place}: {why}")),
            Error::Invalid(why) => Error::Invalid(format!("{place}: {why}")),
        }
    }
}

macro_rules! invalid {
    ($($message:tt)*) => { $crate::error::Error::Invalid(format!($($message)*)) };
}

macro_rules! unreadable {
    ($($message:tt)*) => { $crate::error::Error::Unreadable(format!($($message)*)) };
}

/// A side condition.
macro_rules! require {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::invalid!($($message)*));
        }
    };
}

pub(crate) use {invalid, require, unreadable};
