//! Low-level formats, one to a folder.
//!
//! A format loads its text into an image, and may write compiled code as such text. What the rest
//! of the machine needs of it goes through [`LoadedCode`](crate::image::loaded::LoadedCode). A
//! format knows no tier.

pub mod ifjcode;
mod loading;
pub mod tac;
