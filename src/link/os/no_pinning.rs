//! What stands for pinning on a system where we do none.

use std::process::Child;

pub enum Pinning {}

impl Pinning {
    pub fn of(_: &Child) -> Option<Self> {
        None
    }

    pub fn pin(&self) {}

    pub fn release(&self) {}
}
