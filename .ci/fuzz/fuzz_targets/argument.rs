#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| zetadb::fuzz::argument(text));
