/** Thrown through running work whose answer is no longer wanted. */
export class Cancelled extends Error {
  override readonly name = "Cancelled";

  constructor() {
    super("the request was cancelled");
  }
}

/** A flag that one thread raises and another polls. Send `buffer` across, and wrap it again on the other side. */
export class CancellationFlag {
  private readonly cell: Int32Array;

  constructor(readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) {
    this.cell = new Int32Array(buffer);
  }

  cancel(): void {
    Atomics.store(this.cell, 0, 1);
  }

  /** Bound, so that it can be handed to `withCancellation` as it is. */
  readonly isCancelled = (): boolean => Atomics.load(this.cell, 0) !== 0;
}
