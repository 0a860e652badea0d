//! Reading a program's lines, within the limits on time and length.

use super::process::{Deadline, LONGEST_LINE, Silence};
use super::program::Program;
use super::reply::{Announcement, Remark, Reply};
use crate::link::interrupt;
use crate::link::log::quoted;
use crate::message::{Message, message};
use crate::time::Nanos;

const MOST_LINES: usize = 100_000;

impl Program {
    /// The next line that we know. `None` if it has exited.
    pub(super) fn next_reply(
        &mut self,
        deadline: &mut Deadline,
        lines: &mut usize,
        awaited: &'static str,
    ) -> Result<Option<Reply>, Message> {
        while let Some(process) = &mut self.process {
            let line = match process.next_line(deadline, &mut self.log) {
                Ok(line) => line,
                Err(Silence::Exited(how)) => {
                    self.exit = Some(how);
                    self.switch_off();
                    break;
                }
                Err(Silence::Late) => {
                    let advice = "it must flush its output, and a slow one needs a longer `timeout` in the rig's link";
                    return Err(message!(
                        "did not {awaited} within {timeout} of real time ({advice})",
                        awaited = Message::phrase(awaited),
                        timeout = self.timeout(),
                        advice = Message::phrase(advice)
                    ));
                }
                Err(Silence::EndlessLine) => {
                    return Err(message!(
                        "printed a line longer than the limit of {limit} KiB",
                        limit = LONGEST_LINE >> 10
                    ));
                }
                Err(Silence::Interrupted) => {
                    return Err(message!(
                        "had not answered when {reason}",
                        reason = Message::phrase(interrupt::REASON)
                    ));
                }
            };
            *lines += 1;
            match Reply::read(&line, self.has) {
                _ if *lines > MOST_LINES => {
                    return Err(message!(
                        "printed more than the limit of {limit} lines, and did not {awaited}",
                        limit = MOST_LINES,
                        awaited = Message::phrase(awaited)
                    ));
                }
                Ok(Reply::Unknown) => self.ignored = Some(line),
                Ok(Reply::Announcement(announcement)) => self.take_announcement(announcement, deadline),
                Ok(Reply::Remark(remark)) => self.take_remark(remark),
                Ok(reply) => return Ok(Some(reply)),
                Err(form) => {
                    return Err(message!(
                        "said {line}, where the protocol has {form}",
                        line = quoted(&line),
                        form = Message::phrase(form)
                    ));
                }
            }
        }
        Ok(None)
    }

    fn take_announcement(&mut self, announcement: Announcement, deadline: &mut Deadline) {
        match announcement {
            Announcement::BatchesEdges => self.has.batches_edges = true,
            Announcement::BatchesCharacters => self.has.batches_characters = true,
            Announcement::Enable => self.has.enable = true,
            Announcement::Reset => self.has.reset = true,
            Announcement::Remarks => self.has.remarks = true,
            // Only the first counts, or it could put its deadline off for ever.
            Announcement::Timeout(timeout) if self.asked_timeout.is_none() => {
                self.asked_timeout = Some(timeout);
                deadline.at = self.deadline(Nanos::ZERO).at;
            }
            Announcement::Timeout(_) => {}
        }
    }

    fn take_remark(&mut self, remark: Remark) {
        match remark {
            Remark::Note(text) => self.remarks.note(text),
            Remark::Doubt(doubt) => self.remarks.set_doubt(doubt),
            Remark::Unsure(why) => self.remarks.distrust(why),
            Remark::Abort(why) => self.give_up(&why),
        }
    }
}
