import { afterAll, afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { Files } from '../../executor/formats/harness.ts';
import { describeS3 } from '../../support/s3-behaviour.ts';
import { S3Server } from '../../support/s3-server.ts';

const server = await new S3Server().start();
afterAll(() => server.close());
afterEach(() => vi.unstubAllEnvs());

describeS3(async () => server);

test("the AWS SDK's environment is enough, with no region", async () => {
  vi.stubEnv('AWS_ENDPOINT_URL', server.endpoint);
  vi.stubEnv('AWS_ACCESS_KEY_ID', server.accessKeyId);
  vi.stubEnv('AWS_SECRET_ACCESS_KEY', server.secretAccessKey);
  server.objects.set('greeting', Buffer.from('hello'));
  const files = new Files();
  onTestFinished(() => files.storage.close());
  expect(await files.read(`s3://${server.bucket}/greeting`)).toEqual(['hello']);
});

test.each([
  [{ 'spark.hadoop.fs.s3a.secret.key': '' }, /Set both/],
  [{ 'spark.hadoop.fs.s3a.endpoint': 'ftp://127.0.0.1' }, /is no server's address/],
  [{ 'spark.hadoop.fs.s3a.multipart.size': '1m' }, /must be a size from 5m/],
])('refuses the settings %j', async (settings, message) => {
  const files = new Files({
    'spark.hadoop.fs.s3a.endpoint': server.endpoint,
    'spark.hadoop.fs.s3a.access.key': server.accessKeyId,
    'spark.hadoop.fs.s3a.secret.key': server.secretAccessKey,
    ...settings,
  });
  onTestFinished(() => files.storage.close());
  await expect(files.save(`s3://${server.bucket}/refused`, [['x']])).rejects.toThrow(message);
});
