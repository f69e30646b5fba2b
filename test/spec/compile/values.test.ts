import { Worker } from "node:worker_threads";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { isOutOfMemory } from "../../../checker/search/budget.js";
import { OUTSIDE } from "../../../spec/compile/values/encoding.js";
import { Encodings } from "../../../spec/compile/values/encodings.js";
import { Heap } from "../../../spec/compile/values/heap.js";
import { formatValue } from "../../../spec/value.js";

const span = { source: { name: "test", text: "" }, start: 0, end: 0 };

// A shape gives a type for any range, so the same values can be had packed and interned.
const { shape } = fc.letrec((tie) => ({
  shape: fc.oneof(
    { maxDepth: 2 },
    fc.constant((_, integers) => integers),
    fc.constant((e) => e.bool),
    tie("shape").map((a) => (e, i) => e.nullable(a(e, i))),
    tie("shape").map((a) => (e, i) => e.collection("set", a(e, i))),
    tie("shape").map((a) => (e, i) => e.array(e.bool, a(e, i), span)),
    tie("shape").map((a) => (e, i) => e.map(i, a(e, i))),
    fc.tuple(tie("shape"), tie("shape")).map(
      ([a, b]) =>
        (e, i) =>
          e.tuple(["a", "b"], [a(e, i), b(e, i)]),
    ),
  ),
}));

describe("encodings", () => {
  test("each value has one code, and values keep their order in a wider type", () => {
    fc.assert(
      fc.property(shape, (make) => {
        const e = new Encodings(new Heap());
        const [narrow, wide] = [make(e, e.range(-1, 1)), make(e, e.int)];
        fc.pre(narrow.size <= 600);
        const codes = narrow.codes();
        const values = codes.map((code) => narrow.toValue(code));
        expect(new Set(values.map(formatValue)).size).toBe(narrow.size);
        expect(values.map((value) => narrow.fromValue(value))).toEqual(codes);
        const widened = values.toReversed().map((value) => wide.fromValue(value));
        expect(widened.sort((a, b) => wide.compare(a, b)).map((code) => wide.toValue(code))).toEqual(values);
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  test("integers survive up to 2^53 - 1, on both sides of each change of representation", () => {
    const e = new Encodings(new Heap());
    const edges = [0, 29, 30, 31, 32, 52].flatMap((bits) => [2 ** bits - 1, 2 ** bits, 2 ** bits + 1]);
    for (const value of [...edges, Number.MAX_SAFE_INTEGER]) {
      for (const [type, signed] of [
        [e.nat, value],
        [e.int, value],
        [e.int, 0 - value],
      ]) {
        const code = type.fromValue(signed);
        expect(code >= 0 && code < 2 ** 31).toBe(true);
        expect(type.toValue(code)).toBe(signed);
      }
    }
    expect(e.nat.fromValue(-1)).toBe(OUTSIDE);
  });
});

describe("the heap", () => {
  test("a saved heap numbers entries as before, and goes on from there", () => {
    const heap = new Heap();
    for (let k = 0; k < 100; k++) heap.table("ä").intern([k, -k]);
    const restored = new Heap(heap.save());
    expect(restored.table("ä").intern([42, -42])).toBe(42);
    expect(restored.table("ä").intern([])).toBe(100);
    expect(new Heap(restored.save()).table("ä").count).toBe(101);
  });

  test("threads that add entries at once agree on their numbers", async () => {
    const heap = new Heap();
    heap.table("early").intern([7]);
    const buffer = heap.share();
    const { buildSync } = await import("esbuild");
    const [{ text }] = buildSync({
      stdin: {
        resolveDir: import.meta.dirname,
        contents: `import { parentPort, workerData } from "node:worker_threads";
          import { Heap } from "../../../spec/compile/values/heap.ts";
          const heap = new Heap(workerData.buffer);
          const ids = [];
          for (let k = 0; k < 30011; k++) {
            const item = (k * workerData.stride) % 30011;
            ids[item] = heap.table("t" + (item % 3)).intern([item]);
          }
          parentPort.postMessage(ids);`,
      },
      bundle: true,
      platform: "node",
      write: false,
    }).outputFiles;
    const run = (stride) =>
      new Promise((resolve, reject) => {
        new Worker(text, { eval: true, workerData: { buffer, stride } }).on("message", resolve).on("error", reject);
      });
    const [first, ...others] = await Promise.all([1, 7, 30010].map(run));
    for (const other of others) expect(other).toEqual(first);
    heap.sync();
    expect(first.every((id, item) => heap.table(`t${item % 3}`).item(id, 0) === item)).toBe(true);
    expect(heap.table("t0").count + heap.table("t1").count + heap.table("t2").count).toBe(30011);
  });

  test("a thread that cannot make room for an entry still numbers later ones as the others do", () => {
    const heap = new Heap();
    const other = new Heap(heap.share());
    vi.spyOn(heap.table("t"), "reserve").mockImplementationOnce(() => {
      throw new RangeError("Array buffer allocation failed");
    });
    expect(() => heap.table("t").intern([1])).toThrow(RangeError);
    expect(heap.table("t").intern([2])).toBe(other.table("t").intern([2]));
  });

  test("a lock that a dead thread holds is a shortage of memory, and no hang", () => {
    const heap = new Heap();
    new Int32Array(heap.share())[0] = 1;
    const { wait } = Atomics;
    // A spy would keep a record of each of the million calls.
    Atomics.wait = () => "timed-out";
    onTestFinished(() => {
      Atomics.wait = wait;
    });
    expect(() => heap.table("late").intern([1])).toThrow(expect.toSatisfy(isOutOfMemory));
    Atomics.wait = () => expect.fail("it waits a second time");
    expect(() => heap.table("late").intern([2])).toThrow(expect.toSatisfy(isOutOfMemory));
  });
});
