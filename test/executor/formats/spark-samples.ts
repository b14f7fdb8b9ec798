// What the small files in fixtures/spark/ hold. Spark wrote them, and `npm run test:spark` has it
// write any that is missing.

export const sampleLines = ['plain', '', 'naïve 日本語 🙂', 'x'.repeat(200)];

export const samplePairs = sampleLines.map((line, index) => [line, index - 1]);

export const sequenceLayouts = [
  { name: 'plain' },
  ...['Default', 'Gzip', 'BZip2', 'Snappy'].flatMap((codec) =>
    ['RECORD', 'BLOCK'].map((layout) => ({
      name: `${codec}-${layout}`.toLowerCase(),
      codec: `${codec}Codec`,
      layout,
    })),
  ),
];

/** A value of each Writable that is not in `samplePairs`. */
export const sampleWritables = {
  BooleanWritable: true,
  ByteWritable: -7,
  ShortWritable: -30_000,
  LongWritable: -(2n ** 62n) - 1n,
  VIntWritable: -70_000,
  VLongWritable: 2n ** 60n + 1n,
  FloatWritable: 1.5,
  DoubleWritable: 0.1,
  BytesWritable: Buffer.from([0, 255, 10]),
};

export const sampleMap = { text: 'a', whole: 1, fraction: 0.5 };

/** Every kind of line break, and blank lines, for splits to cut at every byte. */
export const mixedBreaks =
  '\ufeffone\r\ntwo\n\nthrée\rfour\r\r\n\n\rfive six seven\r\n8\n9\r\nlast';

export const mixedBreakPartitionCounts = [1, 2, 3, 5, 7, 11, 17, 26, 100];
