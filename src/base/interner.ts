/** Gives equal values one small integer, so that `===` compares them and they can be query keys. */
export class Interner<Value, Handle extends number = number> {
  private readonly handles = new Map<string | number, Handle>();
  private readonly values: Value[] = [];

  /** `keyOf` must give two values the same key exactly when they are equal. */
  constructor(private readonly keyOf: (value: Value) => string | number) {}

  intern(value: Value): Handle {
    const key = this.keyOf(value);
    let handle = this.handles.get(key);
    if (handle === undefined) {
      handle = (this.values.push(value) - 1) as Handle;
      this.handles.set(key, handle);
    }
    return handle;
  }

  /** The first value that was interned as `handle`. */
  lookup(handle: Handle): Value {
    return this.values[handle];
  }

  get size(): number {
    return this.values.length;
  }
}
