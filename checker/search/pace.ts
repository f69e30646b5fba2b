/** A smaller task costs more to hand to another thread than it saves. */
const LEAST_TASK_MILLISECONDS = 0.1;

/** How long a state takes a thread, going by the latest rounds. It only decides who does the work, never the result. */
export class Pace {
  private began = 0;
  private sources = 0;
  private threads = 1;
  private latest = 0;
  /** The lesser of the last two, since any one round may have been held up. */
  private milliseconds = 0;

  /** Ends the round before, which takes in all that was done since it began. */
  beginRound(sources: number, threads: number): void {
    const now = performance.now();
    const each = this.sources === 0 ? 0 : ((now - this.began) * this.threads) / this.sources;
    this.milliseconds = Math.min(each, this.latest);
    this.latest = each;
    this.began = now;
    this.sources = sources;
    this.threads = threads;
  }

  /** The fewest states that are worth a task of their own. Infinite at first. */
  get leastShare(): number {
    return Math.ceil(LEAST_TASK_MILLISECONDS / this.milliseconds);
  }
}
