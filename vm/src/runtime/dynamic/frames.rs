//! Frames whose variables are declared as the program runs.
//!
//! Which names a frame has is not known before the run, so a frame cannot be laid out, and a hash
//! table for each would be slow. Instead each *name* has a slot, which holds the innermost variable
//! of that name and says which frame owns it. Declaring a variable moves what the slot held to a
//! list, and dropping the frame moves it back. Lisp systems call this shallow binding.
//!
//! Frames are numbered by their depth. Two can be reached at once: the local frame, and the
//! temporary one, which is one deeper. So a name has two slots, one for the frames at even depths
//! and one for those at odd depths. Pushing a frame then moves nothing. It only adds 1 to the depth.
//!
//! ```text
//!                       slots of `n`
//!                       even          odd           hidden
//! LF is 2, TF is 3      (2, int@9)    (3, int@8)
//! PUSHFRAME
//! LF is 3               (2, int@9)    (3, int@8)
//! CREATEFRAME, DEFVAR TF@n
//! LF is 3, TF is 4      (4, unset)    (3, int@8)    (2, int@9)
//! ```
//!
//! A variable can be reached just if its owner is at least as deep as the local frame.

use super::{Kind, Value};
use crate::ir::Cell;
use crate::runtime::memory::{OutOfMemory, Texts, reserve};

/// The number of a frame. The first that is pushed has 2.
pub(crate) type Depth = u32;

/// How many frames can be pushed. An empty one takes no memory, so that limit would not stop it.
pub(crate) const MAX_FRAMES: u32 = 16_000_000;

/// The depth while no frame is pushed. No variable is ever declared there.
const BOTTOM: Depth = 1;

/// A value and its owner. The value's fields are spelt out, so that the whole takes 16 bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    owner: Depth,
    kind: Kind,
    cell: Cell,
}

impl Slot {
    pub const UNDECLARED: Self = Self::new(0, Value::UNSET);

    const fn new(owner: Depth, value: Value) -> Self {
        Self { owner, kind: value.kind, cell: value.cell }
    }

    /// A constant or a global, which can be reached from any depth.
    pub const fn lasting(value: Value) -> Self {
        Self::new(Depth::MAX, value)
    }

    /// Whether it holds a variable that can be reached while the local frame is at `depth`.
    #[inline(always)]
    pub fn is_visible(&self, depth: Depth) -> bool {
        self.owner >= depth
    }

    #[inline(always)]
    pub fn value(&self) -> Value {
        Value { kind: self.kind, cell: self.cell }
    }

    /// Takes over the caller's reference to `value`, and gives up the one to the old value.
    #[inline(always)]
    pub fn store(&mut self, value: Value, texts: &mut Texts) {
        let old = self.value();
        self.overwrite(value);
        old.release(texts);
    }

    /// [`Self::store`], for when the reference to the old value has been used up.
    #[inline(always)]
    pub fn overwrite(&mut self, value: Value) {
        self.kind = value.kind;
        self.cell = value.cell;
    }
}

/// That a frame has declared a variable, and what its slot held before. A processor is slow to
/// read in one piece what it has just written in several, so slots are copied field by field.
#[derive(Clone, Copy, Debug)]
struct Declaration {
    depth: Depth,
    slot: u32,
    hidden_owner: Depth,
    hidden_kind: Kind,
    hidden_cell: Cell,
}

impl Declaration {
    #[inline(always)]
    fn hidden(&self) -> Slot {
        Slot { owner: self.hidden_owner, kind: self.hidden_kind, cell: self.hidden_cell }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Frames {
    /// That of the local frame.
    depth: Depth,
    has_temporary: bool,
    /// Those of the frames at even depths, and those at odd depths. Each list is in order of depth.
    declarations: [Vec<Declaration>; 2],
}

impl Default for Frames {
    fn default() -> Self {
        Self { depth: BOTTOM, has_temporary: false, declarations: Default::default() }
    }
}

impl Frames {
    /// Which of a name's two slots, or of the two lists, the frame at `depth` uses.
    #[inline(always)]
    pub fn side(depth: Depth) -> usize {
        (depth % 2) as usize
    }

    /// The depth of the local frame, whether or not there is one.
    #[inline(always)]
    pub fn depth(&self) -> Depth {
        self.depth
    }

    /// How many frames are pushed.
    pub fn count(&self) -> u32 {
        self.depth - BOTTOM
    }

    #[inline(always)]
    pub fn local(&self) -> Option<Depth> {
        if self.depth > BOTTOM { Some(self.depth) } else { None }
    }

    #[inline(always)]
    pub fn temporary(&self) -> Option<Depth> {
        if self.has_temporary { Some(self.depth + 1) } else { None }
    }

    /// Makes an empty temporary frame, in place of any other.
    #[inline(always)]
    pub fn create(&mut self, slots: &mut [Slot], texts: &mut Texts) {
        self.empty_temporary(slots, texts);
        self.has_temporary = true;
    }

    #[inline(always)]
    pub fn can_push(&self) -> bool {
        self.has_temporary && self.count() < MAX_FRAMES
    }

    /// The temporary frame becomes the local one. It needs [`Self::can_push`].
    #[inline(always)]
    pub fn push(&mut self) {
        self.depth += 1;
        self.has_temporary = false;
    }

    /// The local frame, which must exist, becomes the temporary one.
    #[inline(always)]
    pub fn pop(&mut self, slots: &mut [Slot], texts: &mut Texts) {
        self.empty_temporary(slots, texts);
        self.depth -= 1;
        self.has_temporary = true;
    }

    #[inline(always)]
    fn empty_temporary(&mut self, slots: &mut [Slot], texts: &mut Texts) {
        let depth = self.depth + 1;
        let declarations = &mut self.declarations[Self::side(depth)];
        let mut kept = declarations.len();
        for declaration in declarations.iter().rev() {
            if declaration.depth != depth {
                break;
            }
            let slot = &mut slots[declaration.slot as usize];
            slot.value().release(texts);
            *slot = declaration.hidden();
            kept -= 1;
        }
        declarations.truncate(kept);
    }

    /// Whether [`Self::declare`] would need no more memory.
    #[inline(always)]
    pub fn has_room(&self, depth: Depth) -> bool {
        let declarations = &self.declarations[Self::side(depth)];
        declarations.len() < declarations.capacity()
    }

    /// Makes room for one more variable at `depth`, of the `room` bytes that are left.
    pub fn reserve(&mut self, depth: Depth, room: usize) -> Result<(), OutOfMemory> {
        if self.has_room(depth) {
            return Ok(());
        }
        reserve(&mut self.declarations[Self::side(depth)], 1, room / size_of::<Declaration>())
    }

    /// Gives the frame at `depth` a variable with no value, in the slot at `index`.
    #[inline(always)]
    pub fn declare(&mut self, depth: Depth, index: u32, slot: &mut Slot) {
        let declaration = Declaration {
            depth,
            slot: index,
            hidden_owner: slot.owner,
            hidden_kind: slot.kind,
            hidden_cell: slot.cell,
        };
        self.declarations[Self::side(depth)].push(declaration);
        *slot = Slot::new(depth, Value::UNSET);
    }

    /// The slots of the variables of the frame at `depth`, in the order of their declarations.
    pub fn slots_of(&self, depth: Depth) -> impl Iterator<Item = u32> {
        let own = self.declarations_from(depth).iter().take_while(move |each| each.depth == depth);
        own.map(|declaration| declaration.slot)
    }

    /// The variable that the frame at `depth` has in a slot, even if a deeper one hides it.
    pub fn find(&self, depth: Depth, index: u32, slots: &[Slot]) -> Option<Value> {
        let mut slot = slots[index as usize];
        if slot.owner > depth {
            let deeper = self.declarations_from(depth + 2);
            slot = deeper.iter().find(|declaration| declaration.slot == index)?.hidden();
        }
        if slot.owner == depth { Some(slot.value()) } else { None }
    }

    /// Those of the frame at `depth`, and of the deeper frames on its side.
    fn declarations_from(&self, depth: Depth) -> &[Declaration] {
        let declarations = &self.declarations[Self::side(depth)];
        &declarations[declarations.partition_point(|each| each.depth < depth)..]
    }

    pub fn bytes(&self) -> usize {
        let [even, odd] = &self.declarations;
        (even.capacity() + odd.capacity()) * size_of::<Declaration>()
    }

    pub fn shrink(&mut self) {
        for declarations in &mut self.declarations {
            declarations.shrink_to_fit();
        }
    }
}
