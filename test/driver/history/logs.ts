import { onTestFinished } from 'vitest';
import { Storage } from '../../../common/storage/storage.ts';
import type { SparkEvent } from '../../../driver/events/events.ts';
import { LogReader } from '../../../driver/events/log/reader.ts';
import { listLog } from '../../../driver/events/log/segments.ts';
import { S3Proxy } from '../../support/s3-proxy.ts';
import { S3Server } from '../../support/s3-server.ts';

export const APP_ID = 'app-1';

/** Everything in the log of `APP_ID`. */
export async function readLog(root: string, settings: Record<string, string> = {}) {
  const storage = new Storage(settings);
  const files = await storage.fileSystem(root);
  const listing = await listLog(files, `${root}/eventlog_v2_${APP_ID}`);
  const reader = new LogReader(files);
  const events: SparkEvent[] = [];
  for await (const event of reader.read(listing)) events.push(event);
  storage.close();
  return {
    ...listing,
    reader,
    events,
    types: events.map(({ type }) => type),
    notices: reader.notices,
  };
}

/** A bucket for one test. `settings` lead to it through `proxy`, and `direct` around that. */
export async function bucketForTest() {
  const server = await new S3Server().start();
  const proxy = await new S3Proxy(server.endpoint).start();
  onTestFinished(() => {
    proxy.close();
    server.close();
  });
  const through = (endpoint: string) => ({
    'spark.hadoop.fs.s3a.endpoint': endpoint,
    'spark.hadoop.fs.s3a.access.key': server.accessKeyId,
    'spark.hadoop.fs.s3a.secret.key': server.secretAccessKey,
    'spark.hadoop.fs.s3a.retry.interval': '1ms',
  });
  const root = `s3://${server.bucket}/events`;
  return {
    server,
    proxy,
    root,
    settings: through(proxy.endpoint),
    direct: through(server.endpoint),
  };
}
