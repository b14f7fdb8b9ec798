import { AccumulatorV2, LongAccumulator } from 'kindling';
import { expect, test } from 'vitest';
import { examplesOf, fails, sorted, startContext } from './examples.ts';

const { sc, words, numbers } = startContext();
const example = examplesOf('sharing');

class Spelling {
  static shout(word: string) {
    return `${word.toUpperCase()}!`;
  }
}

class Search {
  readonly query: string;

  constructor(query: string) {
    this.query = query;
  }

  matches(word: string) {
    return word.includes(this.query);
  }

  byField(lines) {
    return lines.filter((word) => word.includes(this.query));
  }

  byLocalCopy(lines) {
    const { query } = this;
    return lines.filter((word) => word.includes(query));
  }
}

class WordTally extends AccumulatorV2<string, Map<string, number>> {
  counts = new Map<string, number>();

  get value() {
    return this.counts;
  }
  isZero() {
    return this.counts.size === 0;
  }
  copy() {
    return Object.assign(new WordTally(), { counts: new Map(this.counts) });
  }
  reset() {
    this.counts = new Map();
  }
  add(word: string, count = 1) {
    this.counts.set(word, (this.counts.get(word) ?? 0) + count);
  }
  merge(other: WordTally) {
    for (const [word, count] of other.value) this.add(word, count);
  }
}

class VectorSum extends AccumulatorV2<number[], number[]> {
  sum = [0, 0];

  get value() {
    return this.sum;
  }
  isZero() {
    return this.sum.every((n) => n === 0);
  }
  copy() {
    return Object.assign(new VectorSum(), { sum: this.sum });
  }
  reset() {
    this.sum = [0, 0];
  }
  add(vector: number[]) {
    this.sum = this.sum.map((n, axis) => n + vector[axis]);
  }
  merge(other: VectorSum) {
    this.add(other.value);
  }
}

class OddSum extends AccumulatorV2<bigint, bigint> {
  sum = 0n;

  get value() {
    return this.sum;
  }
  isZero() {
    return this.sum === 0n;
  }
  copy() {
    return Object.assign(new OddSum(), { sum: this.sum });
  }
  reset() {
    this.sum = 0n;
  }
  add(n: bigint) {
    if (n % 2n === 1n) this.sum += n;
  }
  merge(other: OddSum) {
    this.sum += other.value;
  }
}

example('a named function', () => {
  function isShort(word: string) {
    return word.length < 3;
  }
  return words()
    .filter((word) => isShort(word))
    .collect();
});
example('a function of a shared object', () => words().map(Spelling.shout).take(2));
example('a method takes its object along', () => {
  const search = new Search('st');
  return words()
    .filter((word) => search.matches(word))
    .collect();
});
example('a field copied to a local variable', () =>
  new Search('ee').byLocalCopy(words()).collect(),
);
// Spark ships the whole object. Here only `kindling submit`, which rewrites arrows, can reach it.
test("unlike in Spark, an arrow function's `this` is refused", async () => {
  await expect(async () => new Search('ee').byField(words()).collect()).rejects.toThrow(/`this`/);
});
example('a task changes its own copy of a variable', async () => {
  let total = 0;
  await numbers(5, 2).foreach((n) => {
    total += n;
  });
  return total;
});
example('a function that holds the context is refused', () => {
  const context = sc;
  const run = () =>
    numbers(2, 1)
      .map((n) => n + context.defaultParallelism)
      .collect();
  return fails(run, /context/);
});

example('a broadcast is read on the driver', () => sc.broadcast([2, 3, 5]).value);
example('a broadcast table stands in for a join', () => {
  const prices = sc.broadcast(new Map(Object.entries({ oak: 40, elm: 30 })));
  return sc
    .parallelize(Object.entries({ oak: 3, ash: 1, elm: 8 }), 3)
    .map(([wood, load]) => [wood, [load, prices.value.get(wood) ?? 0]])
    .collect();
});

example('a long accumulator', async () => {
  const total = sc.longAccumulator('total');
  await numbers(9, 3).foreach((n) => total.add(n));
  return [total.name, total.value, total.count, total.avg];
});
example('a double accumulator', async () => {
  const total = sc.doubleAccumulator();
  await numbers(9, 3).foreach((n) => total.add(n / 4));
  return total.value;
});
example('an accumulator made first and registered later', async () => {
  const letters = new LongAccumulator();
  sc.register(letters, 'letters');
  function tally(word: string) {
    if (word.startsWith('s')) letters.add(word.length);
  }
  await words().foreach((word) => tally(word));
  return letters.value;
});
example('an accumulator in a transformation waits for an action', async () => {
  const total = sc.longAccumulator();
  const seen = numbers(4, 2).map((n) => {
    total.add(n);
    return n;
  });
  return [total.value, await seen.count(), total.value];
});
example('an accumulator of word counts', async () => {
  const tally = new WordTally();
  sc.register(tally, 'words');
  await words().foreach((word) => tally.add(word));
  return sorted(tally.value);
});
example('an accumulator of vectors', async () => {
  const sum = new VectorSum();
  sc.register(sum, 'vectors');
  await numbers(4, 2).foreach((n) => sum.add([n, n * n]));
  return sum.value;
});
example('an accumulator of big odd numbers', async () => {
  const sum = new OddSum();
  sc.register(sum, 'odd');
  await numbers(5, 2).foreach((n) => sum.add(BigInt(n) ** 40n));
  return String(sum.value);
});
