import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { Release } from './release.ts';

/** Only the test cluster's node agent can cut a pod off the network. */
export const canDisconnect = process.env.KINDLING_TEST_KUBECONFIG === undefined;

/** Installs a release for the current file, and clears its applications after each test. */
export function useRelease(name: string, values: object, receive: (release: Release) => void) {
  let release: Release | undefined;
  beforeAll(async () => receive((release = await Release.install(name, values))));
  afterEach(() => release?.clear());
  afterAll(() => release?.remove());
}

/** An assertion that has two minutes to come true. */
export function eventually<T>(read: () => Promise<T>) {
  return expect.poll(read, { timeout: 120_000, interval: 500 });
}
