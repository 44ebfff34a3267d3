//! What the extension of an output file promises about its contents.

use std::path::Path;

use tacvm::Format;

/// Pictures, documents and data that tacvm does not write. A file of such a name with anything
/// else in it would not open.
const FOREIGN: &[&str] = &[
    "ai", "apng", "avif", "bmp", "csv", "djvu", "doc", "docx", "drawio", "dvi", "emf", "eps",
    "epub", "fig", "gif", "graphml", "heic", "heif", "htm", "html", "ico", "jfif", "jp2", "jpe",
    "jpeg", "jpg", "jxl", "key", "odg", "odp", "ods", "odt", "pages", "pbm", "pdf", "pgm", "png",
    "pnm", "ppm", "ppt", "pptx", "ps", "psd", "rtf", "svgz", "tga", "tif", "tiff", "tsv", "vsdx",
    "webp", "wmf", "xcf", "xhtml", "xls", "xlsx", "xml", "xps", "yaml", "yml",
];

/// The format that a file's extension stands for. Plain text may have any other extension.
pub fn format_of(path: &Path) -> Option<Format> {
    match extension(path).as_str() {
        "json" => Some(Format::Json),
        "dot" | "gv" => Some(Format::Dot),
        "svg" => Some(Format::Svg),
        "tex" | "latex" => Some(Format::Latex),
        _ => None,
    }
}

/// The file's extension, if it is that of a format that tacvm does not write.
pub fn names_foreign_format(path: &Path) -> Option<String> {
    let extension = extension(path);
    if FOREIGN.contains(&extension.as_str()) { Some(extension) } else { None }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
