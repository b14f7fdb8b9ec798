import type { RawSettings } from '../../settings/setting.ts';
import { sqlSettings } from '../../settings/sql.ts';

/** Gives the same text for names that the session takes to be the same. */
export type NameKey = (name: string) => string;

export function nameKeyOf(settings: RawSettings): NameKey {
  return sqlSettings.caseSensitive.read(settings) ? (name) => name : (name) => name.toLowerCase();
}
