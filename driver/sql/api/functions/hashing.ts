import type { ColumnOrName } from '../column.ts';
import { columnar, unary, variadic } from './declare.ts';

/** The 32-bit Murmur3 hash by which Spark partitions and buckets. */
export const hash = variadic('hash');
export const xxhash64 = variadic('xxhash64');
export const crc32 = unary('crc32');
export const md5 = unary('md5');
export const sha = unary('sha');
export const sha1 = unary('sha1');
export const sha2 = columnar<[column: ColumnOrName, bits: 0 | 224 | 256 | 384 | 512]>('sha2');
export const hmac =
  columnar<[key: ColumnOrName, message: ColumnOrName, algorithm?: ColumnOrName]>('hmac');

type Cipher = [input: ColumnOrName, key: ColumnOrName, mode?: ColumnOrName, padding?: ColumnOrName];

export const aes_encrypt =
  columnar<[...Cipher, iv?: ColumnOrName, aad?: ColumnOrName]>('aes_encrypt');
export const aes_decrypt = columnar<[...Cipher, aad?: ColumnOrName]>('aes_decrypt');
export const try_aes_decrypt = columnar<[...Cipher, aad?: ColumnOrName]>('try_aes_decrypt');
