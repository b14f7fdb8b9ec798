/**
 * A checkpoint holds a partition of state as a chain of files. Each has changes, and names the file
 * before it; a snapshot is a chain that starts from nothing. A file is never rewritten, and only a
 * commit makes it count, so attempts and drivers that race cannot harm each other.
 */
import { randomBytes } from 'node:crypto';
import { ClassTable } from '../../common/records/classes.ts';
import { decodeBatch, encodeBatch } from '../../common/records/codec.ts';
import { DamagedDataError, frame, readFrames } from '../../common/records/frames.ts';
import type { FileSystem } from '../../common/storage/file-system.ts';
import { childUrl, nameOf } from '../../common/storage/url.ts';
import {
  CHECKPOINT_FORMAT,
  checkFormat,
  damagedCheckpoint,
} from '../../common/streaming/state-files.ts';
import type { LocalFile } from '../local-file.ts';

/** Without a value, the key is removed. `expires` is in milliseconds since 1970. */
export type Change = [key: string, expires: number | null, value: Uint8Array | null];

/** A file's first frame, as JSON. Each of the other frames is a batch of changes. */
interface Header {
  format: number;
  name: string;
  parent: string | null;
  frames: number;
}

/** One request stores a file of this size. */
const FILE_BYTES = 8 << 20;
const FRAME_BYTES = 256 << 10;

const NO_CLASSES = new ClassTable();

export class ChainWriter {
  /** The last file that has been stored. */
  last: string | null;
  readonly #files: FileSystem;
  readonly #folder: string;
  readonly #prefix: string;
  #written = 0;
  #changes: Change[] = [];
  #changedBytes = 0;
  #frames: Buffer[] = [];

  constructor(files: FileSystem, folder: string, batchId: number, parent: string | null) {
    this.#files = files;
    this.#folder = folder;
    this.#prefix = `${batchId}-${randomBytes(8).toString('hex')}`;
    this.last = parent;
  }

  add(change: Change): void {
    this.#changes.push(change);
    this.#changedBytes += change[0].length + (change[2]?.length ?? 0);
    if (this.#changedBytes >= FRAME_BYTES) this.#endFrame();
  }

  async storeIfFull(): Promise<void> {
    if (this.#frames.length * FRAME_BYTES >= FILE_BYTES) await this.#store();
  }

  /** Gives the name of the last file. */
  async finish(): Promise<string> {
    this.#endFrame();
    if (this.#frames.length > 0 || this.#written === 0) await this.#store();
    return this.last!;
  }

  #endFrame(): void {
    if (this.#changes.length > 0) this.#frames.push(frame(encodeBatch(this.#changes, NO_CLASSES)));
    this.#changes = [];
    this.#changedBytes = 0;
  }

  async #store(): Promise<void> {
    const name = `${this.#prefix}-${this.#written++}`;
    const frames = this.#frames.splice(0);
    const header: Header = {
      format: CHECKPOINT_FORMAT,
      name,
      parent: this.last,
      frames: frames.length,
    };
    const bytes = Buffer.concat([frame(Buffer.from(JSON.stringify(header))), ...frames]);
    await this.#files.put(childUrl(this.#folder, name), bytes);
    this.last = name;
  }
}

export interface Replay {
  /** Whether the changes build on `known`. Otherwise they start from nothing. */
  isIncremental: boolean;
  changes: Iterable<Change[]>;
}

/** Copies into `scratch`, and checks, the files that lead to `last`, as far back as `known`. */
export async function fetchChain(
  files: FileSystem,
  folder: string,
  last: string,
  known: string | null,
  scratch: LocalFile,
): Promise<Replay> {
  const sizes = new Map((await files.list(folder)).map(({ url, size }) => [nameOf(url), size]));
  const spans: [start: number, end: number][] = [];
  let name: string | null = last;
  while (name !== null && name !== known) {
    const url = childUrl(folder, name);
    const size = sizes.get(name);
    const start = scratch.size;
    if (!size) throw damagedCheckpoint(url, 'is missing or empty');
    for await (const chunk of files.read({ url, start: 0, end: size, fileSize: size })) {
      scratch.append([chunk]);
    }
    spans.push([start, scratch.size]);
    name = checkedHeader(url, readFrames(scratch, start, scratch.size)).parent;
  }
  return { isIncremental: name !== null, changes: changesIn(scratch, spans.reverse()) };
}

function checkedHeader(url: string, frames: Generator<Buffer>): Header {
  try {
    const header = JSON.parse(String(frames.next().value)) as Header;
    checkFormat(url, header.format);
    if (header.name !== nameOf(url)) throw damagedCheckpoint(url, `is a copy of ${header.name}`);
    if (Array.from(frames).length !== header.frames) throw damagedCheckpoint(url, 'is cut short');
    return header;
  } catch (error) {
    if (!(error instanceof DamagedDataError)) throw error;
    throw damagedCheckpoint(url, 'is cut short, or fails its checksum');
  }
}

function* changesIn(scratch: LocalFile, spans: [number, number][]): Generator<Change[]> {
  for (const [start, end] of spans) {
    const [, ...payloads] = readFrames(scratch, start, end);
    for (const payload of payloads) yield decodeBatch(payload, NO_CLASSES) as Change[];
  }
}
