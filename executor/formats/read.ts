import { PermanentError } from '../../common/errors.ts';
import type { FileSplit, InputFormat } from '../../common/files.ts';
import type { Batches } from '../../common/records/batches.ts';
import type { ClassTable } from '../../common/records/classes.ts';
import { storageSettings } from '../../common/settings/storage.ts';
import { readLocal } from '../../common/storage/local.ts';
import type { Storage } from '../../common/storage/storage.ts';
import { readText } from './text.ts';

export function* readSplits(
  storage: Storage,
  format: InputFormat,
  splits: FileSplit[],
  _classes: ClassTable,
): Batches {
  if (format !== 'text') throw new PermanentError(`Cannot read the format ${format}.`);
  for (const split of splits) {
    const reading = readText(split, storageSettings.maxRecordBytes.read(storage.settings));
    for (let step = reading.next(); !step.done;) {
      if (Array.isArray(step.value)) {
        yield step.value;
        step = reading.next();
      } else {
        const [chunk] = readLocal({ ...split, start: step.value.position, end: split.fileSize });
        step = reading.next(chunk);
      }
    }
  }
}
