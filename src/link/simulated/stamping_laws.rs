//! The real stamping code behind the adapter model, where the truth is known.

use proptest::prelude::*;

use super::adapter::Model;
use crate::protocol::laws::seeded;
use crate::rig::{Adapter, Endpoint};
use crate::time::{Interval, Nanos};
use crate::transcript::Event;

prop_compose! {
    fn rigs()(
        baud in prop::sample::select(&[300, 1200, 2400, 9600, 19200, 38400, 115_200, 921_600][..]),
        frame in prop::sample::select(&["8N1", "8E1", "8N2", "7E1", "8O2"][..]),
        [batch, jitter, stall, spare] in prop::array::uniform4(prop_oneof![Just(0), 0..300_i64, 0..20_000_i64].prop_map(Nanos::micros)),
        seed in any::<u64>(),
    ) -> (String, Adapter, Nanos) {
        (format!("serial://?baud={baud}&frame={frame}"), Adapter { batch, jitter, stall, seed }, batch + jitter + spare)
    }
}

fn model((url, adapter, latency): (String, Adapter, Nanos)) -> (Model, Endpoint) {
    let endpoint = Endpoint { latency, ..Endpoint::simulated("main", &url).unwrap() };
    (Model::new(adapter, &endpoint, endpoint.line.pace().unwrap()), endpoint)
}

proptest! {
    #![proptest_config(seeded(10_000))]

    #[test]
    fn every_received_edge_is_inside_its_interval(
        rig in rigs(),
        gaps in prop::collection::vec(prop_oneof![4 => Just(0), 1 => 0..2_000_i64, 1 => 0..50_000_i64], 1..40),
    ) {
        let (mut model, endpoint) = model(rig);
        let (time, mut end, mut ends, mut reads) = (endpoint.line.byte_time(), Nanos::millis(100), Vec::new(), Vec::new());
        for gap in gaps {
            end += Nanos::micros(gap) + time;
            ends.push(end);
            reads.push(model.receive(end - model.rest(), Some((0x55, None))));
        }
        reads.sort();
        let octets: Vec<_> = reads.into_iter().flat_map(|now| model.read(now)).flat_map(|event| match event {
            Event::Bytes(octets) => octets,
            other => panic!("{other:?}"),
        }).collect();
        prop_assert_eq!(octets.len(), ends.len());
        for (octet, end) in octets.iter().zip(ends) {
            prop_assert!(octet.end.contains(end) && octet.start.contains(end - time), "{octet:?} misses {end:?}");
        }
    }

    #[test]
    fn every_sent_edge_is_inside_its_interval(rig in rigs(), bursts in prop::collection::vec((0..30_000_i64, 0..20_usize), 1..8)) {
        let (mut model, endpoint) = model(rig);
        let (time, mut now, mut free) = (endpoint.line.byte_time(), Nanos::ZERO, Nanos::ZERO);
        for (wait, count) in bursts {
            now += Nanos::micros(wait);
            // No characters stands for a break.
            let (sent, start, length) = if count == 0 { model.send_break(now, Nanos::millis(12)) } else {
                let (sent, handed_over) = model.transmit(now, count);
                (sent, handed_over.max(free), time * count as i64)
            };
            prop_assert!(start >= free && (count > 0 || length >= Nanos::millis(12)));
            free = start + length;
            let holds = |interval: Interval, truth| interval.contains(truth);
            prop_assert!(holds(sent.start, start) && holds(sent.end, free) && holds(sent.length, length), "{sent:?}");
            // The host goes on when its last call has returned.
            now = now.max(if count == 0 { sent.end.latest } else { sent.start.latest } - endpoint.latency);
        }
    }
}
