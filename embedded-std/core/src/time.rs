/// A length of time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duration { secs: u64, nanos: u32 }
impl Duration {
    pub const ZERO: Duration = Duration::from_secs(0);
    pub const fn from_secs(secs: u64) -> Duration { Duration { secs, nanos: 0 } }
    pub const fn from_millis(millis: u64) -> Duration { loop {} }
    pub const fn as_secs(&self) -> u64 { self.secs }
    pub const fn as_secs_f64(&self) -> f64 { loop {} }
    pub const fn as_millis(&self) -> u128 { loop {} }
}
impl crate::ops::Add for Duration { type Output = Duration; fn add(self, rhs: Duration) -> Duration { loop {} } }
impl crate::ops::Sub for Duration { type Output = Duration; fn sub(self, rhs: Duration) -> Duration { loop {} } }
