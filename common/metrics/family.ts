/**
 * Metrics as plain data. Drivers and executors count in ordinary numbers, which costs a task next to
 * nothing. They do without prom-client, whose loading would hold up tasks at the first scrape.
 */
export interface Family {
  name: string;
  help: string;
  type: 'counter' | 'gauge' | 'histogram';
  values: Sample[];
}

interface Sample {
  /** What a histogram adds to the family's name. */
  suffix?: '_bucket' | '_sum' | '_count';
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
export class Histogram {
  readonly #buckets: { bound: number; count: number }[];
  #sum = 0;

  constructor(bounds: number[]) {
    this.#buckets = [...bounds, Infinity].map((bound) => ({ bound, count: 0 }));
  }

  observe(value: number): void {
    this.#buckets.find(({ bound }) => value <= bound)!.count++;
    this.#sum += value;
  }

  family(name: string, help: string): Family {
    let total = 0;
    const buckets = this.#buckets.map(({ bound, count }): Sample => ({
      suffix: '_bucket',
      labels: { le: bound === Infinity ? '+Inf' : bound },
      value: (total += count),
    }));
    const sum: Sample = { suffix: '_sum', labels: {}, value: this.#sum };
    const count: Sample = { suffix: '_count', labels: {}, value: total };
    return { name, help, type: 'histogram', values: [...buckets, sum, count] };
  }
}

/** The text of `/metrics`. Names and help are Kindling's own words, and need no escapes. */
export function exposition(families: Family[]): string {
  const lines = families.flatMap(({ name, help, type, values }) => [
    `# HELP ${name} ${help}`,
    `# TYPE ${name} ${type}`,
    ...values.map(({ suffix = '', labels, value }) => `${name}${suffix}${braced(labels)} ${value}`),
  ]);
  return `${lines.join('\n')}\n`;
}

const escaped = (value: string | number) =>
  String(value).replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n');

function braced(labels: Sample['labels']): string {
  const pairs = Object.entries(labels).map(([label, value]) => `${label}="${escaped(value)}"`);
  return pairs.length > 0 ? `{${pairs.join(',')}}` : '';
}
