#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tacvm_fuzz::exercise(tacvm::Language::Snupl2, bytes));
