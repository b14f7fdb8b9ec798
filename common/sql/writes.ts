/** Where and how a task writes its rows. */
export type WriteTask = { format: string };
