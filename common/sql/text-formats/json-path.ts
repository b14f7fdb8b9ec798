/** The paths of `get_json_object`, which keep Hive's rules for wildcards. */
import { isArray, isObject, type JsonNode } from './json-syntax.ts';
import { compactJson, plainText } from './json-text.ts';

/** A name, an index, or every element. */
export type PathStep = string | number | typeof EVERY;

const EVERY = Symbol('every element');
const STEP = /\[(\d+)\]|(\[\*\])|\.([^.[]+)|\['([^'?]+)'\]/y;

/** Nothing for a path that is malformed, or that can match nothing. */
export function parseJsonPath(path: string): PathStep[] | undefined {
  if (!path.startsWith('$')) return undefined;
  const steps: PathStep[] = [];
  for (STEP.lastIndex = 1; STEP.lastIndex < path.length;) {
    const [step, index, every, dotted, quoted] = STEP.exec(path) ?? [];
    const name = dotted ?? quoted;
    if (step === undefined || name === '*') return undefined;
    steps.push(name ?? (every ? EVERY : Number(index)));
  }
  return steps;
}

/** How a match is written: a string bare, as JSON, or an array as its elements. */
type Style = 'bare' | 'json' | 'flat';

export function extractJson(root: JsonNode, steps: PathStep[]): string | null {
  const found = matches(root, steps, 'bare');
  return found.length > 0 ? found.join(',') : null;
}

function matches(node: JsonNode, steps: PathStep[], style: Style): string[] {
  const [step, ...rest] = steps;
  if (step === undefined) {
    if (style === 'flat' && isArray(node)) return node.items.flatMap((i) => matches(i, [], style));
    return [style === 'bare' ? plainText(node) : compactJson(node)];
  }
  if (typeof step === 'string') {
    if (!isObject(node)) return [];
    for (const [i, item] of node.items.entries()) {
      const found = node.names[i] === step && item !== null ? matches(item, rest, style) : [];
      if (found.length > 0) return found;
    }
    return [];
  }
  if (!isArray(node)) return [];
  if (step !== EVERY) {
    const item = node.items[step];
    return item === undefined ? [] : matches(item, rest, rest[0] === EVERY ? 'json' : style);
  }

  const isDouble = rest[0] === EVERY;
  const inner = isDouble || style === 'flat' ? 'flat' : 'json';
  const perItem = node.items.map((item) => matches(item, isDouble ? rest.slice(1) : rest, inner));
  const found = perItem.filter((texts) => texts.length > 0);
  // Unless an index or another wildcard led here, a single match stands without brackets.
  if (found.length === 0 || (found.length === 1 && !isDouble && style !== 'json'))
    return found.flat();
  return [`[${found.flat().join(',')}]`];
}
