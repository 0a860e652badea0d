//! Programs that we start, their pipes, and the console's events that stop us.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::time::Duration;
use std::{ptr, thread};

use windows_sys::Win32::System::Console::{
    CTRL_BREAK_EVENT, CTRL_C_EVENT, GenerateConsoleCtrlEvent, SetConsoleCtrlHandler,
};
use windows_sys::Win32::System::Diagnostics::ToolHelp::{
    CreateToolhelp32Snapshot, TH32CS_SNAPTHREAD, THREADENTRY32, Thread32First, Thread32Next,
};
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation, SetInformationJobObject,
    TerminateJobObject,
};
use windows_sys::Win32::System::ProcessStatus::{K32GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS};
use windows_sys::Win32::System::Threading::{
    CREATE_NEW_PROCESS_GROUP, CREATE_SUSPENDED, GetCurrentProcess, OpenThread, ResumeThread, THREAD_SUSPEND_RESUME,
    TerminateProcess,
};
use windows_sys::core::BOOL;

use super::{Handle, checked, owned};
use crate::stopping;

/// Windows ends a process 5 s after its console was closed. A case has this much of that to put the device back.
const TIME_FOR_FINALLY: Duration = Duration::from_millis(2_500);

/// A program in a job, which ends with all that it starts, even if we are killed. Ctrl-C does not reach it.
pub struct Group {
    pub child: Child,
    job: OwnedHandle,
}

fn set_limits(job: &OwnedHandle, flags: u32) -> io::Result<()> {
    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    limits.BasicLimitInformation.LimitFlags = flags;
    let size = size_of_val(&limits) as u32;
    // SAFETY: the structure is the one that this class takes, and its size is given.
    checked(unsafe {
        SetInformationJobObject(
            job.as_raw_handle(),
            JobObjectExtendedLimitInformation,
            (&raw const limits).cast(),
            size,
        )
    })
}

/// The standard library keeps the handle of a new process's one thread to itself, so that is looked up.
fn resume(process: u32) -> io::Result<()> {
    let mut entry = THREADENTRY32 { dwSize: size_of::<THREADENTRY32>() as u32, ..THREADENTRY32::default() };
    // SAFETY: each handle is owned as soon as it is made, and the entry states its own size.
    unsafe {
        let threads = owned(CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0))?;
        checked(Thread32First(threads.as_raw_handle(), &raw mut entry))?;
        while entry.th32OwnerProcessID != process {
            checked(Thread32Next(threads.as_raw_handle(), &raw mut entry))?;
        }
        let thread = owned(OpenThread(THREAD_SUSPEND_RESUME, 0, entry.th32ThreadID))?;
        checked((ResumeThread(thread.as_raw_handle()) != u32::MAX).into())
    }
}

impl Group {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        // SAFETY: both arguments may be null.
        let job = unsafe { owned(CreateJobObjectW(ptr::null(), ptr::null())) }?;
        set_limits(&job, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE)?;
        // It stands still until it is in the job, or it could start something outside.
        let mut child = command.creation_flags(CREATE_NEW_PROCESS_GROUP | CREATE_SUSPENDED).spawn()?;
        // SAFETY: both handles are open.
        let joined = checked(unsafe { AssignProcessToJobObject(job.as_raw_handle(), child.as_raw_handle()) });
        if let Err(error) = joined.and_then(|()| resume(child.id())) {
            let _ = child.kill();
            return Err(error);
        }
        Ok(Self { child, job })
    }

    /// For a program that notices our end. Here it is in a job like any other.
    pub fn spawn_self_ending(command: &mut Command) -> io::Result<Self> {
        Self::spawn(command)
    }

    pub(in crate::link::os) fn ask_to_end(&mut self) {
        // Once the group is gone, Windows would send the event to the whole console.
        if matches!(self.child.try_wait(), Ok(None)) {
            // SAFETY: the call takes two numbers.
            unsafe { GenerateConsoleCtrlEvent(CTRL_BREAK_EVENT, self.child.id()) };
        }
    }

    pub(in crate::link::os) fn kill(&mut self) {
        // SAFETY: the handle is open.
        unsafe { TerminateJobObject(self.job.as_raw_handle(), 1) };
    }

    /// Lets what it has started live on.
    pub fn disown(self) {
        let _ = set_limits(&self.job, 0);
    }
}

/// An anonymous pipe cannot be made so. It holds 64 KiB, which only an action's arguments could fill.
pub fn never_block<T>(_: &T) -> io::Result<()> {
    Ok(())
}

/// A program's output, of which a read gives `WouldBlock` when there is nothing yet. A thread reads it for us.
pub struct Incoming {
    pieces: Receiver<Vec<u8>>,
    unread: VecDeque<u8>,
}

impl Incoming {
    /// Only the thread that calls this can wait on it.
    pub fn new(mut pipe: impl Read + Send + 'static) -> io::Result<Self> {
        let (sender, pieces) = mpsc::sync_channel(16);
        let waiter = thread::current();
        thread::Builder::new().spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = pipe.read(&mut buffer) {
                if sender.send(buffer[..count].to_vec()).is_err() {
                    break;
                }
                waiter.unpark();
            }
        })?;
        Ok(Self { pieces, unread: VecDeque::new() })
    }

    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unread.is_empty() {
            match self.pieces.try_recv() {
                Ok(piece) => self.unread = piece.into(),
                Err(TryRecvError::Empty) => return Err(io::ErrorKind::WouldBlock.into()),
                Err(TryRecvError::Disconnected) => return Ok(0),
            }
        }
        // Two pieces may have woken us only once.
        thread::current().unpark();
        self.unread.read(buffer)
    }

    pub fn handle(&self) -> Handle {
        Handle::Pipe
    }
}

/// The most memory that this process has had, in bytes.
pub fn peak_memory() -> io::Result<u64> {
    let mut counters = PROCESS_MEMORY_COUNTERS::default();
    let size = size_of_val(&counters) as u32;
    // SAFETY: the handle of our own process is always valid, and the structure's size is given.
    checked(unsafe { K32GetProcessMemoryInfo(GetCurrentProcess(), &raw mut counters, size) })?;
    Ok(counters.PeakWorkingSetSize as u64)
}

/// Ends the process without flushing anything, which could block.
pub fn exit_at_once(code: u8) {
    // SAFETY: the handle of our own process is always valid.
    unsafe { TerminateProcess(GetCurrentProcess(), code.into()) };
}

/// Windows calls this on a thread of its own.
extern "system" fn on_event(event: u32) -> BOOL {
    stopping::raise();
    if event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT {
        // The console is closing, and the process ends as soon as this returns. It exits by itself when it is done.
        thread::sleep(TIME_FOR_FINALLY);
        stopping::raise();
        thread::sleep(Duration::from_secs(60));
    }
    1
}

/// Has Ctrl-C, Ctrl-Break and the closing of the console counted as interrupts.
pub fn watch_signals() -> io::Result<()> {
    // SAFETY: the handler is a function that lasts as long as the process.
    checked(unsafe { SetConsoleCtrlHandler(Some(on_event), 1) })
}
