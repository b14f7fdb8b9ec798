import { describeS3 } from '../support/s3-behaviour.ts';
import { createBucket, s3Settings } from './harness/index.ts';

describeS3(async () => ({ ...s3Settings(), bucket: (await createBucket('storage')).name }));
