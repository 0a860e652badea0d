//! Prints how many microseconds each of 1,000 sleeps of 8.33 ms overruns with tokio's timer.

use std::time::{Duration, Instant};

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let wanted = Duration::from_micros(8_330);
    for _ in 0..1_000 {
        let began = Instant::now();
        tokio::time::sleep(wanted).await;
        println!("{}", began.elapsed().abs_diff(wanted).as_secs_f64() * 1e6);
    }
}
