/** What one task reads of a table. */
export type ScanTask = { format: string };

/** A question about a source, such as its schema, that only a task can answer. */
export type Inspection = { format: string };
