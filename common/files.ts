/** How the driver describes file input and output to tasks. Everything here is plain data. */

export type InputFormat = 'text' | 'wholeText' | 'binary' | 'object' | 'sequence';

/** The bytes `[start, end)` of one file. A partition is a list of these. */
export interface FileSplit {
  url: string;
  start: number;
  end: number;
  /** The file's size when it was listed. */
  fileSize: number;
}

export type OutputFormat = 'text' | 'object' | 'sequence';

export type Compression = 'none' | 'gzip' | 'bzip2';

/** One job's output folder, as its tasks see it. */
export interface OutputFolder {
  url: string;
  /** Tells this job's unpublished files from any other job's. */
  jobToken: string;
  /** They wait within the folder, and not beside it, where this user may have no right to write. */
  isStagedInside?: boolean;
}

/** Where and how an RDD is saved. */
export interface OutputTarget extends OutputFolder {
  format: OutputFormat;
  compression: Compression;
}

/** A file that a task attempt wrote, and that no reader sees until the job commits. */
export interface PendingFile {
  /** The path that it will have within the output folder. */
  name: string;
  size: number;
  /** What the file system needs to publish it: a staged file's name, or an S3 upload's id. */
  handle: string;
  /** For a DataFrame's file. */
  rows?: number;
  /** On S3, the ETag of each part of the upload. */
  parts?: string[];
  /** For a SequenceFile that has records: its key and value classes. All parts must agree. */
  recordType?: string;
}
