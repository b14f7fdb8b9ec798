/** Which rows a streaming query gives in each batch. */
export const OutputMode = {
  /** Those that are new, and will not change again. */
  Append: 'append',
  /** Those that are new, or have changed. */
  Update: 'update',
  /** All rows of an aggregation. */
  Complete: 'complete',
} as const;

export type OutputMode = (typeof OutputMode)[keyof typeof OutputMode];

/** The clock by which a group of `mapGroupsWithState` may time out. */
export const GroupStateTimeout = {
  NoTimeout: 'NoTimeout',
  /** The driver's clock, as each batch starts. */
  ProcessingTimeTimeout: 'ProcessingTimeTimeout',
  /** The watermark. */
  EventTimeTimeout: 'EventTimeTimeout',
} as const;

export type GroupStateTimeout = (typeof GroupStateTimeout)[keyof typeof GroupStateTimeout];
