//! An exploration leaves the simulator as it was, at whichever frame it is stopped and however.

use rstest::rstest;

use super::{Explorer, Order};
use crate::engine::{Job, Talk};
use crate::plan::Setup;
use crate::suite::{DeviceFile, Library};

/// Small tables, since each of the frames that read them is a place to stop.
const MODBUS: &[&str] = &[
    "functions=[1, 3, 5, 6, 15, 16]",
    "coils=[{start: 0, count: 8, writable: true}, {start: 8, count: 8}]",
    "holding_registers=[{start: 10, count: 4, writable: true}, {start: 14, count: 4}]",
];

/// Each seed draws a write among its first exchanges.
#[rstest]
#[case::modbus_rtu("modbus-rtu/slave", MODBUS, 1, 30)]
#[case::modbus_tcp("modbus-tcp/slave", MODBUS, 1, 30)]
#[case::sdi12("sdi12/sensor", &[], 11, 12)]
#[case::slt812("slt812/station", &[], 1, 15)]
fn whatever_frame_it_is_stopped_at(#[case] suite: &str, #[case] keys: &[&str], #[case] seed: u64, #[case] count: u64) {
    let suite = Library::default().select(&[suite.to_owned()]).unwrap().remove(0);
    let mut device = DeviceFile::default();
    keys.iter().for_each(|key| device.set(key).unwrap());
    let setup = Setup::new(&suite, &device).unwrap();
    let job = Job::new(&setup, None, true).unwrap();
    let order = Order { seed, count: Some(count), length: None };
    let stops = job.stop_everywhere(&|plan, bench, changes| {
        let explorer = Explorer::new(plan).unwrap();
        Talk::on(plan, bench, changes, |talk| explorer.run_on(talk, &order, &mut |_| {}));
    });
    assert_eq!(stops.harm, None);
    assert!(stops.restored > 0, "none of {} stops came while the simulator was changed", stops.count);
}
