export const FAULTY = [
  ["trait-impl-missing-assoc-item", "E0046", "trait Lock { type Key; } impl «Lock» for u8 {}"],
  ["trait-impl-redundant-assoc-item", "E0407", "trait Lock {} impl Lock for u8 { fn «turn»() {} }"],
  ["trait-impl-redundant-assoc-item", "E0437", "trait Lock {} impl Lock for u8 { type «Key» = u8; }"],
  ["trait-impl-redundant-assoc-item", "E0438", "trait Lock {} impl Lock for u8 { const «PINS»: u8 = 5; }"],
  ["trait-impl-incorrect-safety", "E0200", "unsafe trait Lock {} impl «Lock» for u8 {}"],
];

export const VALID = [];
