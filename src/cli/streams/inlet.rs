//! Reading from a stream that may never give the bytes.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::{patience, system};

/// Stdin or a file. A read that finds nothing for a moment fails with
/// [`io::ErrorKind::Interrupted`], so that the caller can look at its limits and ask again.
pub enum Inlet {
    Stdin,
    File(File),
}

impl Inlet {
    pub fn open(path: &Path) -> io::Result<Self> {
        system::open_without_waiting(path).map(Self::File)
    }

    /// Reads to the end, but no more than `most` bytes.
    pub fn read_whole(self, most: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        Patient(self).take(most as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn may_block(&self) -> bool {
        match self {
            Self::Stdin => !system::is_file(&io::stdin()),
            Self::File(file) => !system::is_file(file),
        }
    }
}

impl Read for Inlet {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Stdin => system::read_briefly(&mut io::stdin(), buffer),
            Self::File(file) => system::read_briefly(file, buffer),
        }
    }
}

/// An inlet that is read for as long as our patience lasts.
struct Patient(Inlet);

impl Read for Patient {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let outcome = self.0.read(buffer);
        let is_at_end = matches!(outcome, Ok(0));
        // A stream that trickles is no better than one that is blocked.
        if !is_at_end && self.0.may_block() {
            patience::check()?;
        }
        outcome
    }
}
