//! Memory for machine code. It is writable while it is filled, and executable after, never both.

use memmap2::{Mmap, MmapMut};
use wasmtime_internal_jit_icache_coherence as icache;

/// Pages of machine code, which go back to the system when this is dropped.
#[derive(Debug)]
pub(super) struct Executable(Mmap);

impl Executable {
    /// `None` if the system refuses the memory, or to let it be executed.
    pub fn new(code: &[u8]) -> Option<Self> {
        let mut pages = MmapMut::map_anon(code.len()).ok()?;
        pages.copy_from_slice(code);
        // On AArch64, the cache of instructions does not notice stores by itself.
        // SAFETY: the range is that of a live mapping.
        unsafe { icache::clear_cache(pages.as_ptr().cast(), pages.len()) }.ok()?;
        let pages = pages.make_exec().ok()?;
        icache::pipeline_flush_mt().ok()?;
        Some(Self(pages))
    }

    pub fn address(&self) -> usize {
        self.0.as_ptr().expose_provenance()
    }
}
