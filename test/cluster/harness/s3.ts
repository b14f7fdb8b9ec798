import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import {
  CreateBucketCommand,
  DeleteObjectCommand,
  GetObjectCommand,
  ListBucketsCommand,
  paginateListObjectsV2,
  PutObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3';
import { z } from 'zod';
import type { Namespace } from './namespace.ts';
import { clusterPath } from './paths.ts';

const s3SettingsSchema = z.object({
  /** The server as this machine reaches it. */
  endpoint: z.url(),
  /** The server as pods reach it. */
  podEndpoint: z.url(),
  region: z.string(),
  accessKeyId: z.string(),
  secretAccessKey: z.string(),
});

export type S3Settings = z.infer<typeof s3SettingsSchema>;

/** Where the S3 server is, and its credentials. Buckets are addressed by path. */
export function s3Settings(
  file = process.env.KINDLING_TEST_S3 ?? clusterPath('s3.json'),
): S3Settings {
  if (!existsSync(file)) {
    throw new Error(
      `There are no S3 settings at ${file}. Run "npm run cluster:up", or point KINDLING_TEST_S3 at a file that describes a server of your own.`,
    );
  }
  return s3SettingsSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
}

/** A client of the S3 server. */
export function s3Client(settings = s3Settings()): S3Client {
  const { endpoint, region, accessKeyId, secretAccessKey } = settings;
  const credentials = { accessKeyId, secretAccessKey };
  return new S3Client({ endpoint, region, credentials, forcePathStyle: true });
}

/** The AWS SDK's environment variables for a process on this machine or in a pod. */
export function s3Environment(from: 'host' | 'pod'): Record<string, string> {
  const settings = s3Settings();
  return {
    AWS_ENDPOINT_URL: from === 'pod' ? settings.podEndpoint : settings.endpoint,
    AWS_REGION: settings.region,
    AWS_ACCESS_KEY_ID: settings.accessKeyId,
    AWS_SECRET_ACCESS_KEY: settings.secretAccessKey,
    AWS_EC2_METADATA_DISABLED: 'true',
  };
}

/** Creates a Secret that gives a pod the S3 server through `envFrom`. */
export async function createS3Secret(namespace: Namespace, name: string): Promise<void> {
  const stringData = s3Environment('pod');
  await namespace.apply({ apiVersion: 'v1', kind: 'Secret', metadata: { name }, stringData });
}

/** Creates an empty bucket named `prefix` plus a random suffix. */
export function createBucket(prefix: string): Promise<Bucket> {
  return ensureBucket(`${prefix}-${randomBytes(3).toString('hex')}`);
}

/** Creates the bucket of exactly this name, unless it is there. */
export async function ensureBucket(name: string): Promise<Bucket> {
  const client = s3Client();
  const { Buckets = [] } = await client.send(new ListBucketsCommand());
  if (!Buckets.some(({ Name }) => Name === name)) {
    await client.send(new CreateBucketCommand({ Bucket: name }));
  }
  return new Bucket(name);
}

/** A bucket on the S3 server. */
export class Bucket {
  readonly name: string;
  readonly #client = s3Client();

  constructor(name: string) {
    this.name = name;
  }

  /** The `s3://` URL of a key or prefix. */
  url(key: string): string {
    return `s3://${this.name}/${key}`;
  }

  /** Writes an object. */
  async put(key: string, body: string | Uint8Array): Promise<void> {
    await this.#client.send(new PutObjectCommand({ Bucket: this.name, Key: key, Body: body }));
  }

  /** Reads an object as UTF-8. */
  async text(key: string): Promise<string> {
    const { Body } = await this.#client.send(new GetObjectCommand({ Bucket: this.name, Key: key }));
    return (await Body?.transformToString()) ?? '';
  }

  /** The keys that start with `prefix`, in order. */
  async keys(prefix = ''): Promise<string[]> {
    const request = { Bucket: this.name, Prefix: prefix };
    const keys: string[] = [];
    for await (const page of paginateListObjectsV2({ client: this.#client }, request)) {
      keys.push(...(page.Contents ?? []).flatMap(({ Key }) => Key ?? []));
    }
    return keys;
  }

  /** Deletes the objects whose keys start with `prefix`. */
  async remove(prefix: string): Promise<void> {
    for (const key of await this.keys(prefix)) {
      await this.#client.send(new DeleteObjectCommand({ Bucket: this.name, Key: key }));
    }
  }

  /** The lines of all the objects whose keys start with `prefix`, such as `out/part-`. */
  async lines(prefix: string): Promise<string[]> {
    const texts = await Promise.all((await this.keys(prefix)).map((key) => this.text(key)));
    return texts.flatMap((text) => (text === '' ? [] : text.replace(/\n$/, '').split('\n')));
  }
}
