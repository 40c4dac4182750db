//! The distiller layer.
