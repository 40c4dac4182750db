//! What `std`'s prelude would bring, and the ordered collections that keep runs reproducible.

pub(crate) use crate::collections::{Arrange, Map, Set, distinct};
pub(crate) use alloc::boxed::Box;
pub(crate) use alloc::rc::Rc;
pub(crate) use alloc::string::{String, ToString};
pub(crate) use alloc::vec::Vec;
pub(crate) use alloc::{format, vec};
