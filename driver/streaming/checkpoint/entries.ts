/** The checkpoint's small files: a line with the format and a checksum, and a line of JSON. */
import { crc32 } from 'node:zlib';
import type { FileSystem } from '../../../common/storage/file-system.ts';
import { nameOf } from '../../../common/storage/url.ts';
import {
  CHECKPOINT_FORMAT,
  checkFormat,
  damagedCheckpoint,
} from '../../../common/streaming/state-files.ts';

/** Writes an entry unless there is one, and tells whether it did. Rivals must write different values. */
export function claimEntry(files: FileSystem, url: string, value: object): Promise<boolean> {
  const json = JSON.stringify(value);
  return files.claim(url, `kindling-stream ${CHECKPOINT_FORMAT} ${crc32(json)}\n${json}\n`);
}

/** What was claimed, if anything. Its checksum vouches for its shape. */
export async function readEntry<T>(files: FileSystem, url: string): Promise<T | undefined> {
  const text = await files.text(url);
  if (text === undefined) return undefined;
  const [start, format] = /^kindling-stream (\d+) /.exec(text) ?? [];
  if (start === undefined) throw damagedCheckpoint(url, 'was not written by Kindling');
  checkFormat(url, Number(format));
  const [checksum, json = ''] = text.slice(start.length).split('\n');
  if (checksum !== String(crc32(json))) throw damagedCheckpoint(url, 'fails its checksum');
  return JSON.parse(json) as T;
}

export async function requireEntry<T>(files: FileSystem, url: string): Promise<T> {
  const entry = await readEntry<T>(files, url);
  if (entry === undefined) throw damagedCheckpoint(url, 'is missing');
  return entry;
}

/** The numbers that name a folder's entries, in ascending order. */
export async function entryNumbers(files: FileSystem, folder: string): Promise<number[]> {
  const names = (await files.list(folder)).map(({ url }) => nameOf(url));
  return names
    .filter((name) => /^\d+$/.test(name))
    .map(Number)
    .sort((a, b) => a - b);
}
