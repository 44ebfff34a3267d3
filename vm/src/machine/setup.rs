//! Gives a machine its code, and later more of it.
//!
//! All code passes the checks of [`verify`] on its way in, because the fast tier trusts it.

use std::sync::Arc;

use super::quick::Quick;
use super::threaded::{Core, Threaded};
use super::{Jit, Machine};
use crate::image::verify;
use crate::image::{Image, Mode};
use crate::ir::{Module, Span};
use crate::passes::verify::InvalidIr;
use crate::runtime::State;

/// Why a machine could not take on code.
#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error(transparent)]
    Invalid(#[from] InvalidIr),
    /// With the span of the largest variable.
    #[error("out of memory: the variables of the table do not fit")]
    TableTooLarge(Span),
}

impl Machine {
    /// A machine for `image`, with nothing to run until it is started. Its globals, frames,
    /// stack, heap and texts may take `memory` bytes together.
    pub fn new(image: Arc<Image>, memory: usize) -> Result<Self, SetupError> {
        let mut machine = Self::empty(memory);
        machine.adopt(image)?;
        Ok(machine)
    }

    fn empty(memory: usize) -> Self {
        let core = Core::new(State::new(memory));
        Self {
            image: Arc::default(),
            threaded: Threaded::default(),
            quick: None,
            core,
            next_poll: 0,
            jit: Jit::Never,
            #[cfg(native_tier)]
            native: Box::default(),
        }
    }

    /// Adds a module. The program's state stays as it is, and on an error so does the image.
    pub fn link(&mut self, module: Module, mode: Mode) -> Result<(), SetupError> {
        self.change_code(|machine| machine.add_module(module, mode))
    }

    /// Goes on with an image that a loader, such as [`load_entry`](crate::tac::load_entry), made
    /// from this machine's, and refuses one that does not continue it. The program's state stays
    /// as it is, and on an error so does the image.
    pub fn extend(&mut self, image: Image) -> Result<(), SetupError> {
        self.change_code(|machine| machine.adopt(image.into()))
    }

    /// Makes a change while an empty machine stands in for this one. A caller who catches a
    /// panic from it is left with that, never with frames and code that do not match.
    fn change_code(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<(), SetupError>,
    ) -> Result<(), SetupError> {
        let stand_in = Self::empty(self.state().memory_limit);
        let mut machine = std::mem::replace(self, stand_in);
        let result = change(&mut machine);
        *self = machine;
        result
    }

    fn add_module(&mut self, module: Module, mode: Mode) -> Result<(), SetupError> {
        let Some(image) = Arc::get_mut(&mut self.image) else {
            // A snapshot or another machine shares the image, so a copy takes the module.
            let mut copy = Image::clone(&self.image);
            copy.link(module, mode)?;
            return self.adopt(copy.into());
        };
        let counts = image.counts();
        let start = image.code.len();
        let verdict = image.link(module, mode).and_then(|()| verify::bounds(image, start));
        if let Err(error) = verdict {
            image.truncate(counts, start);
            return Err(error.into());
        }
        adopt_globals_and_literals(&mut self.core.state, image);
        self.threaded.translate(image, start);
        Ok(())
    }

    /// Replaces the image with one that continues it. On an error nothing changes.
    fn adopt(&mut self, image: Arc<Image>) -> Result<(), SetupError> {
        let state = &mut self.core.state;
        verify::continuation(&self.image, &image)?;
        // A table that is too large is the program's fault, so it is reported first.
        if let Some(loaded) = image.loaded()
            && let Err(error) = loaded.reserve_data(state)
        {
            return Err(SetupError::TableTooLarge(error.largest_variable));
        }
        verify::bounds(&image, 0)?;
        match image.loaded() {
            Some(loaded) => loaded.adopt_data(state),
            None => adopt_globals_and_literals(state, &image),
        }
        match image.ifjcode() {
            Some(unit) => self.quick = Some(Quick::of(unit)),
            None => self.threaded.translate(&image, 0),
        }
        // The interpreter no longer pauses where units begin, and TAC's table may have grown.
        #[cfg(native_tier)]
        {
            *self.native = Default::default();
        }
        self.image = image;
        Ok(())
    }
}

/// Gives `state` the globals and literals that were linked since the last time.
pub(super) fn adopt_globals_and_literals(state: &mut State, image: &Image) {
    let new_globals = &image.global_types[state.globals.len()..];
    for ty in new_globals {
        state.globals.push(ty.zero());
    }
    let new_literals = &image.literals[state.texts.literals.len()..];
    state.texts.literals.extend_from_slice(new_literals);
}
