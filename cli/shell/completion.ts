import type { Evaluator } from './evaluator.ts';

const LONGEST_LISTED = 10_000;

function propertyNames(value: unknown): string[] {
  const names: string[] = [];
  let holder = value === undefined || value === null ? null : Object(value);
  for (; holder !== null && holder !== Object.prototype; holder = Object.getPrototypeOf(holder)) {
    // Listing a collected array's keys would make a string of every index.
    const length: unknown = Object.getOwnPropertyDescriptor(holder, 'length')?.value;
    if (ArrayBuffer.isView(holder) || Number(length) > LONGEST_LISTED) continue;
    names.push(...Object.getOwnPropertyNames(holder));
  }
  return names;
}

/** Completes the variable, or the chain of properties, that ends the line. */
export function complete(line: string, evaluator: Evaluator): [matches: string[], begun: string] {
  const [, holder, begun] = /(?<![\w$.])(?:((?:[\w$]+\.)*[\w$]+)\.)?([\w$]*)$/.exec(line) ?? [];
  if (begun === undefined) return [[], ''];
  const names = holder
    ? propertyNames(evaluator.peek(holder))
    : [...evaluator.lexicalNames(), ...propertyNames(globalThis)];
  const matches = names.filter((name) => name.startsWith(begun) && /^[a-z_$][\w$]*$/i.test(name));
  return [[...new Set(matches)].sort(), begun];
}
