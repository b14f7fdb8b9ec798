import { flag, oneOf, setting } from './setting.ts';

export const functionSettings = {
  mapKeyDedupPolicy: setting(
    'spark.sql.mapKeyDedupPolicy',
    oneOf('EXCEPTION', 'LAST_WIN'),
    'EXCEPTION',
    'Whether a key that is given twice to a function that builds a map is an error, or takes its last value.',
  ),
  sizeOfNull: setting(
    'spark.sql.legacy.sizeOfNull',
    flag,
    'true',
    'Whether `size(NULL)` is -1 outside ANSI mode. Otherwise it is null.',
  ),
};
