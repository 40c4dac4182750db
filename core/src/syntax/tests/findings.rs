//! Texts on which fuzzing once broke one of the reader's laws.
