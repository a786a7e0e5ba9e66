import { sha256 } from '@lull/contracts/ports';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/**
 * Changes with any of the code that reads weather, so that nobody need remember to raise a number. The parser's
 * script names each of its chunks by a hash of their content, and package.json names the libraries.
 */
export const readerVersionOf = (parserScript: string): string =>
  sha256(
    Buffer.concat(
      [parserScript, join(dirname(parserScript), '../package.json')].map((path) => readFileSync(path)),
    ),
  );
