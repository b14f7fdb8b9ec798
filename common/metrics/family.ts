/**
 * Metrics as plain data. Drivers and executors count in ordinary numbers, which costs a task next to
 * nothing, and load prom-client only if they are scraped.
 */
export interface Family {
  name: string;
  help: string;
  type: 'counter' | 'gauge' | 'histogram';
  values: Sample[];
}

interface Sample {
  /** The family's name with a histogram's suffix. */
  metricName?: string;
  labels: Record<string, string | number>;
  value: number;
}

/** One sample for each entry of `values`, whose key becomes the value of `label`. */
export function by(label: string, values: Record<string, number>): Sample[] {
  return Object.entries(values).map(([key, value]) => ({ labels: { [label]: key }, value }));
}

function familyOf(type: Family['type']) {
  return (name: string, help: string, value: number | Sample[]): Family => ({
    name,
    help,
    type,
    values: typeof value === 'number' ? [{ labels: {}, value }] : value,
  });
}

export const counter = familyOf('counter');
export const gauge = familyOf('gauge');

/** Counts observations between fixed bounds. */
export class Distribution {
  readonly #buckets: { bound: number; count: number }[];
  #sum = 0;

  constructor(bounds: number[]) {
    this.#buckets = [...bounds, Infinity].map((bound) => ({ bound, count: 0 }));
  }

  observe(value: number): void {
    this.#buckets.find(({ bound }) => value <= bound)!.count++;
    this.#sum += value;
  }

  histogram(name: string, help: string): Family {
    let total = 0;
    const buckets = this.#buckets.map(({ bound, count }) => ({
      metricName: `${name}_bucket`,
      labels: { le: bound === Infinity ? '+Inf' : bound },
      value: (total += count),
    }));
    const sum = { metricName: `${name}_sum`, labels: {}, value: this.#sum };
    const count = { metricName: `${name}_count`, labels: {}, value: total };
    return { name, help, type: 'histogram', values: [...buckets, sum, count] };
  }
}

/** The text of `/metrics`. */
export async function exposition(families: Family[]): Promise<string> {
  const { AggregatorRegistry } = await import('prom-client');
  const collected = families.map((family) => ({ ...family, aggregator: 'first' }));
  return AggregatorRegistry.aggregate([collected]).metrics();
}
