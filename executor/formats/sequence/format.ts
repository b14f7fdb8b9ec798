/**
 * Hadoop's SequenceFile, version 6. All integers are big-endian.
 *
 *     header: "SEQ", the version, the key and value classes, whether it is compressed, whether by
 *             blocks, the codec's class if compressed, metadata, and a sync mark of 16 random bytes
 *     record: its length, its key's length, the key, the value (compressed, if the file is)
 *     block:  a sync point, the record count, and four compressed buffers behind their lengths:
 *             the keys' lengths, the keys, the values' lengths, the values
 *
 * A sync point is the length -1 and the mark. A split owns the records that follow each sync point
 * which starts inside it.
 */
export const MAGIC = 'SEQ';
export const VERSION = 6;
export const SYNC_BYTES = 16;
export const SYNC_ESCAPE = -1;

export const WRITABLE_PACKAGE = 'org.apache.hadoop.io.';
export const CODEC_PACKAGE = 'org.apache.hadoop.io.compress.';

export function syncPoint(mark: Buffer): Buffer {
  const escape = Buffer.alloc(4);
  escape.writeInt32BE(SYNC_ESCAPE);
  return Buffer.concat([escape, mark]);
}
