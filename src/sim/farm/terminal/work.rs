//! What a terminal reports and photographs, at once or from its cache (9.2.4 to 9.2.11).

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;
use serde_json::json;

use super::super::fields;
use super::{Fault, Terminal, Timer};
use crate::hex;
use crate::protocol::Fields;
use crate::protocol::farm::{Kind, jpeg, sample_job};
use crate::sim::{Io, fixed};
use crate::time::Nanos;

/// The period of reports in a turn, and of cached ones.
const QUICK: Nanos = Nanos::seconds(1);
const PHOTO_PACKET: usize = 256;
const MOST_CACHED: usize = 1000;

/// Bits of the status byte (table 12).
const NO_FIX: u8 = 1;
const SOUTH: u8 = 1 << 1;
const WEST: u8 = 1 << 2;
const TURNING: u8 = 1 << 3;
const WORKING: u8 = 1 << 6;

#[derive(Default)]
pub(super) struct Work {
    pub turning: bool,
    pub without_fix: bool,
    pub job: Option<u8>,
    /// The metres that it has worked today.
    distance: u32,
}

pub(super) struct Photo {
    time: String,
    picture: Vec<u8>,
    cached: bool,
}

pub(super) fn beijing_time(instant: Timestamp) -> DateTime {
    Offset::constant(8).to_datetime(instant)
}

impl Terminal {
    /// The time of collection in a message of this kind.
    fn time(&self, kind: Kind, io: &Io<Timer>) -> String {
        let time = match (self.fault, kind) {
            (Some(Fault::UtcTime), _) | (Some(Fault::PhotoUtcTime), Kind::Photo) => Offset::UTC.to_datetime(io.clock()),
            (Some(Fault::FrozenTime), Kind::Report) => beijing_time(self.memory.powered_up),
            _ => beijing_time(io.clock()),
        };
        time.strftime("%Y-%m-%d %H:%M:%S").to_string()
    }

    fn job_body(&mut self, code: u8) -> Fields {
        if self.has(Fault::ShortJobBody) {
            return fields(json!({"type": code, "data": "00C800C9"}));
        }
        self.memory.work.distance = self.memory.work.distance.saturating_add(12);
        let worked = self.memory.work.distance;
        let mut body = sample_job(code);
        if let Some(distance) = body.get_mut("distance") {
            *distance =
                json!(if self.has(Fault::DistanceRunsBackwards) { 50_000_u32.saturating_sub(worked) } else { worked });
        }
        body
    }

    pub(super) fn plan_report(&self, io: &mut Io<Timer>) {
        let turning = self.memory.work.turning && !self.has(Fault::IgnoresTurns);
        self.wake_after(if turning { QUICK } else { fixed(self.device.report_interval) }, Timer::Report, io);
    }

    fn may_cache(&self, held: usize) -> bool {
        self.device.caches && !self.has(Fault::NoCache) && held < MOST_CACHED
    }

    pub(super) fn report(&mut self, io: &mut Io<Timer>) {
        let Work { turning, without_fix, job, .. } = self.memory.work;
        let position = self.position(Kind::Report);
        let is_south = position.latitude < 0.0;
        let is_west = position.longitude < 0.0;
        let flags =
            [(without_fix, NO_FIX), (is_south, SOUTH), (is_west, WEST), (turning, TURNING), (job.is_some(), WORKING)];
        let [longitude, latitude] =
            if without_fix && self.has(Fault::ZeroPositionWithoutFix) { [0; 2] } else { position.millionths() };
        let job = job.map(|code| self.job_body(code));
        let mut report = fields(json!({
            "time": self.time(Kind::Report, io),
            "status": flags.iter().filter(|(set, _)| *set).map(|(_, bit)| bit).sum::<u8>(),
            "longitude": longitude,
            "latitude": latitude,
            "speed": 85,
            "heading": if self.has(Fault::HeadingOutOfRange) { 3600 } else { 3599 },
            "altitude": -15,
            "satellites": 12,
            "hdop": 9,
            "vdop": null,
            "voltage": 138,
            "implement_id": "12345",
            "job": job,
        }));
        self.measure(&mut report);
        if self.is_online() {
            self.send(Kind::Report, report, io);
        } else if self.may_cache(self.memory.cached_reports.len()) {
            if self.has(Fault::CacheSentTwice) {
                self.memory.cached_reports.push_back(report.clone());
            }
            self.memory.cached_reports.push_back(report);
        }
        self.plan_report(io);
    }

    pub(super) fn send_cache(&mut self, io: &mut Io<Timer>) {
        self.send_cached_report(io);
        self.send_cached_photo(io);
    }

    pub(super) fn send_cached_report(&mut self, io: &mut Io<Timer>) {
        if let Some(mut report) = self.memory.cached_reports.pop_front() {
            if self.has(Fault::CacheRestamped) {
                report.insert("time".into(), self.time(Kind::CachedReport, io).into());
            }
            self.send(Kind::CachedReport, report, io);
            self.wake_after(QUICK, Timer::CachedReport, io);
        }
    }

    fn send_cached_photo(&mut self, io: &mut Io<Timer>) {
        if let Some(photo) = self.memory.cached_photos.pop_front() {
            self.upload(photo, |_| true, io);
        }
    }

    /// The camera is busy until the platform has its last photo.
    pub(super) fn take_photo(&mut self, io: &mut Io<Timer>) {
        if self.memory.uploads.iter().any(|photo| !photo.cached) {
            return;
        }
        let (width, height) = if self.has(Fault::SmallPhoto) { (320, 240) } else { (640, 480) };
        let photo = Photo {
            time: self.time(Kind::Photo, io),
            picture: jpeg::grey_picture(width, height, b"@@$$}"),
            cached: !self.is_online(),
        };
        if self.is_online() {
            self.upload(photo, |_| true, io);
        } else if self.may_cache(self.memory.cached_photos.len()) {
            self.memory.cached_photos.push_back(photo);
        }
    }

    /// Sends the packets that are `wanted`, and then the end of the photo.
    fn upload(&mut self, photo: Photo, wanted: impl Fn(u16) -> bool, io: &mut Io<Timer>) {
        let (kind, end) =
            if photo.cached { (Kind::CachedPhoto, Kind::CachedPhotoEnd) } else { (Kind::Photo, Kind::PhotoEnd) };
        let [longitude, latitude] = self.position(Kind::Photo).millionths();
        let numbers = u16::from(!self.has(Fault::PhotoPacketsFromZero))..;
        for (part, number) in photo.picture.chunks(PHOTO_PACKET).zip(numbers).filter(|(_, number)| wanted(*number)) {
            let packet = json!({
                "total_size": photo.picture.len(),
                "packets": photo.picture.len().div_ceil(PHOTO_PACKET),
                "number": number,
                "part": hex::compact(part),
                "time": photo.time,
                "longitude": longitude,
                "latitude": latitude,
                "camera": 1,
            });
            self.send(kind, fields(packet), io);
        }
        let time = if self.has(Fault::PhotoEndOtherTime) { "2025-01-01 00:00:00" } else { &photo.time };
        self.send(end, fields(json!({"time": time, "camera": 1})), io);
        self.memory.uploads.retain(|other| other.cached != photo.cached);
        self.memory.uploads.push(photo);
    }

    pub(super) fn complete_photo(&mut self, cached: bool, missing: &[u16], io: &mut Io<Timer>) {
        let Some(at) = self.memory.uploads.iter().position(|photo| photo.cached == cached) else { return };
        let mut photo = self.memory.uploads.remove(at);
        if self.has(Fault::ResendsOtherData) {
            photo.picture =
                photo.picture.iter().take(PHOTO_PACKET).cycle().take(photo.picture.len()).copied().collect();
        }
        if !missing.is_empty() && self.has(Fault::HangsOnResendList) {
            io.hang();
        } else if !missing.is_empty() && !self.has(Fault::IgnoresResendList) {
            self.upload(photo, |number| missing.contains(&number), io);
        } else if cached {
            self.send_cached_photo(io);
        }
    }
}
