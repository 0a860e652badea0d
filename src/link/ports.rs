//! This machine's serial ports, found without opening any.

use std::path::Path;

use serialport::{SerialPortInfo, SerialPortType};

use super::LinkError;
use crate::message::{Message, message};

/// In the order of their numbers.
pub fn found() -> Result<Vec<SerialPortInfo>, LinkError> {
    // The library panics in a container that lacks this folder.
    let is_listed = !cfg!(target_os = "linux") || Path::new("/sys/class/tty").is_dir();
    let found = if is_listed { serialport::available_ports() } else { Ok(Vec::new()) };
    let mut ports =
        found.map_err(|error| LinkError(message!("cannot list ports: {error}", error = Message::text(error))))?;
    ports.sort_by_key(|port| (port.port_name.len(), port.port_name.clone()));
    Ok(ports)
}

/// What a port's adapter says of itself, if it is on USB or Bluetooth.
pub fn adapter(port: &SerialPortInfo) -> Option<String> {
    match &port.port_type {
        SerialPortType::UsbPort(usb) => {
            let words = [&usb.manufacturer, &usb.product, &usb.serial_number].into_iter().flatten();
            Some(words.fold(format!("USB {:04x}:{:04x}", usb.vid, usb.pid), |all, word| format!("{all} {word}")))
        }
        SerialPortType::BluetoothPort => Some("Bluetooth".to_owned()),
        SerialPortType::PciPort | SerialPortType::Unknown => None,
    }
}
