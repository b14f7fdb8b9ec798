import { expect, test } from 'vitest';
import { ClassTable } from '../../../common/records/classes.ts';
import { decodeBatch, encodeBatch } from '../../../common/records/codec.ts';
import { bytesSource, frame, readFrames } from '../../../common/records/frames.ts';
import { Random } from '../../../common/shared/random.ts';

class Point {
  constructor(x, y) {
    Object.assign(this, { x, y });
  }
}

const classes = new ClassTable();
classes.register(Point);
const roundTrip = (records) => decodeBatch(encodeBatch(records, classes), classes);

// prettier-ignore
const LEAVES = [
  null, undefined, true, false, 0, -0, 255, -129, 2 ** 31, -(2 ** 31), 0.1, NaN, -Infinity, 0n, -(2n ** 80n),
  '', 'a', 'ÿ', '日本', '😀', '\ud83d', '\0', 'x'.repeat(300), new Date(5), /a/giu, Buffer.from('ab'), new Float64Array([1.5]),
];

function randomValue(random: Random, depth: number) {
  const members = () =>
    Array.from({ length: random.below(5) }, () => randomValue(random, depth - 1));
  switch (depth === 0 ? -1 : random.below(9)) {
    case 0:
      return members();
    case 1:
      return Object.fromEntries(
        members().map((member, i) => [['a', '0', '__proto__', 'é"\\'][i], member]),
      );
    case 2:
      return new Map(members().map((member, i) => [i, member]));
    case 3:
      return new Point(members(), random.next());
    default:
      return LEAVES[random.below(LEAVES.length)];
  }
}

test('random batches, mixed and uniform, come back as they were', () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const mixed = Array.from({ length: random.below(20) }, () => randomValue(random, 4));
    expect(roundTrip(mixed), `seed ${seed}`).toStrictEqual(mixed);
    expect(roundTrip([mixed[0], mixed[0]]), `seed ${seed}`).toStrictEqual([mixed[0], mixed[0]]);
  }
});

test('a match keeps its groups and its place', () => {
  const match = 'in 2026'.match(/(?<year>\d+)/);
  expect({ ...roundTrip([match, ['other']])[0] }).toEqual({ ...match });
});

test('halves of a surrogate pair stay in their own strings', () => {
  expect(roundTrip(['\ud83d', '\ude00'])).toEqual(['\ud83d', '\ude00']);
});

test.each([
  ['a function', () => 1],
  ['a symbol', Symbol('s')],
  ['a WeakMap', new WeakMap()],
  [
    'an unknown class',
    new (class Stranger {
      name = 'x';
    })(),
  ],
])('%s is refused', (_, value) => {
  expect(() => roundTrip([{ value }])).toThrow(/record/i);
});

test('every damaged byte of a frame is noticed', () => {
  const framed = frame(Buffer.from('payload'));
  for (let position = 0; position < framed.length; position++) {
    const damaged = Buffer.from(framed);
    damaged[position] ^= 0x10;
    expect(() => [...readFrames(bytesSource(damaged), 0, damaged.length)]).toThrow(/frame at byte/);
  }
});

test('an empty frame is valid, wherever its payload came from', () => {
  const framed = frame(new Uint8Array(new ArrayBuffer(0)));
  expect([...readFrames(bytesSource(framed), 0, framed.length)]).toEqual([Buffer.alloc(0)]);
});
