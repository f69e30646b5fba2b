// Tables of values double without asking, so a search leaves room for those that it is filling.

const doublings: Doubling[] = [];
/** Counts the entries that this thread's large tables have taken. */
let clock = 0;

/** Stands apart from its table, so that it keeps no table alive. */
export class Doubling {
  bytes = 0;
  time = 0;

  constructor() {
    doublings.push(this);
  }

  /** Called for each entry, with the bytes that the table will soon need. */
  expect(bytes: number): void {
    this.bytes = bytes;
    this.time = ++clock;
  }
}

/** Tells how many bytes the tables that take entries from now on will soon need. */
export function watchGrowth(): () => number {
  const since = clock;
  return () => doublings.reduce((sum, { bytes, time }) => (time > since ? sum + bytes : sum), 0);
}
