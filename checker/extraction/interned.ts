/** Numbers distinct items from 0. */
export class Interned<Item> {
  readonly items: Item[] = [];
  private readonly ids = new Map<string, number>();

  constructor(private readonly keyOf: (item: Item) => string = JSON.stringify) {}

  id(item: Item): number {
    const key = this.keyOf(item);
    if (!this.ids.has(key)) this.ids.set(key, this.items.push(item) - 1);
    return this.ids.get(key) as number;
  }
}
