import { isDeepStrictEqual } from 'node:util';
import { mapConcurrently } from '../../common/storage/concurrently.ts';
import type { QuerySession } from '../sql/execution/session.ts';
import type { Trigger } from './api/trigger.ts';
import type { Checkpoint } from './checkpoint/checkpoint.ts';
import type { Offset, Source, SourceBatch, Stream } from './sources/source.ts';

/** One for each source, or null for one that has had no rows yet. */
type Offsets = (Offset | null)[];

const NO_ROWS: SourceBatch = { origin: { kind: 'local', rows: [] }, rows: 0 };

interface Parts {
  streams: Stream[];
  session: QuerySession;
  checkpoint: Checkpoint;
  trigger: Trigger;
  onRows(): void;
}

/** All sources of one query. */
export class Sources {
  readonly none: Offsets;
  readonly #parts: Parts;
  #sources: Source[] = [];
  #isPrepared = false;

  constructor(parts: Parts) {
    this.#parts = parts;
    this.none = parts.streams.map(() => null);
  }

  /** Opens them, or opens them again, where the checkpoint's latest batch ends. */
  async open(latest: Offsets): Promise<void> {
    const { streams, session, checkpoint, onRows } = this.#parts;
    await this.close();
    this.#isPrepared = false;
    for (const [i, stream] of streams.entries()) {
      const folder = checkpoint.sourceFolder(i);
      const source = await stream.open({ session, folder, latest: latest[i] ?? undefined });
      this.#sources.push(source);
      source.onRows?.(onRows);
    }
  }

  /** Where the next batch ends, if any of them has new rows. */
  async next(last: Offsets): Promise<Offsets | undefined> {
    if (!this.#isPrepared) await this.#prepare();
    const ends = await this.#each((source, i) => source.next(last[i] ?? undefined));
    return ends.some((end) => end !== undefined)
      ? ends.map((end, i) => end ?? last[i]!)
      : undefined;
  }

  read(starts: Offsets, ends: Offsets): Promise<SourceBatch[]> {
    return this.#each(async (source, i) =>
      isDeepStrictEqual(starts[i], ends[i])
        ? NO_ROWS
        : source.read(starts[i] ?? undefined, ends[i]!),
    );
  }

  async commit(ends: Offsets): Promise<void> {
    await this.#each(async (source, i) => ends[i] !== null && source.commit?.(ends[i]!));
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.#sources.splice(0).map(async (source) => source.close?.()));
  }

  async #prepare(): Promise<void> {
    const { kind } = this.#parts.trigger;
    if (kind === 'availableNow') await this.#each((source) => source.freeze());
    if (kind === 'once') for (const source of this.#sources) source.unlimit?.();
    this.#isPrepared = true;
  }

  #each<T>(call: (source: Source, index: number) => Promise<T>): Promise<T[]> {
    return mapConcurrently([...this.#sources.entries()], ([i, source]) => call(source, i));
  }
}
