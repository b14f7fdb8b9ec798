import type { Readable } from 'node:stream';
import { KindlingError } from '../../errors.ts';
import type { FileSplit } from '../../files.ts';
import { inputChanged, inputVanished, type Entry } from '../file-system.ts';
import { addressOf, type S3Connection } from './connection.ts';
import { errorNameOf, statusOf } from './errors.ts';

const MAX_KEYS_PER_DELETE = 1000;

/** For `catch`: takes the given HTTP statuses as an answer of `undefined`. */
function allowing(...statuses: number[]) {
  return (error: unknown) => {
    if (statuses.includes(statusOf(error) ?? 0)) return undefined;
    throw error;
  };
}

/** Without a stated length, the SDK takes an empty body for a stream, and prints a warning. */
function contentAt(url: string, content: string | Uint8Array) {
  return { ...addressOf(url), Body: content, ContentLength: Buffer.byteLength(content) };
}

/** S3's flat keys, addressed by URL. */
export class S3Objects {
  readonly connection: S3Connection;

  constructor(connection: S3Connection) {
    this.connection = connection;
  }

  /** An object's size, if it exists. */
  async sizeOf(url: string): Promise<number | undefined> {
    const head = await this.connection.request(`read ${url}`, (s3) =>
      s3.headObject(addressOf(url)).catch(async (error: unknown) => {
        // The answer to a HEAD has no body. That to a GET says why it is refused.
        if ([400, 403].includes(statusOf(error) ?? 0)) {
          const { Body } = await s3.getObject({ ...addressOf(url), Range: 'bytes=0-0' });
          (Body as Readable).destroy();
        }
        return allowing(404)(error);
      }),
    );
    return head?.ContentLength;
  }

  /** A small object's content, if it exists. */
  text(url: string): Promise<string | undefined> {
    return this.connection.request(`read ${url}`, async (s3) => {
      const response = await s3.getObject(addressOf(url)).catch(allowing(404));
      return response?.Body?.transformToString();
    });
  }

  async put(url: string, content: string | Uint8Array): Promise<void> {
    await this.connection.request(`write ${url}`, (s3) => s3.putObject(contentAt(url, content)));
  }

  /** S3 copies at most 5 GB in this way. */
  async copy(from: string, to: string): Promise<void> {
    const { Bucket, Key } = addressOf(from);
    const CopySource = [Bucket, ...Key.split('/')].map(encodeURIComponent).join('/');
    await this.connection.request(`copy ${from} to ${to}`, (s3) =>
      s3.copyObject({ ...addressOf(to), CopySource }),
    );
  }

  /** Writes an object unless it exists, and tells whether it now holds `text`. */
  async claim(url: string, text: string): Promise<boolean> {
    await this.connection.request(`write ${url}`, (s3) =>
      s3.putObject({ ...contentAt(url, text), IfNoneMatch: '*' }).catch(allowing(412)),
    );
    // Read back, since a refusal may answer the repeat of a write that had succeeded.
    return (await this.text(url)) === text;
  }

  /** Whatever starts with `prefix`: every object, or with `byFolder` only what is at its level. */
  async *pages(prefix: string, options: { byFolder?: boolean; pageSize?: number } = {}) {
    const { Bucket, Key: Prefix } = addressOf(prefix);
    const query = {
      Bucket,
      Prefix,
      Delimiter: options.byFolder ? '/' : undefined,
      MaxKeys: options.pageSize,
    };
    const entry = (key: string, kind: Entry['kind'], size = 0) => ({
      url: `s3://${Bucket}/${key}`,
      kind,
      size,
    });
    let ContinuationToken: string | undefined;
    do {
      const page = await this.connection.request(`list ${prefix}`, (s3) =>
        s3.listObjectsV2({ ...query, ContinuationToken }),
      );
      const { Contents = [], CommonPrefixes = [] } = page;
      yield [
        ...Contents.map(({ Key, Size, LastModified }) => ({
          ...entry(Key!, 'file', Size),
          modified: LastModified?.getTime(),
        })),
        ...CommonPrefixes.map((folder) => entry(folder.Prefix!.slice(0, -1), 'folder')),
      ];
      ContinuationToken = page.NextContinuationToken;
      if (page.IsTruncated && !ContinuationToken) {
        throw new KindlingError(
          `Cannot list ${prefix}: the server cut the listing short and gave no way to go on. ` +
            'Use a server that supports ListObjectsV2.',
        );
      }
    } while (ContinuationToken);
  }

  async list(prefix: string, options?: { byFolder: boolean }): Promise<Entry[]> {
    const entries: Entry[] = [];
    for await (const page of this.pages(prefix, options)) entries.push(...page);
    return entries;
  }

  /** Deletes objects of one bucket. A missing one is no error. */
  async delete(urls: string[]): Promise<void> {
    for (let index = 0; index < urls.length; index += MAX_KEYS_PER_DELETE) {
      const batch = urls.slice(index, index + MAX_KEYS_PER_DELETE);
      const { Bucket } = addressOf(batch[0]!);
      const Objects = batch.map((url) => ({ Key: addressOf(url).Key }));
      await this.connection.request(`remove from s3://${Bucket}`, async (s3) => {
        // Keys that could not be deleted are reported inside a 200.
        const { Errors } = await s3.deleteObjects({ Bucket, Delete: { Objects, Quiet: true } });
        const failed = Errors?.find(({ Code }) => Code !== 'NoSuchKey');
        if (!failed) return;
        throw Object.assign(new Error(`${failed.Code} for ${failed.Key}`), { name: failed.Code });
      });
    }
  }

  /** A broken stream is taken up where it stopped, and only from the same version of the object. */
  async *read({ url, start, end, fileSize }: FileSplit): AsyncGenerator<Buffer> {
    let version: string | undefined;
    for (let position = start, failures = 0; position < end;) {
      try {
        const range = `${position}-${end - 1}`;
        const response = await this.connection.client.getObject({
          ...addressOf(url),
          Range: `bytes=${range}`,
          IfMatch: version,
        });
        version = response.ETag;
        const body = response.Body as Readable;
        const sent =
          response.ContentRange ??
          `bytes 0-${response.ContentLength! - 1}/${response.ContentLength}`;
        if (sent !== `bytes ${range}/${fileSize}`) {
          body.destroy();
          throw inputChanged(url);
        }
        for await (const chunk of body as AsyncIterable<Buffer>) {
          position += chunk.length;
          failures = 0;
          yield chunk;
        }
        if (position < end) throw Object.assign(new Error('cut short'), { code: 'ECONNRESET' });
      } catch (error) {
        if (errorNameOf(error) === 'NoSuchKey') throw inputVanished(url);
        if ([412, 416].includes(statusOf(error) ?? 0)) throw inputChanged(url);
        await this.connection.backOff(`read ${url}`, error, failures++);
      }
    }
  }
}
