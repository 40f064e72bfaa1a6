/** An integer that the type checker keeps apart from integers of other kinds. */
export type Id<Brand extends string> = number & { readonly __brand: Brand };
