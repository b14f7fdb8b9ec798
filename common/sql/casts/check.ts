import { AnalysisException } from '../errors.ts';
import type { CastMode } from '../functions/definition.ts';
import { isNumeric, type SqlType, typeSql } from '../types.ts';
import { canCast } from './rules.ts';

/** Throws Spark's error for a cast that does not exist. */
export function checkCast(from: SqlType, to: SqlType, mode: CastMode): void {
  if (canCast(from, to, mode)) return;
  const [subclass, advice] = adviceFor(from, to, mode);
  const message = `${typeSql(from)} cannot be cast to ${typeSql(to)}.${advice}`;
  throw new AnalysisException(`DATATYPE_MISMATCH.${subclass}`, message);
}

function adviceFor(from: SqlType, to: SqlType, mode: CastMode): [string, string] {
  if (mode !== 'legacy' && isNumeric(from) && to.kind === 'date') {
    return ['CAST_WITH_FUNC_SUGGESTION', ' Use date_from_unix_date.'];
  }
  if (from.kind === 'date' && isNumeric(to))
    return ['CAST_WITH_FUNC_SUGGESTION', ' Use unix_date.'];
  if (mode === 'ansi' && canCast(from, to, 'legacy')) {
    return ['CAST_WITH_CONF_SUGGESTION', ' It can be if spark.sql.ansi.enabled is false.'];
  }
  return ['CAST_WITHOUT_SUGGESTION', ''];
}
