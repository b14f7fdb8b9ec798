import { describeCall } from './call.ts';
import type { Lineage } from './lineage.ts';

/** Beyond this, a deep lineage would be mostly blanks. */
const MAX_INDENT = 40;

/** One line for each RDD, newest first. Each shuffle starts an indented stage. */
export function debugString(root: Lineage): string {
  const lines: string[] = [];
  const shown = new Set<Lineage>();
  const stack = [{ lineage: root, depth: 0, startsStage: true }];
  for (let entry; (entry = stack.pop());) {
    const { lineage, depth, startsStage } = entry;
    const indent = '   '.repeat(Math.min(depth, MAX_INDENT));
    const opening = `${depth > 0 ? `${indent.slice(2)}+-` : ''}(${lineage.partitions})`;
    const margin = startsStage ? opening : `${indent} | `;
    lines.push(`${margin} ${describe(lineage)}${shown.has(lineage) ? ' (see above)' : ''}`);
    if (shown.has(lineage)) continue;
    shown.add(lineage);
    const isShuffle = lineage.definition.exchange !== undefined;
    for (const parent of lineage.parents.toReversed()) {
      stack.push({ lineage: parent, depth: depth + Number(isShuffle), startsStage: isShuffle });
    }
  }
  return lines.join('\n');
}

export function describe(lineage: Lineage): string {
  const { id, name, call, definition, level, checkpoint, engine } = lineage;
  return [
    name,
    `${definition.exchange ? 'ShuffledRDD' : 'RDD'}[${id}]`,
    describeCall(call),
    lineage.isPersisted && `[${level}, ${engine.blocks.cachedPartitions(id)} cached]`,
    checkpoint?.once.isDone && '[Checkpointed]',
  ]
    .filter(Boolean)
    .join(' ');
}
