import { describeS3Tables } from '../support/s3-tables.ts';
import { createBucket, s3Settings } from './harness/index.ts';

describeS3Tables(
  async () => ({ ...s3Settings(), bucket: (await createBucket('tables')).name }),
  1050,
);
