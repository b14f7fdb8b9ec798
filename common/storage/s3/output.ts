import { createHash } from 'node:crypto';
import { KindlingError } from '../../errors.ts';
import type { OutputFolder, PendingFile } from '../../files.ts';
import { mapConcurrently } from '../concurrently.ts';
import {
  COMMIT_MARKER,
  outputExists,
  PART_PREFIX,
  stagingUrl,
  SUCCESS_MARKER,
  type FileWriter,
  type OutputProtocol,
} from '../file-system.ts';
import { childUrl, nameOf } from '../url.ts';
import { addressOf } from './connection.ts';
import { errorNameOf } from './errors.ts';
import type { S3Objects } from './objects.ts';
import { UploadWriter } from './upload.ts';

/** Hidden like their folder, into which a glob may reach. */
const OPEN_MARKER = '.open';
const RECEIPT_PREFIX = '.upload-';

/** An upload, as its receipt in the staging folder records it. */
interface Upload {
  name: string;
  handle: string;
}

const openMarkerUrl = (target: OutputFolder) => childUrl(stagingUrl(target), OPEN_MARKER);

/** It holds the upload as JSON, which could be too long for a key. */
function receiptUrl(target: OutputFolder, { name, handle }: Upload): string {
  const digest = createHash('sha256').update(`${name}\0${handle}`).digest('hex');
  return childUrl(stagingUrl(target), RECEIPT_PREFIX + digest);
}

/**
 * S3 has no rename, so each attempt sends a multipart upload to its file's final key and leaves it
 * uncompleted; the driver completes the winners'. The staging folder holds a receipt for each
 * upload, which tells this job's from another's, and an `open` marker.
 *
 * `discard` removes the marker before it looks at anything else, and the others look for the marker
 * after they have acted. So whichever way they race, one of the two sees the other and cleans up.
 */
export class S3Output implements OutputProtocol {
  readonly #objects: S3Objects;

  constructor(objects: S3Objects) {
    this.#objects = objects;
  }

  async open(target: OutputFolder): Promise<void> {
    await this.#objects.put(openMarkerUrl(target), target.url);
  }

  async create(target: OutputFolder, name: string): Promise<FileWriter> {
    return new UploadWriter(this.#objects.connection, target.url, name, {
      start: () => this.#startUpload(target, name),
      cancel: (handle) => this.#cancel(target, [{ name, handle }]),
    });
  }

  async publish(target: OutputFolder, files: PendingFile[]): Promise<void> {
    const objects = this.#objects;
    const claim = childUrl(target.url, COMMIT_MARKER);
    const success = childUrl(target.url, SUCCESS_MARKER);
    await this.#requireOpen(target);
    await this.#requireEmpty(target);
    if (!(await objects.claim(claim, target.jobToken))) throw outputExists(target.url);
    await this.#requireEmpty(target).catch(async (error: unknown) => {
      await objects.delete([claim]);
      throw error;
    });

    try {
      await mapConcurrently(files, (file) => this.#complete(target, file));
      await this.#requireOpen(target);
      await objects.put(success, '');
      await this.#requireOpen(target);
    } catch (error) {
      // Where this fails too, the claim stays for `discard`, and the first error is the one to tell.
      await this.#withdraw(target).catch(() => {});
      throw error;
    }
    // The output is whole. Should these stay, `discard` removes them.
    await objects.delete(files.map((file) => receiptUrl(target, file))).catch(() => {});
  }

  async canSwap(): Promise<boolean> {
    return false;
  }

  async publishAtOnce(): Promise<boolean> {
    return false;
  }

  async place(target: OutputFolder, files: PendingFile[]): Promise<void> {
    await this.#requireOpen(target);
    await mapConcurrently(files, (file) => this.#complete(target, file));
    await this.#requireOpen(target);
    await this.#objects.delete(files.map((file) => receiptUrl(target, file)));
  }

  async discard(target: OutputFolder): Promise<void> {
    const objects = this.#objects;
    await objects.delete([openMarkerUrl(target)]);
    const receipts = await objects.list(childUrl(stagingUrl(target), RECEIPT_PREFIX));
    const texts = await mapConcurrently(receipts, ({ url }) => objects.text(url));
    await this.#cancel(
      target,
      texts.flatMap((text) => (text ? [JSON.parse(text) as Upload] : [])),
    );
    // Servers that have real folders keep an emptied one.
    await objects.delete([`${stagingUrl(target)}/`]);

    const claim = childUrl(target.url, COMMIT_MARKER);
    if ((await objects.text(claim)) !== target.jobToken) return;
    const finished = (await objects.sizeOf(childUrl(target.url, SUCCESS_MARKER))) !== undefined;
    await (finished ? objects.delete([claim]) : this.#withdraw(target));
  }

  async #startUpload(target: OutputFolder, name: string): Promise<string> {
    const url = childUrl(target.url, name);
    const { UploadId } = await this.#objects.connection.request(`write ${url}`, (s3) =>
      s3.createMultipartUpload(addressOf(url)),
    );
    const upload = { name, handle: UploadId! };
    try {
      await this.#objects.put(receiptUrl(target, upload), JSON.stringify(upload));
      await this.#requireOpen(target);
    } catch (error) {
      await this.#cancel(target, [upload]).catch(() => {});
      throw error;
    }
    return upload.handle;
  }

  async #cancel(target: OutputFolder, uploads: Upload[]): Promise<void> {
    await mapConcurrently(uploads, ({ name, handle }) => {
      const url = childUrl(target.url, name);
      return this.#objects.connection.request(`abort the upload of ${url}`, (s3) =>
        s3.abortMultipartUpload({ ...addressOf(url), UploadId: handle }).catch((error: unknown) => {
          if (errorNameOf(error) !== 'NoSuchUpload') throw error;
        }),
      );
    });
    await this.#objects.delete(uploads.map((upload) => receiptUrl(target, upload)));
  }

  async #complete(target: OutputFolder, { name, size, handle, parts = [] }: PendingFile) {
    const url = childUrl(target.url, name);
    if (size === 0) return this.#objects.put(url, '');
    const Parts = parts.map((ETag, index) => ({ ETag, PartNumber: index + 1 }));
    await this.#objects.connection.request(`publish ${url}`, (s3) =>
      s3
        .completeMultipartUpload({
          ...addressOf(url),
          UploadId: handle,
          MultipartUpload: { Parts },
        })
        .catch(async (error: unknown) => {
          // An earlier try may have succeeded, and only its answer been lost.
          const gone = errorNameOf(error) === 'NoSuchUpload';
          if (!gone || (await this.#objects.sizeOf(url)) !== size) throw error;
        }),
    );
  }

  /** Takes back a folder that this job has claimed. The claim goes last: it warns readers off. */
  async #withdraw(target: OutputFolder): Promise<void> {
    await this.#objects.delete([childUrl(target.url, SUCCESS_MARKER)]);
    const contents = await this.#contents(target);
    await this.#objects.delete(contents.filter((url) => nameOf(url).startsWith(PART_PREFIX)));
    await this.#objects.delete([childUrl(target.url, COMMIT_MARKER)]);
  }

  async #contents(target: OutputFolder): Promise<string[]> {
    const urls = (await this.#objects.list(`${target.url}/`)).map(({ url }) => url);
    return urls.filter((url) => url !== childUrl(target.url, COMMIT_MARKER));
  }

  async #requireEmpty(target: OutputFolder): Promise<void> {
    if ((await this.#contents(target)).length > 0) throw outputExists(target.url);
  }

  async #requireOpen(target: OutputFolder): Promise<void> {
    if ((await this.#objects.sizeOf(openMarkerUrl(target))) !== undefined) return;
    throw new KindlingError(
      `Cannot write ${target.url}: the job has ended, or its files in ${stagingUrl(target)} were removed.`,
    );
  }
}
