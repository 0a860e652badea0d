//! Keeping this thread and a program on one core, under Linux.

use std::process::Child;

use nix::sched::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};
use nix::unistd::{Pid, gettid};

/// Our thread and a program's first. Ours is free again once this is dropped.
///
/// A call that fails leaves them where they are, which costs only time.
pub struct Pinning {
    ours: Pid,
    theirs: Pid,
    allowed: CpuSet,
}

impl Pinning {
    /// `None` if the program has chosen its own cores. Drop it once the program has exited, whose id is then free.
    pub fn of(program: &Child) -> Option<Self> {
        let ours = gettid();
        let theirs = Pid::from_raw(program.id().cast_signed());
        let allowed = sched_getaffinity(ours).ok()?;
        (sched_getaffinity(theirs) == Ok(allowed)).then(|| Self { ours, theirs, allowed })
    }

    /// Holds both to the core that we are on.
    pub fn pin(&self) {
        let mut core = CpuSet::new();
        if sched_getcpu().and_then(|number| core.set(number)).is_ok() {
            let _ = sched_setaffinity(self.ours, &core);
            let _ = sched_setaffinity(self.theirs, &core);
        }
    }

    /// Lets the system move our thread.
    pub fn release(&self) {
        let _ = sched_setaffinity(self.ours, &self.allowed);
    }
}

impl Drop for Pinning {
    fn drop(&mut self) {
        self.release();
    }
}

#[test]
fn a_program_that_has_chosen_its_core_is_left_there() {
    let mut program = std::process::Command::new("sleep").arg("600").spawn().unwrap();
    let pinning = Pinning::of(&program).unwrap();
    pinning.pin();
    let has_one_core = sched_getaffinity(pinning.theirs) == Ok(pinning.allowed);
    drop(pinning);
    let is_taken_again = Pinning::of(&program).is_some();
    program.kill().unwrap();
    program.wait().unwrap();
    assert_eq!(is_taken_again, has_one_core);
}
