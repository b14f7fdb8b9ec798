import { setTimeout as delay } from 'node:timers/promises';

export interface WaitOptions {
  /** Default: two minutes. */
  timeoutMs?: number;
  /** The pause between checks. Default: half a second. */
  intervalMs?: number;
}

/**
 * Calls `check` until it returns something truthy, and resolves to that. A check that throws counts
 * as "not yet", and its last error is part of the time-out's message.
 *
 * @example
 * const ip = await waitFor('the pod to have an IP', async () => (await namespace.pod('a')).status?.podIP);
 */
export async function waitFor<T>(
  what: string,
  check: () => T | Promise<T>,
  { timeoutMs = 120_000, intervalMs = 500 }: WaitOptions = {},
): Promise<Exclude<NonNullable<T>, false>> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    let detail = '';
    try {
      const value = await check();
      if (value) return value as Exclude<NonNullable<T>, false>;
    } catch (error) {
      detail = ` The last check failed: ${String(error)}`;
    }
    if (Date.now() >= deadline) {
      throw new Error(`Waited ${timeoutMs / 1000} s for ${what}.${detail}`);
    }
    await delay(intervalMs);
  }
}
