const CAPACITY = 256;

/** Keeps what was made of recent patterns, since a column of them has few that differ. */
export function remembered<T>(compile: (pattern: string) => T): (pattern: string) => T {
  const known = new Map<string, T>();
  return (pattern) => {
    if (!known.has(pattern)) {
      if (known.size >= CAPACITY) known.clear();
      known.set(pattern, compile(pattern));
    }
    return known.get(pattern)!;
  };
}
