//! The fuzz targets check what the property tests do, on inputs that coverage guides.

#[path = "../../tests/properties/exercise.rs"]
mod exercise;
#[path = "../../tests/properties/watched.rs"]
mod watched;

pub fn exercise(language: tacvm::Language, bytes: &[u8]) {
    exercise::exercise(language, bytes);
}
