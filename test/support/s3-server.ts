import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

const PAGE_KEYS = 1000;
const LEAST_PART_BYTES = 5 << 20;

interface Reply {
  status?: number;
  headers?: Record<string, string>;
  body?: Buffer | string;
}

const escape = (text: string) =>
  text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
const entities: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const tag = (name: string, ...content: (string | number | boolean)[]) =>
  `<${name}>${content.join('')}</${name}>`;
const valuesOf = (name: string, xml: Buffer) =>
  [...xml.toString().matchAll(new RegExp(`<${name}>(.*?)</${name}>`, 'g'))].map(([, text]) =>
    text!.replace(/&(\w+);/g, (_, entity) => entities[entity]!),
  );
const etagOf = (bytes: Buffer) => `"${createHash('md5').update(bytes).digest('hex')}"`;

/** Every object is this old. */
const LAST_MODIFIED = '2024-07-01T12:00:00.000Z';

export const s3Error = (status: number, code: string) => ({
  status,
  body: tag('Error', tag('Code', code), tag('Message', code)),
});

export async function listenOnLoopback(server: Server): Promise<string> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** A stand-in for the part of S3 that Kindling uses, with S3's limits. It checks no signatures. */
export class S3Server {
  readonly bucket = 'test-bucket';
  readonly accessKeyId = 'test-access-key';
  readonly secretAccessKey = 'test-secret-key';
  readonly objects = new Map<string, Buffer>();
  readonly uploads = new Map<string, { key: string; parts: Buffer[] }>();
  endpoint = '';
  readonly #server = createServer((request, response) => {
    this.#serve(request, response).catch(() => response.destroy());
  });

  async start(): Promise<this> {
    this.endpoint = await listenOnLoopback(this.#server);
    return this;
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }

  async #serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { status = 200, headers, body = '' } = this.#reply(request, await buffer(request));
    response.writeHead(status, { 'content-length': Buffer.byteLength(body), ...headers }).end(body);
  }

  #reply({ method, url, headers }: IncomingMessage, body: Buffer): Reply {
    const { pathname, searchParams: query } = new URL(url!, this.endpoint);
    const [, bucket, ...names] = pathname.split('/');
    const key = decodeURIComponent(names.join('/'));
    if (!headers.authorization?.includes(`=${this.accessKeyId}/`))
      return s3Error(403, 'InvalidAccessKeyId');
    if (bucket !== this.bucket) return s3Error(404, 'NoSuchBucket');
    if (headers['x-amz-trailer']) return s3Error(501, 'NotImplemented');

    if (query.has('list-type')) return this.#list(query);
    if (query.has('uploadId')) return this.#continueUpload(method!, query, body);
    if (query.has('uploads'))
      return method === 'GET' ? this.#listUploads(query) : this.#startUpload(key);
    if (query.has('delete')) {
      const keys = valuesOf('Key', body);
      if (keys.length === 0 || keys.length > PAGE_KEYS) return s3Error(400, 'MalformedXML');
      for (const doomed of keys) this.objects.delete(doomed);
      return { body: tag('DeleteResult') };
    }
    if (method !== 'PUT') return this.#get(key, headers);
    const source = headers['x-amz-copy-source'];
    if (source) return this.#copy(decodeURIComponent(String(source)), key);
    if (headers['if-none-match'] && this.objects.has(key))
      return s3Error(412, 'PreconditionFailed');
    this.objects.set(key, body);
    return {};
  }

  #copy(source: string, key: string): Reply {
    const object = this.objects.get(source.slice(this.bucket.length + 1));
    if (!object) return s3Error(404, 'NoSuchKey');
    this.objects.set(key, object);
    return { body: tag('CopyObjectResult', tag('ETag', escape(etagOf(object)))) };
  }

  #get(key: string, headers: IncomingMessage['headers']): Reply {
    const object = this.objects.get(key);
    if (!object) return s3Error(404, 'NoSuchKey');
    const etag = etagOf(object);
    if ((headers['if-match'] ?? etag) !== etag) return s3Error(412, 'PreconditionFailed');
    if (!headers.range) return { headers: { etag }, body: object };
    const [first, last] = headers.range.match(/\d+/g)!.map(Number) as [number, number];
    const body = object.subarray(first, last + 1);
    if (body.length === 0) return s3Error(416, 'InvalidRange');
    const range = `bytes ${first}-${first + body.length - 1}/${object.length}`;
    return { status: 206, headers: { etag, 'content-range': range }, body };
  }

  #list(query: URLSearchParams): Reply {
    const prefix = query.get('prefix') ?? '';
    const folderOf = (key: string) => key.slice(0, key.indexOf('/', prefix.length) + 1);
    const isFolder = (key: string) => query.has('delimiter') && folderOf(key) !== '';
    const keys = [...this.objects.keys()].filter((key) => key.startsWith(prefix));
    const names = [...new Set(keys.map((key) => (isFolder(key) ? folderOf(key) : key)))]
      .filter((name) => name > (query.get('continuation-token') ?? ''))
      .sort();
    const page = names.slice(0, Math.min(PAGE_KEYS, Number(query.get('max-keys') ?? PAGE_KEYS)));
    const entries = page.map((name) =>
      isFolder(name)
        ? tag('CommonPrefixes', tag('Prefix', escape(name)))
        : tag(
            'Contents',
            tag('Key', escape(name)),
            tag('Size', this.objects.get(name)!.length),
            tag('LastModified', LAST_MODIFIED),
          ),
    );
    const more = page.length < names.length;
    const token = more ? tag('NextContinuationToken', escape(page.at(-1)!)) : '';
    return { body: tag('ListBucketResult', tag('IsTruncated', more), token, ...entries) };
  }

  #startUpload(key: string): Reply {
    const id = randomUUID();
    this.uploads.set(id, { key, parts: [] });
    return { body: tag('InitiateMultipartUploadResult', tag('UploadId', id)) };
  }

  #listUploads(query: URLSearchParams): Reply {
    const keys = [...this.uploads.values()].map(({ key }) => key);
    const uploads = keys
      .filter((key) => key.startsWith(query.get('prefix') ?? ''))
      .map((key) => tag('Upload', tag('Key', escape(key))));
    return { body: tag('ListMultipartUploadsResult', ...uploads) };
  }

  #continueUpload(method: string, query: URLSearchParams, body: Buffer): Reply {
    const id = query.get('uploadId')!;
    const upload = this.uploads.get(id);
    if (!upload) return s3Error(404, 'NoSuchUpload');
    const { key, parts } = upload;
    if (method === 'PUT') {
      parts[Number(query.get('partNumber')) - 1] = body;
      return { headers: { etag: etagOf(body) } };
    }
    if (method === 'POST') {
      if (valuesOf('ETag', body).join() !== parts.map(etagOf).join())
        return s3Error(400, 'InvalidPart');
      if (parts.slice(0, -1).some(({ length }) => length < LEAST_PART_BYTES))
        return s3Error(400, 'EntityTooSmall');
      this.objects.set(key, Buffer.concat(parts));
    }
    this.uploads.delete(id);
    return method === 'POST'
      ? { body: tag('CompleteMultipartUploadResult', tag('Key', escape(key))) }
      : { status: 204 };
  }
}
