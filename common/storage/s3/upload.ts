import { PermanentError } from '../../errors.ts';
import type { PendingFile } from '../../files.ts';
import { storageSettings } from '../../settings/storage.ts';
import type { FileWriter } from '../file-system.ts';
import { childUrl } from '../url.ts';
import { addressOf, type S3Connection } from './connection.ts';

const MAX_PARTS = 10_000;

/** How the job starts and drops the multipart upload of one attempt. */
export interface UploadLedger {
  start(): Promise<string>;
  cancel(uploadId: string): Promise<void>;
}

/** Sends a file as a multipart upload that it leaves uncompleted. An empty file needs none. */
export class UploadWriter implements FileWriter {
  readonly #connection: S3Connection;
  readonly #name: string;
  readonly #url: string;
  readonly #ledger: UploadLedger;
  readonly #partSize: number;
  readonly #parts: string[] = [];
  #uploadId: string | undefined;
  #held: Uint8Array[] = [];
  #heldBytes = 0;
  #size = 0;
  /** The part that is on its way while the next one fills. */
  #sending: Promise<void> = Promise.resolve();

  constructor(connection: S3Connection, folder: string, name: string, ledger: UploadLedger) {
    this.#connection = connection;
    this.#name = name;
    this.#url = childUrl(folder, name);
    this.#ledger = ledger;
    this.#partSize = storageSettings.s3PartSize.read(connection.settings);
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.#size += bytes.length;
    // Some servers want every part but the last to be of exactly one size.
    for (let rest = bytes; rest.length > 0;) {
      const piece = rest.subarray(0, this.#partSize - this.#heldBytes);
      rest = rest.subarray(piece.length);
      this.#held.push(piece);
      this.#heldBytes += piece.length;
      if (this.#heldBytes === this.#partSize) await this.#flush();
    }
  }

  async finish(): Promise<PendingFile> {
    if (this.#heldBytes > 0) await this.#flush();
    await this.#sending;
    const handle = this.#uploadId ?? '';
    return { name: this.#name, size: this.#size, handle, parts: this.#parts };
  }

  async abandon(): Promise<void> {
    await this.#sending.catch(() => {});
    if (this.#uploadId) await this.#ledger.cancel(this.#uploadId).catch(() => {});
  }

  async #flush(): Promise<void> {
    await this.#sending;
    this.#sending = this.#send(Buffer.concat(this.#held));
    // A failure surfaces at the next `await this.#sending`; until then it must not count as unhandled.
    this.#sending.catch(() => {});
    this.#held = [];
    this.#heldBytes = 0;
  }

  async #send(Body: Buffer): Promise<void> {
    const PartNumber = this.#parts.length + 1;
    if (PartNumber > MAX_PARTS) {
      throw new PermanentError(
        `Cannot write ${this.#url}: it needs more than S3's ${MAX_PARTS} parts. ` +
          `Save in more partitions, or raise ${storageSettings.s3PartSize.key}.`,
      );
    }
    const UploadId = (this.#uploadId ??= await this.#ledger.start());
    const { ETag } = await this.#connection.request(`write ${this.#url}`, (s3) =>
      s3.uploadPart({ ...addressOf(this.#url), UploadId, PartNumber, Body }),
    );
    this.#parts.push(ETag!);
  }
}
