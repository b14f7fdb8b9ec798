/**
 * Where a record batch has its fields. Batches are read and written here because the library's
 * way costs several objects a field, and knows nothing of the broker's own timestamps.
 */
export const AT = {
  baseOffset: 0,
  length: 8,
  leaderEpoch: 12,
  magic: 16,
  checksum: 17,
  attributes: 21,
  lastOffsetDelta: 23,
  baseTimestamp: 27,
  maxTimestamp: 35,
  producerId: 43,
  count: 57,
  records: 61,
};

/** The format that Kafka has written since version 0.11. */
export const MAGIC = 2;

export const CODEC_BITS = 0x07;
export const HAS_APPEND_TIME = 0x08;
export const IS_TRANSACTIONAL = 0x10;
export const IS_CONTROL = 0x20;

export type Bytes = Uint8Array | null;

export type Header = [key: string, value: Bytes];
