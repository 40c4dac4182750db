//! What `std`'s prelude would bring, and the ordered collections that keep runs reproducible.

pub(crate) use crate::arrange::Arrange;
pub(crate) use alloc::boxed::Box;
pub(crate) use alloc::collections::{BTreeMap, BTreeSet};
pub(crate) use alloc::rc::Rc;
pub(crate) use alloc::string::{String, ToString};
pub(crate) use alloc::vec::Vec;
pub(crate) use alloc::{format, vec};
