//! Random choices that depend on the seed alone.
//!
//! This is the SplitMix64 sequence. It is written out because crates of random numbers are free
//! to change theirs, and every draw has 64 bits whatever the platform's word.

use std::ops::RangeInclusive;

pub struct Dice {
    state: u64,
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self { state: seed }
    }

    /// A number from 0 to `limit - 1`.
    pub fn below(&mut self, limit: u64) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = self.state;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (bits ^ (bits >> 31)) % limit
    }

    pub fn within(&mut self, range: RangeInclusive<u64>) -> u64 {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    pub fn one_in(&mut self, chances: u64) -> bool {
        self.below(chances) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize].clone()
    }

    /// Like [`Self::pick`], but there may be nothing to pick.
    pub fn pick_if_any<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        if choices.is_empty() { None } else { Some(self.pick(choices)) }
    }

    /// One of the words of `words`.
    pub fn word(&mut self, words: &'static str) -> &'static str {
        let words: Vec<&str> = words.split_whitespace().collect();
        self.pick(&words)
    }

    /// A 32-bit int: a small one, or one at which arithmetic tends to go wrong.
    pub fn int(&mut self) -> i32 {
        match self.below(4) {
            0 => self.pick(&[i32::MIN, i32::MAX, -i32::MAX, -1, 0, 255, 65_536, 16_777_217]),
            1 => self.below(2001) as i32 - 1000,
            _ => self.below(10) as i32,
        }
    }

    /// An int other than zero. Compilers divide by these in several different ways.
    pub fn divisor(&mut self) -> i32 {
        self.pick(&[1, 2, 3, 4, 7, 8, 10, 641, 65_537, i32::MAX, -1, -2, -5, -16, i32::MIN])
    }
}
