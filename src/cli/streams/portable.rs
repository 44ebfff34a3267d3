//! The streams with only the standard library, for systems other than Unix. Here a read cannot be
//! cut short.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use super::Stream;

pub fn open_without_waiting(path: &Path) -> io::Result<File> {
    File::open(path)
}

pub fn read_briefly(input: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    input.read(buffer)
}

pub fn is_file<T>(_stream: &T) -> bool {
    false
}

pub fn takes_at_once(_stream: Stream, _length: usize) -> bool {
    false
}

pub fn write_all(stream: Stream, bytes: &[u8]) -> io::Result<()> {
    match stream {
        Stream::Stdout => {
            io::stdout().write_all(bytes)?;
            io::stdout().flush()
        }
        Stream::Stderr => io::stderr().write_all(bytes),
    }
}

pub fn write_without_thread(stream: Stream, bytes: &[u8]) -> io::Result<()> {
    write_all(stream, bytes)
}

pub fn is_in_foreground() -> bool {
    false
}

/// On Windows the editor opens the console by name.
pub fn can_open_terminal() -> bool {
    cfg!(windows)
}

pub fn discard_typed_keys() {}
