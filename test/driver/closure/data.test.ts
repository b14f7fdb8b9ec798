import { EventEmitter } from 'node:events';
import { describe, expect, test } from 'vitest';
import { capture, load, ship } from './ship.ts';

describe('captured data', () => {
  test.each([
    ['primitives', [1, -0, NaN, Infinity, 2n ** 70n, 'é\ud800', true, null, undefined]],
    ['nested objects', { a: [{ b: 1 }, { b: 2, c: {} }], 7: 'index' }],
    ['a Map', new Map<unknown, unknown>([[{ id: 1 }, new Set([1, 'x'])]])],
    ['a RegExp', /a(?<b>.)/giu],
    ['dates', [new Date(86_400_000), new Date(NaN)]],
    ['typed arrays', [Float64Array.of(1.5), BigInt64Array.of(-1n), new Uint8Array(1000).fill(7)]],
    ['buffers', [Buffer.from('small'), Buffer.alloc(20_000, 1), new DataView(new ArrayBuffer(4))]],
    ['URLs', [new URL('https://example.com/a?b=1#c'), new URLSearchParams('a=1&a=2')]],
    ['boxed primitives', [Object(1), Object('text'), Object(false)]],
    ['a sparse array', Object.assign(new Array(5), { 2: 'x' })],
    ['a short array with a property', Object.assign([1], { unit: 'm' })],
    ['a long array with a property', Object.assign(new Array(1000).fill(1), { unit: 'm' })],
    ['an object without a prototype', Object.assign(Object.create(null), { a: 1 })],
    ['an own __proto__', JSON.parse('{"__proto__": {"a": 1}, "constructor": 2}')],
    ['an error', Object.assign(new RangeError('far', { cause: new Error('why') }), { code: 7 })],
  ])('keeps %s', async (_name, value) => {
    const copy = await ship(value);
    expect(copy).not.toBe(value);
    expect(copy).toStrictEqual(value);
    expect(Object.getPrototypeOf(copy)).toBe(Object.getPrototypeOf(value));
    expect(Reflect.ownKeys(copy)).toEqual(Reflect.ownKeys(value));
  });

  test('keeps cycles and shared identity', async () => {
    const shared = { n: 1 };
    const root = { shared, map: new Map(), list: [shared] };
    root.map.set(root, root.list);
    const copy = await ship(root);
    expect(copy.list[0]).toBe(copy.shared);
    expect(copy.map.get(copy)).toBe(copy.list);
  });

  test('keeps views of one buffer together, and sends none of the Buffer pool', async () => {
    const bytes = new Uint8Array(8);
    const [whole, tail] = await ship([bytes, bytes.subarray(4)]);
    tail[0] = 9;
    expect(whole[4]).toBe(9);
    expect((await ship(Buffer.from('abc'))).buffer.byteLength).toBe(3);
  });

  test('keeps symbols', async () => {
    const own = Symbol('own');
    const copy = await ship({ own, [own]: 1, others: [Symbol.for('app'), Symbol.iterator] });
    expect(copy[copy.own]).toBe(1);
    expect(copy.own.description).toBe('own');
    expect(copy.others).toEqual([Symbol.for('app'), Symbol.iterator]);
  });

  test('keeps getters live and attributes as they were', async () => {
    const box = {
      n: 1,
      get twice() {
        return this.n * 2;
      },
      set twice(value) {
        this.n = value / 2;
      },
    };
    const copy = await ship(Object.defineProperty(box, 'hidden', { value: 3 }));
    copy.twice = 10;
    expect([copy.n, copy.twice]).toEqual([5, 10]);
    expect(Object.getOwnPropertyDescriptor(copy, 'hidden')).toEqual(
      Object.getOwnPropertyDescriptor(box, 'hidden'),
    );
  });

  test('keeps objects frozen and sealed', async () => {
    const [object, array, sealed] = await ship([
      Object.freeze({ a: 1 }),
      Object.freeze([1, 2]),
      Object.seal({ a: 1 }),
    ]);
    expect([object, array]).toEqual([{ a: 1 }, [1, 2]]);
    expect([object, array, sealed].map(Object.isFrozen)).toEqual([true, true, false]);
    expect(Object.isSealed(sealed)).toBe(true);
  });

  test("keeps a RegExp's position and an error's stack", async () => {
    const pattern = /a/g;
    pattern.exec('aa');
    const error = new TypeError('bad');
    const copy = await ship({ pattern, error });
    expect([copy.pattern.lastIndex, copy.error.stack]).toEqual([1, error.stack]);
  });

  test('keeps text codecs, collators, emitters and proxies working', async () => {
    const copy = await ship({
      encoder: new TextEncoder(),
      decoder: new TextDecoder('utf-16le'),
      collator: new Intl.Collator('en', { numeric: true }),
      money: new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD' }),
      emitter: new EventEmitter().on('add', (list) => list.push(1)),
      zeroes: new Proxy({ a: 1 }, { get: (target, key) => target[key] ?? 0 }),
    });
    const heard = [];
    copy.emitter.emit('add', heard);
    expect(copy.decoder.decode(copy.encoder.encode('a\0'))).toBe('a');
    expect(copy.collator.compare('10', '9')).toBe(1);
    expect(copy.money.format(2)).toBe('$2.00');
    expect([heard, copy.zeroes.a, copy.zeroes.b]).toEqual([[1], 1, 0]);
  });

  test('keeps the entries of weak collections whose keys travel, and no others', async () => {
    const [key, inner, stranger] = [{}, {}, {}];
    const map = new WeakMap<object, unknown>([
      [inner, 'through a value'],
      [key, inner],
      [Math, 'by name'],
      [stranger, Promise.resolve()],
    ]);
    const copy = await ship({ map, set: new WeakSet([key, stranger]), key });
    expect(copy.map.get(copy.map.get(copy.key))).toBe('through a value');
    expect([copy.map.get(Math), copy.set.has(copy.key)]).toEqual(['by name', true]);
    expect(map.has(stranger)).toBe(true);
  });

  test('gives each task a fresh copy', async () => {
    const instantiate = await load({ seen: new Set(), bytes: new Uint8Array(1) });
    const first = instantiate();
    first.seen.add(1);
    first.bytes[0] = 1;
    expect(instantiate()).toEqual({ seen: new Set(), bytes: new Uint8Array(1) });
  });

  test('carries a list 100,000 nodes deep', async () => {
    let list = null;
    for (let n = 0; n < 100_000; n++) list = { n, next: list };
    let length = 0;
    for (let node = await ship(list); node; node = node.next) length++;
    expect(length).toBe(100_000);
  });

  test('writes the keys of similar objects once', () => {
    const rows = Array.from({ length: 1000 }, (_, n) => ({ aRatherLongPropertyName: n }));
    expect(Buffer.from(capture(rows)).toString('latin1').split('aRatherLong')).toHaveLength(2);
  });
});
