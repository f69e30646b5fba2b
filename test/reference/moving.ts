import { onTestFinished } from "vitest";
import { Table } from "../../spec/compile/values/table.js";
import { Steps } from "../../spec/steps.js";

const MOST_MOVED = 2048;

/**
 * For the rest of a test, tables and buffers move whenever they might. Code that holds on to an old array then fails on
 * a small spec, as it would on a large one when the array grows.
 */
export function moveArraysAlways(): void {
  const { add } = Table.prototype;
  const { reserve } = Steps.prototype;
  Table.prototype.add = function (items, length) {
    if (this.data.length <= MOST_MOVED) [this.data, this.start] = [this.data.slice(), this.start.slice()];
    return add.call(this, items, length);
  };
  Steps.prototype.reserve = function (words) {
    if (this.data.length <= MOST_MOVED) this.data = this.data.slice();
    return reserve.call(this, words);
  };
  onTestFinished(() => {
    Table.prototype.add = add;
    Steps.prototype.reserve = reserve;
  });
}
