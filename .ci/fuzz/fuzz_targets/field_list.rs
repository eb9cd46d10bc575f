#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| zetadb::fuzz::field_list(bytes));
