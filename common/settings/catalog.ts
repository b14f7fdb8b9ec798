import { oneOf, setting, text } from './setting.ts';

export const catalogSettings = {
  warehouse: setting(
    'spark.sql.warehouse.dir',
    text,
    'spark-warehouse',
    'The folder or S3 prefix that holds the catalog and its managed tables. It is fixed once the application runs.',
  ),
  storeAssignment: setting(
    'spark.sql.storeAssignmentPolicy',
    oneOf('ANSI', 'LEGACY'),
    'ANSI',
    'How `INSERT` converts values. ANSI refuses doubtful conversions and fails on overflow. LEGACY casts as a query does.',
  ),
};
