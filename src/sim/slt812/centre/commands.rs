//! What a centre begins: queries, settings and control (6.3.2.4 d, 6.5.2 b, G.3).

use super::{Centre, Fault};
use crate::hex::{self, Hex};
use crate::protocol::slt812::{Body, Cause, Command, Element, End, Frame, Object, function, parameter};
use crate::sim::slt812::endpoint::{Mode, Timer};
use crate::sim::{Arguments, Io};
use crate::time::Nanos;

/// A command that is not yet answered.
pub struct Pending {
    frame: Frame,
    repeats: u8,
}

fn identifier(id: &[u8]) -> Element {
    Element { id: Some(id.into()), ..Element::default() }
}

impl Centre {
    pub(super) fn awaits(&self, function: u8) -> bool {
        self.command.as_ref().is_some_and(|command| command.frame.header.function == function)
    }

    fn issue(&mut self, command: Pending, io: &mut Io<Timer>) {
        let out = self.link.send(&command.frame, Nanos::ZERO, io);
        io.wake_at(out + self.link.retry_period(), Timer::Own);
        (self.command, self.unfinished) = (Some(command), None);
    }

    fn begin(&mut self, function: u8, body: Body, io: &mut Io<Timer>) {
        let mode = if function == function::PICTURE { Mode::QueryPackets } else { Mode::Query };
        self.issue(Pending { frame: self.link.frame(function, mode, End::Enq, body), repeats: 0 }, io);
    }

    pub(super) fn ask(&mut self, function: u8, elements: Vec<Element>, io: &mut Io<Timer>) {
        self.begin(function, self.link.body(self.has(Fault::NumbersCommands).into(), elements, io), io);
    }

    pub(super) fn repeat_command(&mut self, io: &mut Io<Timer>) {
        if let Some(Pending { mut frame, repeats }) = self.command.take()
            && self.link.repeat(&mut frame, repeats)
        {
            self.issue(Pending { frame, repeats: repeats + 1 }, io);
        }
    }

    /// The command has had its answer. A new password is then taken into use and read back (G.3.10).
    pub(super) fn answered(&mut self, io: &mut Io<Timer>) {
        let change = self.command.take().filter(|command| command.frame.header.function == function::CHANGE_PASSWORD);
        if let Some(password) = change.and_then(|mut command| command.frame.body.elements.pop()?.data) {
            self.link.device.password = password;
            if !self.has(Fault::NoPasswordCheck) {
                self.ask(function::READ_CONFIGURATION, vec![identifier(&[parameter::PASSWORD])], io);
            }
        }
    }

    fn control(&mut self, function: u8, cause: Cause, objects: Vec<Object>, io: &mut Io<Timer>) {
        let command =
            Command { cause, common_address: self.link.device.station.clone(), objects, ..Command::default() };
        self.begin(function, Body { control: Some(command), ..Body::default() }, io);
    }

    /// Executes what was checked back as it was selected, and cancels what was checked back otherwise.
    pub(super) fn checked_back(&mut self, answer: &Command, io: &mut Io<Timer>) {
        let Some(Frame { header, body }) = self.command.take().map(|command| command.frame) else { return };
        let is_selection = |sent: &Command| {
            sent.cause == Cause::CONTROL && sent.objects.iter().all(|object| object.select == Some(true))
        };
        let Some(Command { mut objects, .. }) = body.control.filter(is_selection) else { return };
        let confirmed = answer.cause == Cause::CONFIRMED && !answer.negative;
        if (confirmed && answer.objects == objects) || self.has(Fault::IgnoresCheckBack) {
            objects.iter_mut().for_each(|object| object.select = Some(false));
            self.control(header.function, Cause::CONTROL, objects, io);
        } else if confirmed {
            self.control(header.function, Cause::CANCEL, objects, io);
        }
    }

    pub(super) fn act(&mut self, name: &str, arguments: &Arguments, io: &mut Io<Timer>) -> Option<()> {
        let function = arguments.get("function").and_then(|function| function.parse().ok());
        match name {
            "query" => {
                let function = function.unwrap_or(function::REAL_TIME);
                let elements = match function {
                    function::READ_CONFIGURATION => vec![identifier(&[0x01]), identifier(&[0x0C])],
                    function::WRITE_CONFIGURATION => vec![Element::raw(0x0C, &[0x02])],
                    function::FACTORY_RESET => vec![identifier(&self.link.device.reset_id.0)],
                    _ => Vec::new(),
                };
                self.ask(function, elements, io);
            }
            "change-password" => {
                let new = hex::parse(arguments.get("password")?).ok().map(Hex)?;
                let old = Some(&self.link.device.password).filter(|_| !self.has(Fault::OmitsOldPassword));
                let passwords =
                    old.into_iter().chain([&new]).map(|password| Element::raw(parameter::PASSWORD, &password.0));
                self.ask(function::CHANGE_PASSWORD, passwords.collect(), io);
            }
            "control" => {
                let (address, value) = (arguments.get("point")?.parse().ok()?, arguments.get("value")?.parse().ok()?);
                let object =
                    Object { address, value, select: Some(!self.has(Fault::SkipsSelect)), ..Object::default() };
                self.control(function?, Cause::CONTROL, vec![object], io);
            }
            _ => return None,
        }
        Some(())
    }
}
