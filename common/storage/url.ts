import { resolve } from 'node:path';
import { KindlingError } from '../errors.ts';

const S3_PREFIX = 's3://';

/**
 * The one spelling of a path, which means the same in every process: `/absolute/path` or
 * `s3://bucket/key`, with no slash at the end. Appending `/name` gives a child.
 */
export function absoluteUrl(path: string): string {
  if (typeof path !== 'string' || path === '') {
    const given = path === '' ? 'an empty string' : String(path);
    throw new KindlingError(`A path must be a string that names a file or folder, not ${given}.`);
  }
  const [, scheme, rest = ''] = /^([a-z][a-z\d+.-]*):(\/.*)$/is.exec(path) ?? [];
  switch (scheme?.toLowerCase()) {
    case undefined:
      return resolve(path);
    case 'file':
      return resolve(rest.startsWith('//') ? pathOfFileUrl(path, rest) : rest);
    case 's3':
    case 's3a':
      return s3Url(path, rest);
    default:
      throw new KindlingError(
        `Cannot use ${path}: the scheme "${scheme}" is not supported. ` +
          'Use a plain path, file://, s3:// or s3a://.',
      );
  }
}

// `fileURLToPath` would take the `?` of a glob for the start of a query.
function pathOfFileUrl(url: string, rest: string): string {
  const [, path] = /^\/\/(?:localhost)?(\/.*)$/s.exec(rest) ?? [];
  if (path === undefined) {
    throw new KindlingError(
      `Cannot use ${url}: a file URL names no host. ` +
        'Write file:///absolute/path with three slashes, or a plain path.',
    );
  }
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

function s3Url(url: string, rest: string): string {
  if (/^\/\/[^/]*[@:]/.test(rest)) {
    // The URL stays out of this message, since it may hold a secret key.
    throw new KindlingError(
      'An S3 URL names a bucket, not a server or credentials. Write s3://bucket/key, and set ' +
        'spark.hadoop.fs.s3a.endpoint, spark.hadoop.fs.s3a.access.key and spark.hadoop.fs.s3a.secret.key.',
    );
  }
  if (!/^\/\/[\w.-]+(\/|$)/.test(rest)) {
    throw new KindlingError(`Cannot use ${url}: it names no bucket. Write s3://bucket/key.`);
  }
  const [bucket, ...key] = rest.slice(2).split('/');
  return S3_PREFIX + bucket + resolve('/', ...key).replace(/\/$/, '');
}

export function isS3(url: string): boolean {
  return url.startsWith(S3_PREFIX);
}

/** A URL as its root, which is `s3://bucket` or empty, and the names below that. */
export function segmentsOf(url: string): { root: string; names: string[] } {
  const segments = url.split('/');
  const root = segments.splice(0, isS3(url) ? 3 : 1).join('/');
  return { root, names: segments.filter((name) => name !== '') };
}

export function childUrl(folder: string, name: string): string {
  return folder === '/' ? `/${name}` : `${folder}/${name}`;
}

export function nameOf(url: string): string {
  return url.slice(url.lastIndexOf('/') + 1);
}

/** Going up from anywhere ends at `/`. */
export function parentUrl(url: string): string {
  return url.slice(0, Math.max(0, url.lastIndexOf('/'))) || '/';
}

export function siblingUrl(url: string, name: string): string {
  return url.slice(0, url.lastIndexOf('/') + 1) + name;
}

/** The folders that relative paths lead through, each before the one that holds it. */
export function foldersOf(paths: string[]): string[] {
  const folders = new Set<string>();
  for (const path of paths) {
    for (let end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1)) {
      folders.add(path.slice(0, end));
    }
  }
  return [...folders].sort((a, b) => b.length - a.length);
}
