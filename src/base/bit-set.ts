const ALL = 0xffffffff;

/** A set of small integers. It stores only the words between its least and greatest member. */
export class BitSet {
  private words = new Uint32Array(0);
  /** The number of the first word. */
  private first = 0;

  has(member: number): boolean {
    return (this.word(member >>> 5) & (1 << member)) !== 0;
  }

  /** Both ends are included. */
  addRange(from: number, to: number): void {
    if (to < from) return;
    const [low, high] = [from >>> 5, to >>> 5];
    this.cover(low, high);
    for (let at = low; at <= high; at++) {
      this.words[at - this.first] |= (at === low ? ALL << from : ALL) & (at === high ? ALL >>> ~to : ALL);
    }
  }

  addAll({ words, first }: BitSet): void {
    if (words.length === 0) return;
    this.cover(first, first + words.length - 1);
    for (let at = 0; at < words.length; at++) this.words[at + first - this.first] |= words[at];
  }

  keepOnly(other: BitSet): void {
    for (let at = 0; at < this.words.length; at++) this.words[at] &= other.word(at + this.first);
  }

  /** The least number from `from` on that is no member, or `limit` if that comes first. */
  firstMissing(from: number, limit: number): number {
    for (let at = from >>> 5; at << 5 < limit; at++) {
      const gaps = ~this.word(at) & (at === from >>> 5 ? ALL << from : ALL);
      if (gaps !== 0) return Math.min(limit, (at << 5) + 31 - Math.clz32(gaps & -gaps));
    }
    return limit;
  }

  private word(number: number): number {
    const at = number - this.first;
    return at >= 0 && at < this.words.length ? this.words[at] : 0;
  }

  /** It at least doubles, so that growing a word at a time takes linear time. */
  private cover(low: number, high: number): void {
    const { words, first } = this;
    const end = first + words.length;
    if (words.length > 0 && low >= first && high < end) return;
    const from = words.length === 0 ? low : low < first ? Math.max(0, Math.min(low, first - words.length)) : first;
    const to = words.length === 0 ? high + 1 : high >= end ? Math.max(high + 1, end + words.length) : end;
    this.words = new Uint32Array(to - from);
    this.first = from;
    if (words.length > 0) this.words.set(words, first - from);
  }
}
