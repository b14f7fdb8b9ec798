import type { StatementOf } from '../parser/statement.ts';
import type { Relation } from '../plan/relation.ts';
import { redacted } from './redaction.ts';
import { NO_RESULT, textResult } from './results.ts';
import { type RuntimeConfig, sessionSettings } from './runtime-conf.ts';

export function applySetting(
  conf: RuntimeConfig,
  statement: StatementOf<'set' | 'reset' | 'showSettings'>,
): Relation {
  const { key } = statement;
  if (statement.kind === 'reset') {
    if (key === undefined) conf.reset();
    else conf.unset(key);
    return NO_RESULT;
  }
  if (statement.kind === 'set') conf.set(statement.key, statement.value);
  const row = (name: string) => [name, redacted(name, conf.get(name) ?? '<undefined>')];
  if (statement.kind === 'showSettings' && statement.isVerbose) {
    const rows = sessionSettings.map((each) => [...row(each.key), each.description]);
    return textResult(['key', 'value', 'meaning'], rows.sort());
  }
  const keys = key === undefined ? Object.keys(conf.getAll()).sort() : [key];
  return textResult(['key', 'value'], keys.map(row));
}
