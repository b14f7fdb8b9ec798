/** Enough requests in flight to hide S3's latency, and fewer than its client has sockets. */
const WIDTH = 16;

/**
 * Maps `items` a few at a time, keeping their order. After a failure it starts no more calls, and
 * throws only once those under way have ended, so that a caller's clean-up races with none of them.
 */
export async function mapConcurrently<T, U>(
  items: readonly T[],
  call: (item: T) => Promise<U>,
): Promise<U[]> {
  const results: U[] = [];
  const failures: unknown[] = [];
  let next = 0;
  const work = async () => {
    while (next < items.length && failures.length === 0) {
      const index = next++;
      try {
        results[index] = await call(items[index]!);
      } catch (error) {
        failures.push(error);
      }
    }
  };
  await Promise.all(Array.from({ length: Math.min(WIDTH, items.length) }, work));
  if (failures.length > 0) throw failures[0];
  return results;
}
