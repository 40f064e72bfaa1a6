/** The configuration that `#[cfg]` tests: atoms, each `name` or `key=value`, without quotes. */
export type CfgSet = ReadonlySet<string>;
