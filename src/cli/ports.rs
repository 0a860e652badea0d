//! The `ports` command.

use std::fs;
use std::path::Path;

use serialport::{SerialPortInfo, SerialPortType};

use super::{Failure, Outcome, say, translated};
use crate::link::os;
use crate::message::{Message, message};
use crate::report::inert;
use crate::results::ExitStatus;

const TERMINALS: &str = "sys/class/tty";
const LASTING_NAMES: &str = "dev/serial/by-id";

/// Lists the ports without opening any.
pub fn run() -> Outcome {
    let root = Path::new("/");
    // The library panics in a container that lacks this folder.
    let is_listed = !cfg!(target_os = "linux") || root.join(TERMINALS).is_dir();
    let found = if is_listed { serialport::available_ports() } else { Ok(Vec::new()) };
    let mut ports = found.map_err(|error| {
        Failure::new(ExitStatus::RigBroke, message!("cannot list ports: {error}", error = Message::text(error)))
    })?;
    ports.sort_by_key(|port| (port.port_name.len(), port.port_name.clone()));
    if ports.is_empty() {
        say(translated(
            "no serial ports found: check that the adapter is plugged in, and passed to this container or machine",
        ));
    }
    ports.iter().flat_map(|port| describe(port, root)).for_each(say);
    Ok(ExitStatus::Passed)
}

/// A port's lines, with what Linux says of it under `root`, or Windows in its registry.
fn describe(port: &SerialPortInfo, root: &Path) -> Vec<String> {
    let name = Path::new(&port.port_name).file_name().unwrap_or_default();
    let device = root.join(TERMINALS).join(name).join("device");
    let target = |link: &Path| fs::read_link(link).ok()?.file_name().map(ToOwned::to_owned);
    let adapter = match &port.port_type {
        SerialPortType::UsbPort(usb) => {
            let words = [&usb.manufacturer, &usb.product, &usb.serial_number].into_iter().flatten();
            Message::Text(
                words.fold(format!("USB {:04x}:{:04x}", usb.vid, usb.pid), |all, word| format!("{all} {word}")),
            )
        }
        SerialPortType::BluetoothPort => Message::text("Bluetooth"),
        SerialPortType::PciPort | SerialPortType::Unknown => "built in, or unknown".into(),
    };
    let mut lines = vec![message!("adapter  {adapter}", adapter)];
    lines.extend(
        target(&device.join("driver")).map(|driver| message!("driver   {name}", name = driver.to_string_lossy())),
    );
    let links = root.join(LASTING_NAMES).read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let links = links.filter(|link| target(link).is_some_and(|target| target == name));
    lines.extend(links.map(|link| message!("also     serial://{link}", link)));
    lines.push(match os::latency_timer(&port.port_name, root) {
        Some((ms @ 2.., how)) => message!("latency  timer {ms} ms; to shorten it: {how}", ms, how),
        Some((ms, _)) => message!("latency  timer {ms} ms; `wirecheck calibrate` measures the rest", ms),
        None => "latency  no setting; `wirecheck calibrate` measures it".into(),
    });
    let details = lines.into_iter().map(|line| format!("  {}", translated(line)));
    [inert(&format!("serial://{}", port.port_name))].into_iter().chain(details).collect()
}

#[cfg(unix)]
#[test]
fn shows_an_adapters_driver_lasting_name_and_latency_timer() {
    use crate::link::os::symlink;

    let folder = tempfile::tempdir().unwrap();
    let (device, names) = (folder.path().join(TERMINALS).join("ttyUSB1/device"), folder.path().join(LASTING_NAMES));
    fs::create_dir_all(&device).and(fs::create_dir_all(&names)).unwrap();
    fs::write(device.join("latency_timer"), "16\n").unwrap();
    symlink(Path::new("../drivers/ftdi_sio"), &device.join("driver")).unwrap();
    symlink(Path::new("../../ttyUSB1"), &names.join("usb-FTDI-port0")).unwrap();
    symlink(Path::new("../../ttyUSB10"), &names.join("usb-other")).unwrap();
    let port = SerialPortInfo { port_name: "/dev/ttyUSB1".to_owned(), port_type: SerialPortType::Unknown };
    let text = describe(&port, folder.path()).join("\n").replace(folder.path().to_str().unwrap(), "");
    let expected = "serial:///dev/ttyUSB1
  adapter  built in, or unknown
  driver   ftdi_sio
  also     serial:///dev/serial/by-id/usb-FTDI-port0
  latency  timer 16 ms; to shorten it: echo 1 | sudo tee /sys/class/tty/ttyUSB1/device/latency_timer";
    assert_eq!(text, expected);
}
