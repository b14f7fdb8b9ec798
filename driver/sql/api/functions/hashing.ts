import type { ColumnOrName } from '../column.ts';
import { columnar, unary, variadic } from './declare.ts';

/** The 32-bit Murmur3 hash by which Spark partitions and buckets. */
export const hash = variadic('hash');
/** The 64-bit xxHash of the columns. */
export const xxhash64 = variadic('xxhash64');
/** The CRC-32 checksum, as a `bigint`. */
export const crc32 = unary('crc32');
/** The MD5 digest, in hexadecimal. */
export const md5 = unary('md5');
/** The same as `sha1`. */
export const sha = unary('sha');
/** The SHA-1 digest, in hexadecimal. */
export const sha1 = unary('sha1');
/** A SHA-2 digest, in hexadecimal. 0 bits means 256. */
export const sha2 = columnar<[column: ColumnOrName, bits: 0 | 224 | 256 | 384 | 512]>('sha2');
/** The bytes of a keyed digest, by default with SHA-256. */
export const hmac =
  columnar<[key: ColumnOrName, message: ColumnOrName, algorithm?: ColumnOrName]>('hmac');

type Cipher = [input: ColumnOrName, key: ColumnOrName, mode?: ColumnOrName, padding?: ColumnOrName];

/** Encrypts with a key of 16, 24 or 32 bytes, in the mode `GCM` (the default), `CBC` or `ECB`. */
export const aes_encrypt =
  columnar<[...Cipher, iv?: ColumnOrName, aad?: ColumnOrName]>('aes_encrypt');
/** Undoes `aes_encrypt`. */
export const aes_decrypt = columnar<[...Cipher, aad?: ColumnOrName]>('aes_decrypt');
/** Like `aes_decrypt`, but null where that fails. */
export const try_aes_decrypt = columnar<[...Cipher, aad?: ColumnOrName]>('try_aes_decrypt');
