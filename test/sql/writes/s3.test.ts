import { afterAll } from 'vitest';
import { S3Server } from '../../support/s3-server.ts';
import { describeS3Tables } from '../../support/s3-tables.ts';

const server = await new S3Server().start();
afterAll(() => server.close());

describeS3Tables(async () => server, 30);
