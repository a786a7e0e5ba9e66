import { FileHeader, IngestOptions, type FindDatasetRequest } from '@lull/contracts';
import { sha256 } from '@lull/contracts/ports';

/**
 * A hash of an upload's options, and of each file's content and settings. Names and order do not count.
 * @param readerVersion Counts too, so that what other readers made of the same files is never taken for this.
 */
export function datasetIdOf({ options, files }: FindDatasetRequest, readerVersion = ''): string {
  const fileHashes = files.map(
    (file) =>
      sha256(FileHeader.encode(FileHeader.create({ ...file.header, name: '' })).finish()) + file.sha256,
  );
  const optionsHash = sha256(IngestOptions.encode(IngestOptions.create(options)).finish());
  return sha256([readerVersion + optionsHash, ...fileHashes.sort()].join());
}
