//! Function codes, exception codes and the limits on quantities (AP 6, 7).

pub const READ_COILS: u8 = 0x01;
pub const READ_DISCRETE_INPUTS: u8 = 0x02;
pub const READ_HOLDING_REGISTERS: u8 = 0x03;
pub const READ_INPUT_REGISTERS: u8 = 0x04;
pub const WRITE_COIL: u8 = 0x05;
pub const WRITE_REGISTER: u8 = 0x06;
pub const READ_EXCEPTION_STATUS: u8 = 0x07;
pub const DIAGNOSTICS: u8 = 0x08;
pub const GET_EVENT_COUNTER: u8 = 0x0B;
pub const GET_EVENT_LOG: u8 = 0x0C;
pub const WRITE_COILS: u8 = 0x0F;
pub const WRITE_REGISTERS: u8 = 0x10;
pub const REPORT_SERVER_ID: u8 = 0x11;
pub const READ_FILE_RECORD: u8 = 0x14;
pub const WRITE_FILE_RECORD: u8 = 0x15;
pub const MASK_WRITE_REGISTER: u8 = 0x16;
pub const READ_WRITE_REGISTERS: u8 = 0x17;
pub const READ_FIFO: u8 = 0x18;
pub const ENCAPSULATED: u8 = 0x2B;

/// The MEI type of Read Device Identification (AP 6.21).
pub const DEVICE_IDENTIFICATION: u8 = 0x0E;
/// Added to the function code in an exception.
pub const EXCEPTION_FLAG: u8 = 0x80;
/// The two values of Write Single Coil (AP 6.5).
pub const COIL_OFF: u16 = 0x0000;
pub const COIL_ON: u16 = 0xFF00;
/// The only reference type of a file record (AP 6.14).
pub const FILE_REFERENCE: u8 = 6;
/// The most registers that Read/Write Multiple Registers writes (AP 6.17).
pub const MOST_WRITTEN_WITH_READ: u16 = 121;

/// Why a slave refuses a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exception {
    Function = 1,
    Address = 2,
    Value = 3,
}

/// Whether AP 7 defines this exception code. 07 is the negative acknowledge of earlier editions.
pub fn is_exception_code(code: u8) -> bool {
    matches!(code, 1..=8 | 0x0A | 0x0B)
}

/// The largest `quantity` of a function that has one.
pub fn most(function: u8) -> Option<u16> {
    match function {
        READ_COILS | READ_DISCRETE_INPUTS => Some(2000),
        READ_HOLDING_REGISTERS | READ_INPUT_REGISTERS | READ_WRITE_REGISTERS => Some(125),
        WRITE_COILS => Some(1968),
        WRITE_REGISTERS => Some(123),
        _ => None,
    }
}

/// Whether a function exists only to fetch data, and so makes no sense as a broadcast (SL 2.1).
pub fn only_reads(function: u8) -> bool {
    matches!(
        function,
        READ_COILS
            ..=READ_INPUT_REGISTERS
                | READ_EXCEPTION_STATUS
                | GET_EVENT_COUNTER
                | GET_EVENT_LOG
                | REPORT_SERVER_ID
                | READ_FILE_RECORD
                | READ_FIFO
    )
}
