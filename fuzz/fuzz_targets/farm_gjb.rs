#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    wirecheck::fuzzing::frames(&["farm", "gjb10895"], input);
});
