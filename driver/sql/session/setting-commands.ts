import { log } from '../../../common/log.ts';
import { sqlSettings } from '../../../common/settings/sql.ts';
import { unsupported } from '../../../common/sql/errors.ts';
import type { StatementOf } from '../parser/statement.ts';
import type { Relation } from '../plan/relation.ts';
import { redacted } from '../../../common/redaction.ts';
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

const REFERENCE = /\$\{(?:(\w+):)?([^\s}]+)\}/g;
const SETTING_PREFIXES = ['spark', 'sparkconf', 'hivevar', 'hiveconf'];

/** Replaces each `${key}` with the setting's value, or as Spark does with nothing. */
export function withSettings(text: string, conf: RuntimeConfig): string {
  if (!text.includes('${') || !sqlSettings.substitutes.read(conf.getAll())) return text;
  return text.replace(REFERENCE, (whole, prefix: string | undefined, key: string) => {
    if (prefix === 'env' || prefix === 'system') throw unsupported(`${whole}, unlike a parameter,`);
    if (prefix !== undefined && !SETTING_PREFIXES.includes(prefix)) return whole;
    const value = conf.get(key) ?? conf.get(`${prefix ?? 'hivevar'}:${key}`);
    if (value === undefined) log.warn(`${whole} names no setting, and is replaced with nothing.`);
    return redacted(key, value ?? '');
  });
}
