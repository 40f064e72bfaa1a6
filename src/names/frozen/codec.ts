/**
 * Turns plain data (objects, arrays, maps, strings, numbers, booleans) into bytes and back.
 *
 * A value starts with one LEB128 number, `operand * 8 + tag`. Strings and the keys of objects are rows of
 * tables that all records of a block share, which MessagePack libraries cannot do for records read one by one.
 */

enum Tag {
  Natural,
  Negative,
  /** The operand is a row of the string table. */
  String,
  /** The operand is a row of the shape table; the values follow. */
  Object,
  /** The operand is the length; the elements follow. */
  Array,
  /** The operand is the size; keys and values follow in turn. */
  Map,
  /** The operand is an index of `CONSTANTS`. */
  Constant,
  /** Any other number. The operand is the row of its decimal text. */
  Decimal,
}

const TAGS = 8;
const CONSTANTS: readonly unknown[] = [undefined, false, true, null];
const LARGEST_OPERAND = 2 ** 49;
const MORE = 0x80;

/** The keys of an object, in order. Shapes form a tree: `{ kind, name }` is a child of `{ kind }`. */
class Shape {
  row = -1;
  readonly longer = new Map<string, Shape>();
  /** The child that was last asked for. Most shapes have only one, which is then found without the map. */
  lastKey: string | undefined = undefined;
  lastLonger: Shape | undefined = undefined;

  with(key: string): Shape {
    if (key === this.lastKey) return this.lastLonger!;
    let shape = this.longer.get(key);
    if (!shape) this.longer.set(key, (shape = new Shape()));
    this.lastKey = key;
    return (this.lastLonger = shape);
  }
}

export class Encoder {
  readonly shapes: string[][] = [];
  /** Each string's row in the string table. */
  readonly strings = new Map<string, number>();
  length = 0;
  private buffer = Buffer.allocUnsafe(1 << 16);
  private readonly emptyShape = new Shape();

  get bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  value(value: unknown): void {
    if (typeof value === "string") this.head(Tag.String, this.rowOf(value));
    else if (typeof value === "number") this.number(value);
    else if (typeof value !== "object" || value === null) this.constant(value);
    else if (Array.isArray(value)) {
      this.head(Tag.Array, value.length);
      for (let index = 0; index < value.length; index++) this.value(value[index]);
    } else if (value instanceof Map) {
      this.head(Tag.Map, value.size);
      value.forEach((each, key) => {
        this.value(key);
        this.value(each);
      });
    } else this.object(value as Record<string, unknown>);
  }

  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  utf8(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.buffer.write(text, this.length);
  }

  private object(object: Record<string, unknown>): void {
    let shape = this.emptyShape;
    for (const key in object) shape = shape.with(key);
    // Sets and the like have no keys to enumerate, and would silently come back empty.
    if (shape === this.emptyShape && Object.getPrototypeOf(object) !== Object.prototype) {
      throw new TypeError(`a block cannot hold ${String(object)}`);
    }
    if (shape.row < 0) shape.row = this.shapes.push(Object.keys(object)) - 1;
    this.head(Tag.Object, shape.row);
    for (const key in object) this.value(object[key]);
  }

  private number(value: number): void {
    if (!Number.isInteger(value) || Math.abs(value) > LARGEST_OPERAND) this.head(Tag.Decimal, this.rowOf(`${value}`));
    else this.head(value < 0 ? Tag.Negative : Tag.Natural, Math.abs(value));
  }

  private constant(value: unknown): void {
    const index = CONSTANTS.indexOf(value);
    if (index < 0) throw new TypeError(`a block cannot hold a ${typeof value}`);
    this.head(Tag.Constant, index);
  }

  private rowOf(text: string): number {
    let row = this.strings.get(text);
    if (row === undefined) this.strings.set(text, (row = this.strings.size));
    return row;
  }

  private head(tag: Tag, operand: number): void {
    this.reserve(8);
    const { buffer } = this;
    let rest = operand * TAGS + tag;
    while (rest >= MORE) {
      buffer[this.length++] = rest | MORE;
      rest = Math.floor(rest / MORE);
    }
    buffer[this.length++] = rest;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.length + count));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}

/** Records are read-only, so they can all share this. */
const EMPTY: readonly unknown[] = [];

export class Decoder {
  private position = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly shapes: readonly (readonly string[])[],
    private readonly stringAt: (row: number) => string,
  ) {}

  valueAt(position: number): unknown {
    this.position = position;
    return this.value();
  }

  private value(): unknown {
    const { bytes } = this;
    let byte = bytes[this.position++];
    const tag: Tag = byte % TAGS;
    let operand = (byte & ~MORE) >> 3;
    for (let scale = MORE / TAGS; byte >= MORE; scale *= MORE) {
      byte = bytes[this.position++];
      operand += (byte & ~MORE) * scale;
    }
    switch (tag) {
      case Tag.Natural:
        return operand;
      case Tag.Negative:
        return -operand;
      case Tag.String:
        return this.stringAt(operand);
      case Tag.Object: {
        const object: Record<string, unknown> = {};
        for (const key of this.shapes[operand]) object[key] = this.value();
        return object;
      }
      case Tag.Array: {
        if (operand === 0) return EMPTY;
        const array = new Array<unknown>(operand);
        for (let index = 0; index < operand; index++) array[index] = this.value();
        return array;
      }
      case Tag.Map: {
        const map = new Map<unknown, unknown>();
        for (let index = 0; index < operand; index++) map.set(this.value(), this.value());
        return map;
      }
      case Tag.Constant:
        return CONSTANTS[operand];
      case Tag.Decimal:
        return Number(this.stringAt(operand));
    }
  }
}
