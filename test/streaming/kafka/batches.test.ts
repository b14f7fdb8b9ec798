import { expect, test } from 'vitest';
import { CODECS } from '../../../common/kafka/tasks.ts';
import { RecordCursor, splitBatches } from '../../../executor/kafka/batch-reader.ts';
import { BatchWriter, type NewRecord, recordSize } from '../../../executor/kafka/batch-writer.ts';
import { visibleBatches } from '../../../executor/kafka/transactions.ts';

/** Their lengths lie on both sides of each point at which a length takes another byte. */
const RECORDS: NewRecord[] = [0, 1, 63, 64, 8191, 8192, 2 ** 20].map((length, i) => ({
  key: i % 2 ? null : Buffer.alloc(i),
  value: Buffer.alloc(length, i),
  headers: Array.from({ length: i * 12 }, (_, n) => ['é'.repeat(n), n % 2 ? null : Buffer.of(n)]),
}));

function batchOf(records: NewRecord[], codec: (typeof CODECS)[number] = 'none') {
  const writer = new BatchWriter();
  for (const record of records) writer.add(record, recordSize(record));
  return writer.finish(codec);
}

const hex = (bytes) => bytes && Buffer.from(bytes).toString('hex');

test.each(CODECS)('records come back from a batch in %s', async (codec) => {
  const [batch] = splitBatches('t-0', await batchOf(RECORDS, codec));
  const cursor = await RecordCursor.open(batch);
  for (const [offset, { key, value, headers }] of RECORDS.entries()) {
    expect(cursor.next()).toBe(true);
    expect([cursor.offset, cursor.headers(), hex(cursor.value()), cursor.key()]).toEqual([
      offset,
      headers,
      hex(value),
      key,
    ]);
  }
  expect(cursor.next()).toBe(false);
});

test('a batch that is cut short is left out, and a damaged one is refused', async () => {
  const batch = await batchOf(RECORDS.slice(0, 2));
  for (let length = 0; length < batch.length; length++) {
    expect(splitBatches('t-0', Buffer.concat([batch, batch.subarray(0, length)]))).toHaveLength(1);
  }
  batch[batch.length - 1] ^= 1;
  expect(() => splitBatches('t-0', batch)).toThrow('t-0 at offset 0 fail their checksum');
});

test("an aborted transaction hides its producer's batches up to its marker", () => {
  // A capital is a marker, and `x` is outside any transaction.
  const batches = [...'aabxaAaBbAB'].map((letter, offset) => ({
    end: offset + 1,
    producerId: BigInt(letter.toLowerCase().charCodeAt(0)),
    isControl: letter < 'a',
    isTransactional: letter !== 'x',
  }));
  const aborted = [
    { producerId: 98n, firstOffset: 8 },
    { producerId: 97n, firstOffset: 0 },
  ];
  expect(visibleBatches(batches, aborted).map(({ end }) => end - 1)).toEqual([2, 3, 6]);
});
