import { unsupported } from '../../../errors.ts';
import { javaScriptEscape, setSource } from './character-sets.ts';
import { lineTerminators } from './parser.ts';
import {
  type Anchor,
  certainGroups,
  groupsIn,
  mayBeEmpty,
  mayPreferEmpty,
  type Node,
  nodesIn,
} from './tree.ts';

export interface Translation {
  regExp: RegExp;
  /** The place in a match of each of Java's groups. A gap is a group that would capture otherwise. */
  places: (number | undefined)[];
}

/** Java 17 finds the edges of words in every script, whatever `\w` means. */
const WORD = '[\\p{L}\\p{Nd}\\p{Mn}_]';

function anchorSource(anchor: Anchor, unixLines: boolean): string {
  const terminator = `[${lineTerminators(unixLines)}]`;
  const outsidePair = unixLines ? '' : '(?<!\\r(?=\\n))';
  switch (anchor) {
    case 'start':
      return '^';
    case 'end':
      return '$';
    case 'lastLineEnd':
      return `(?=(?:${unixLines ? '' : '\\r\\n|'}${terminator})?$)${outsidePair}`;
    case 'lineStart':
      return `(?<=^|${terminator})(?!$)${outsidePair}`;
    case 'lineEnd':
      return `(?=$|${terminator})${outsidePair}`;
    case 'wordBoundary':
      return `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`;
    case 'notWordBoundary':
      return `(?!${anchorSource('wordBoundary', unixLines)})`;
  }
}

/**
 * JavaScript forgets a loop's captures at each turn and skips a turn that is empty, and it matches
 * a lookbehind from the right.
 */
function divergentGroups(node: Node): number[] {
  if (node.kind === 'look' && node.sign === '<=') {
    const varies = nodesIn(node).some(({ kind }) => kind === 'repeat' || kind === 'choice');
    return varies ? groupsIn(node) : [];
  }
  if (node.kind !== 'repeat' || node.max <= 1) return [];
  const same = mayBeEmpty(node.body) ? [] : certainGroups(node.body);
  return groupsIn(node).filter((group) => !same.includes(group));
}

export function toJavaScript(root: Node): Translation {
  const divergent = nodesIn(root).flatMap(divergentGroups);
  const places: Translation['places'] = [0];
  let captures = 0;

  /** `captured` holds the groups that are sure to have matched before the node. */
  function write(node: Node, captured: number[]): string {
    switch (node.kind) {
      case 'set':
        return setSource(node.set, javaScriptEscape);
      case 'anchor':
        return anchorSource(node.anchor, node.unixLines);
      case 'sequence': {
        const before = [...captured];
        const parts = node.items.map((item) => {
          const source = write(item, before);
          before.push(...certainGroups(item));
          return source;
        });
        return parts.join('');
      }
      case 'choice':
        return `(?:${node.items.map((item) => write(item, captured)).join('|')})`;
      case 'group':
        captures += 1;
        if (!divergent.includes(node.number)) places[node.number] = captures;
        return `(${write(node.body, captured)})`;
      case 'atomic': {
        // A lookahead is never entered again, so matching what it captured is atomic.
        const place = ++captures;
        return `(?=(${write(node.body, captured)}))\\${place}`;
      }
      case 'look':
        if (node.sign.startsWith('<') && nodesIn(node).some(dependsOnDirection)) {
          throw unsupported('A back reference or a possessive match within a lookbehind');
        }
        return `(?${node.sign}${write(node.body, captured)})`;
      case 'repeat': {
        if (node.min < node.max && mayPreferEmpty(node.body)) {
          throw unsupported('Repeating a part of a pattern that first tries to match nothing');
        }
        const count = `{${node.min},${node.max === Infinity ? '' : node.max}}`;
        return `(?:${write(node.body, captured)})${count}${node.lazy ? '?' : ''}`;
      }
      case 'reference':
        // To a group without a capture, it fails in Java but matches in JavaScript.
        if (!captured.includes(node.number) || places[node.number] === undefined) {
          throw unsupported('A back reference to a group that may not have matched');
        }
        return `\\${places[node.number]}`;
    }
  }

  return { regExp: new RegExp(write(root, []), 'gu'), places };
}

const dependsOnDirection = ({ kind }: Node) => kind === 'atomic' || kind === 'reference';
