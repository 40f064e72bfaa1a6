/** Work that runs only while nothing else does, and is taken up again until it has once come to its end. */
export class IdleWork {
  private isDue = false;
  private suspensions = 0;
  private running: AbortController | undefined;
  private readonly timer: NodeJS.Timeout;

  /** `work` starts after that long a pause, and resolves to false if it cannot be done yet. */
  constructor(
    pauseMilliseconds: number,
    private readonly work: (signal: AbortSignal) => Promise<boolean>,
  ) {
    this.timer = setTimeout(() => void this.start(), pauseMilliseconds).unref();
  }

  request(): void {
    this.isDue = true;
    this.running?.abort();
    this.timer.refresh();
  }

  /** Calls nest. */
  suspend(): void {
    this.suspensions++;
    this.running?.abort();
  }

  resume(): void {
    if (--this.suspensions === 0 && this.isDue) this.timer.refresh();
  }

  dispose(): void {
    this.isDue = false;
    this.running?.abort();
  }

  private async start(): Promise<void> {
    if (!this.isDue || this.suspensions > 0) return;
    const { signal } = (this.running = new AbortController());
    // A failure will show, with its cause, in whichever request meets it.
    const isOver = await this.work(signal).catch(() => true);
    if (isOver && !signal.aborted) this.isDue = false;
  }
}
