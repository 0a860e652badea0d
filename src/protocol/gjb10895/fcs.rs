//! The frame check sequence (annex B), in each way that the annex can be read.

use crc::{CRC_16_IBM_SDLC, Crc};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_SDLC);

/// Whether the FCS is the complement of annex B's result, as its good-frame constant F0B8 implies, or that result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum FcsForm {
    #[default]
    Complemented,
    Uncomplemented,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum FcsOrder {
    #[default]
    LowFirst,
    HighFirst,
}

pub fn fcs(data: &[u8], form: FcsForm, order: FcsOrder) -> [u8; 2] {
    let complement = CRC.checksum(data);
    let value = if form == FcsForm::Complemented { complement } else { !complement };
    if order == FcsOrder::LowFirst { value.to_le_bytes() } else { value.to_be_bytes() }
}
