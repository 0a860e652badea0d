//! The memory that one template may use while it is worked out.

use std::cell::Cell;

use super::size::Size;
use crate::message::{Message, message};

const MOST: usize = 128 << 20;

thread_local! {
    /// In bytes. `None` while no template is being worked out.
    static SPENT: Cell<Option<usize>> = const { Cell::new(None) };
}

/// All that is spent on this thread counts together for as long as the outermost of these is kept.
pub struct Budget {
    is_outermost: bool,
}

impl Budget {
    pub fn open() -> Self {
        let spent = SPENT.get();
        SPENT.set(spent.or(Some(0)));
        Self { is_outermost: spent.is_none() }
    }
}

impl Drop for Budget {
    fn drop(&mut self) {
        if self.is_outermost {
            SPENT.set(None);
        }
    }
}

pub fn spent() -> usize {
    SPENT.get().unwrap_or_default()
}

/// Refuses what would not fit in the rest of the budget.
pub fn afford(size: Size) -> Result<(), Message> {
    if spent().saturating_add(size.memory()) > MOST {
        return Err(message!("it takes more than the limit of {most} MiB to work out", most = MOST >> 20));
    }
    Ok(())
}

/// Counts a value that is made. Nothing is given back, so this bounds the work too.
pub fn spend(size: Size) -> Result<(), Message> {
    afford(size)?;
    SPENT.set(SPENT.get().map(|spent| spent + size.memory()));
    Ok(())
}
