import { integer, setting, type SettingType } from './setting.ts';

const interval: SettingType<number> = {
  name: 'integer',
  expected: 'a whole number, 1 or more, or -1 for never',
  parse: (value) => (value === '-1' ? Infinity : integer(1).parse(value)),
};

/** The settings of `kindling/graph`. */
export const graphSettings = {
  checkpointInterval: setting(
    'spark.graphx.pregel.checkpointInterval',
    interval,
    '25',
    'After how many iterations Pregel and the graph algorithms cut their lineage. With -1 they never do.',
  ),
};
