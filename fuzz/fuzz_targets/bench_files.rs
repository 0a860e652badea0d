#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    wirecheck::fuzzing::bench_files(input);
});
