import type { FileSplit } from '../../../common/files.ts';
import type { Storage } from '../../../common/storage/storage.ts';
import type { OrcSource } from '../../formats/orc/file.ts';
import { readOrc, summarizeOrc } from '../../formats/orc/read.ts';
import { type FileReader, loadRows } from './reader.ts';
import { forEachFile } from './tolerance.ts';

export const orcReader: FileReader = {
  read(read) {
    const { kernel, schema, columns, filters } = read;
    return loadRows(read, (file) => {
      const { start, end } = file;
      const wanted = { start, end, schema, columns, filters, env: kernel.env };
      return readOrc(sourceOf(kernel.storage, file), wanted);
    });
  },

  inspect: (request) =>
    forEachFile(request, (file) => summarizeOrc(sourceOf(request.kernel.storage, file))),
};

function sourceOf(storage: Storage, file: FileSplit): OrcSource {
  return {
    url: file.url,
    size: file.fileSize,
    async read(start, end) {
      const fileSystem = await storage.fileSystem(file.url);
      const chunks: Buffer[] = [];
      if (start < end) {
        for await (const chunk of fileSystem.read({ ...file, start, end })) chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    },
  };
}
