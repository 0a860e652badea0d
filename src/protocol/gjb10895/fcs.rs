//! The frame check sequence (annex B), in each way that the annex can be read.

use crc::{CRC_16_IBM_SDLC, Crc};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::protocol::ByteOrder;

const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_SDLC);

/// Whether the FCS is the complement of annex B's result, as its good-frame constant F0B8 implies, or that result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum FcsForm {
    #[default]
    Complemented,
    Uncomplemented,
}

pub fn fcs(data: &[u8], form: FcsForm, order: ByteOrder) -> [u8; 2] {
    let complement = CRC.checksum(data);
    let value = if form == FcsForm::Complemented { complement } else { !complement };
    if order == ByteOrder::LowFirst { value.to_le_bytes() } else { value.to_be_bytes() }
}
