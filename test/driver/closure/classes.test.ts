import { Scalar } from 'yaml';
import { describe, expect, test } from 'vitest';
import type { Class } from '../../../common/closure/contract.ts';
import { Partitioner } from '../../../common/shared/partitioner.ts';
import { sharedValues } from '../../../common/shared/values.ts';
import { load, ship } from './ship.ts';

const UNIT = 'cm';

class Shape {
  static made = 0;
  name: string;
  constructor(name: string) {
    this.name = name;
    Shape.made++;
  }
  describe() {
    return `${this.name} in ${UNIT}`;
  }
}

class Square extends Shape {
  side = 1;
  static of(side: number) {
    return Object.assign(new this('square'), { side });
  }
  get area() {
    return this.side ** 2;
  }
  override describe() {
    return `${super.describe()}: ${this.area}`;
  }
}

describe('a shipped class', () => {
  test('keeps its parent, methods, getters and statics', async () => {
    const [Copy, square] = await ship([Square, Square.of(2)] as const);
    expect(square.describe()).toBe('square in cm: 4');
    expect(Copy.of(3).area).toBe(9);
    expect(square).toBeInstanceOf(Copy);
    expect(Copy.name).toBe('Square');
  });

  test('has its static state as it is now, and runs no initialiser again', async () => {
    const runs: string[] = [];
    class Registry {
      static names = (runs.push('field'), ['a']);
      static #next = 1;
      static {
        runs.push('block');
      }
      static take() {
        return Registry.#next++;
      }
    }
    Registry.names.push('b');
    Registry.take();
    const copy = await ship({ Registry, runs });
    expect([copy.Registry.names, copy.Registry.take()]).toEqual([['a', 'b'], 2]);
    expect(copy.runs).toEqual(['field', 'block']);
  });

  test('makes instances with private fields inside the function', async () => {
    class Counter {
      #count = 0;
      add() {
        return ++this.#count;
      }
    }
    expect((await ship(() => new Counter().add()))()).toBe(1);
  });

  test('keeps private methods working on a shipped instance', async () => {
    class Doubler {
      #twice(n: number) {
        return n * 2;
      }
      run(n: number) {
        return this.#twice(n);
      }
    }
    expect((await ship(new Doubler())).run(4)).toBe(8);
  });

  test('keeps a bound method and its object', async () => {
    const square = Square.of(5);
    expect((await ship(square.describe.bind(square)))()).toBe('square in cm: 25');
  });

  test('may extend a built-in', async () => {
    class Tally extends Map<string, number> {
      add(key: string) {
        return this.set(key, (this.get(key) ?? 0) + 1);
      }
    }
    class Missing extends RangeError {}
    const copy = await ship({ tally: new Tally().add('a'), Missing });
    expect(copy.tally.add('a').get('a')).toBe(2);
    expect(new copy.Missing('gone')).toBeInstanceOf(RangeError);
  });

  test("may extend one of Kindling's", async () => {
    class Parity extends Partitioner {
      readonly numPartitions = 2;
      getPartition(key: number) {
        return key % 2;
      }
    }
    const copy = await ship(new Parity(), { shared: sharedValues });
    expect(copy).toBeInstanceOf(Partitioner);
    expect(copy.getPartition(3)).toBe(1);
  });

  test('may be a constructor function', async () => {
    function Point(this: { x: number }, x: number) {
      this.x = x;
    }
    Point.prototype.twice = function () {
      return this.x * 2;
    };
    expect((await ship(Reflect.construct(Point, [4]))).twice()).toBe(8);
  });

  test("recognises the instances of another task's copy", async () => {
    const instantiate = await load({ Square, Shape });
    const [first, second] = [instantiate(), instantiate()];
    expect(first.Square).not.toBe(second.Square);
    expect(first.Square.of(1) instanceof second.Shape).toBe(true);
    expect(new first.Shape('dot') instanceof second.Square).toBe(false);
  });

  test('is made known to the record codec, whether it travels by value or by name', async () => {
    const defined = new Map<string, Class>();
    const copy = await ship([Square, Scalar], {
      classKey: (constructor) => constructor.name,
      defineClass: (key, constructor) => void defined.set(key, constructor),
    });
    expect([defined.get('Square'), defined.get('Scalar')]).toEqual([copy[0], Scalar]);
    expect(defined.has('Shape')).toBe(true);
  });
});
