import type { FileSystem } from '../../../../common/storage/file-system.ts';
import type { ManifestWriter } from './manifest-writer.ts';

/** The folder that a file sink writes. */
export interface Output {
  url: string;
  fileSystem: FileSystem;
  manifest: ManifestWriter;
}
