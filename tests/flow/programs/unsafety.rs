#![allow(dead_code, unused_must_use)]
union Bits { whole: u16, halves: [u8; 2] }
static mut COUNT: u8 = 0;
extern "C" { static OUTSIDE: u8; fn foreign(); }
unsafe fn risky() { foreign() }

fn uses(p: *const u8, mut bits: Bits, f: unsafe fn()) {
    risky(); // E0133
    foreign(); // E0133
    f(); // E0133
    *p; // E0133
    COUNT = 1; // E0133
    OUTSIDE + 1; // E0133
    bits.halves[0] + 1; // E0133
    bits.whole = 1;
    &raw const COUNT;
    let _named = risky;
    unsafe { let _later = || risky(); *p };
}
