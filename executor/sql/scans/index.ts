import type { Inspection, ScanTask } from '../../../common/sql/scans.ts';
import type { SqlType } from '../../../common/sql/types.ts';
import { inspectDatabase, scanDatabase } from '../jdbc/index.ts';
import type { Kernel } from '../kernel.ts';
import { inspectFiles, scanFiles } from './files.ts';

/** SQL for a query of the columns `c0`, `c1`…, or of one dummy if there are no `types`. */
export async function openScan(kernel: Kernel, scan: ScanTask, types: SqlType[]): Promise<string> {
  switch (scan.kind) {
    case 'files':
      return scanFiles(kernel, scan, types);
    case 'jdbc':
      return scanDatabase(kernel, scan, types);
    case 'kafka':
      return kernel.load(types, (await import('../../kafka/read.ts')).readRanges(scan));
  }
}

export function inspect(kernel: Kernel, inspection: Inspection): Promise<unknown> {
  switch (inspection.kind) {
    case 'files':
      return inspectFiles(kernel, inspection);
    case 'jdbc':
      return inspectDatabase(kernel, inspection);
  }
}
