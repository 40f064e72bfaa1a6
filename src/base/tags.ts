/** Tests on the tags of unions. The compiler checks each tag's spelling, and narrows the value. */

export function isOneOf<Tag extends string, const Wanted extends Tag>(
  tag: Tag | undefined,
  ...wanted: readonly Wanted[]
): tag is Wanted {
  return wanted.includes(tag as Wanted);
}

export function isKind<Value extends { readonly kind: string }, const Kind extends Value["kind"]>(
  value: Value | undefined,
  ...kinds: readonly Kind[]
): value is Value & { readonly kind: Kind } {
  return value !== undefined && kinds.includes(value.kind as Kind);
}
