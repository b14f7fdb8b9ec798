// What fixtures/version-1.objects holds: a value for each tag, table position, integer width and
// text encoding of the format. Users' files depend on all of them, so never write that file again.

export class Point {
  x = 1;
  y = 2.5;
}

const integerArrays = [
  Uint8Array,
  Uint8ClampedArray,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
];

export const versionOneRecords = [
  ['word', 1],
  { text: 'naïve 🙂', nested: { list: [1.5, null, undefined, true] } },
  { narrow: -1, medium: -300, wide: -70_000, zero: -0, vector: [1, 2, 3, 4, 5] },
  { ascii: 'plain', loneSurrogate: '\ud800', pair: ['key', 2] },
  Object.assign(Object.create(null) as object, { bare: true }),
  new Point(),
  2n ** 70n,
  NaN,
  new Date(86_400_000),
  new Map([[1, new Set(['a'])]]),
  /a+/giu,
  new URL('https://example.com/path?query'),
  Uint8Array.of(1, 2).buffer,
  Object.assign(new RangeError('too far'), { code: 7, stack: 'RangeError: too far' }),
  Buffer.from([0, 255]),
  ...integerArrays.map((type) => type.of(1, 100)),
  Float32Array.of(0.5),
  Float64Array.of(0.1),
  BigUint64Array.of(2n ** 63n),
  BigInt64Array.of(-1n),
  ...Array.from({ length: 1030 }, (_, index) => index),
];
