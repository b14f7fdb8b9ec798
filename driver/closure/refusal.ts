/** Explains why something cannot travel: what it is, how the function reaches it, and the fix. */
import { inspect } from 'node:util';
import { KindlingError } from '../../common/errors.ts';
import { formatPlace, type Place } from './source-maps.ts';

/** A function's mention of a variable, or of something that stands in the way. */
export interface Mention {
  name: string;
  place(): Place | undefined;
}

/** How one value leads to another. It is kept for every node, so the common kinds allocate nothing. */
export type Edge = PropertyKey | Mention | { mapKey: unknown } | { suffix: string };

/** A function, or something that it uses, cannot be sent to executors. */
export class CaptureError extends KindlingError {
  override name = 'CaptureError';
}

/** Thrown where the trouble is found. `explain` adds the way there, to make a `CaptureError`. */
export class Refusal extends Error {
  readonly fix: string;
  /** The last steps, if the trouble is not the node that was being visited. */
  readonly beyond: Edge[];

  /** `predicate` completes a sentence about the value, as in "is a Socket". */
  constructor(predicate: string, fix: string, ...beyond: Edge[]) {
    super(predicate);
    this.fix = fix;
    this.beyond = beyond;
  }
}

export function withArticle(name: string): string {
  return `${/^(?:[AEIO]|U(?!RL|int))/i.test(name) ? 'an' : 'a'} ${name}`;
}

function suffixOf(edge: Exclude<Edge, Mention>): string {
  if (typeof edge === 'string' && /^#?[a-z_$][\w$]*$/i.test(edge)) return `.${edge}`;
  if (typeof edge !== 'object') return `[${inspect(edge)}]`;
  if ('suffix' in edge) return edge.suffix;
  return `.get(${inspect(edge.mapKey, { depth: -1, maxStringLength: 40 })})`;
}

interface Step {
  name: string;
  suffixes: string[];
  place?: Place;
}

const LONGEST_SHOWN = 12;

function abridge(parts: string[], gap: string): string[] {
  if (parts.length <= LONGEST_SHOWN) return parts;
  return [...parts.slice(0, LONGEST_SHOWN / 2), gap, ...parts.slice(-LONGEST_SHOWN / 2)];
}

function expressionOf({ name, suffixes }: Step): string {
  return `\`${name}${abridge(suffixes, '…').join('')}\``;
}

/** `path` leads from the root, which `subject` names, to the node at which `refusal` was thrown. */
export function explain(subject: string, path: Edge[], refusal: Refusal): CaptureError {
  const steps: Step[] = [];
  for (const edge of [...path, ...refusal.beyond]) {
    if (typeof edge === 'object' && 'name' in edge) {
      steps.push({ name: edge.name, suffixes: [], place: edge.place() });
    } else {
      if (steps.length === 0) steps.push({ name: 'value', suffixes: [] });
      steps.at(-1)!.suffixes.push(suffixOf(edge));
    }
  }

  const culprit = steps.length === 0 ? 'it' : expressionOf(steps.at(-1)!);
  const chain = steps.map((step, index) => {
    const where = step.place ? ` at ${formatPlace(step.place)}` : '';
    return `  ${index === 0 ? 'It' : 'which'} uses ${expressionOf(step)}${where}`;
  });
  const place = steps.findLast((step) => step.place)?.place;
  const line = place?.text()?.trim().slice(0, 200);
  return new CaptureError(
    [
      `Cannot send ${subject} to executors: ${culprit} ${refusal.message}.`,
      ...abridge(chain, '  …'),
      ...(line ? [`    ${place!.line + 1} | ${line}`] : []),
      refusal.fix,
    ].join('\n'),
  );
}
