import { expect, test } from 'vitest';
import { absoluteUrl } from '../../../common/storage/url.ts';

test.each([
  ['data/../in.txt', `${process.cwd()}/in.txt`],
  ['/a//b/', '/a/b'],
  ['/a%20b', '/a%20b'],
  ['12:30.log', `${process.cwd()}/12:30.log`],
  ['file:///a%20b/c?.txt', '/a b/c?.txt'],
  ['file:///100%', '/100%'],
  ['file://localhost/a', '/a'],
  ['file:/a%20b', '/a%20b'],
  ['S3A://bucket/a//b/', 's3://bucket/a/b'],
  ['s3://bucket/', 's3://bucket'],
])('%s is %s, which is its own canonical form', (path, url) => {
  expect(absoluteUrl(path)).toBe(url);
  expect(absoluteUrl(url)).toBe(url);
});

test.each([
  ['hdfs://name/a', /"hdfs" is not supported/],
  ['file://data/a', /three slashes/],
  ['s3:///key', /names no bucket/],
  ['s3://key:secret@bucket/a', /^(?!.*secret@).*names a bucket, not a server or credentials/],
  ['', /not an empty string/],
  [undefined, /not undefined/],
])('%s is refused', (path, message) => {
  expect(() => absoluteUrl(path as string)).toThrow(message);
});
