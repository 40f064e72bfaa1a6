/** Work that runs only while nothing else does, and is taken up again until it has once come to its end. */

/** Requests come in bursts. */
const PAUSE_MILLISECONDS = 15;

export class IdleWork {
  private isDue = false;
  private others = 0;
  private running: AbortController | undefined;
  private readonly timer = setTimeout(() => void this.resume(), PAUSE_MILLISECONDS).unref();

  /** `work` resolves to false if it cannot be done yet. */
  constructor(private readonly work: (signal: AbortSignal) => Promise<boolean>) {}

  request(): void {
    this.isDue = true;
    this.running?.abort();
    this.timer.refresh();
  }

  async suspendedFor<T>(other: () => Promise<T>): Promise<T> {
    this.others++;
    this.running?.abort();
    try {
      return await other();
    } finally {
      if (--this.others === 0 && this.isDue) this.timer.refresh();
    }
  }

  dispose(): void {
    this.isDue = false;
    this.running?.abort();
  }

  private async resume(): Promise<void> {
    if (!this.isDue || this.others > 0) return;
    const { signal } = (this.running = new AbortController());
    // A failure will show, with its cause, in whichever request meets it.
    const isOver = await this.work(signal).catch(() => true);
    if (isOver && !signal.aborted) this.isDue = false;
  }
}
