//! Tests of the reader and the printers.

mod corpus;
