//! The fuzz targets check what the property tests do, on inputs that coverage guides.

#[path = "../../tests/properties/exercise.rs"]
mod exercise;

pub fn exercise(language: tacvm::Language, bytes: &[u8]) {
    exercise::exercise(language, bytes);
}
