// Prints how long a run of jest took, and its slowest files, from the file that `--json --outputFile` wrote.
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { root } from '../run.mjs';

const SHOWN_COUNT = 10;

const { startTime = 0, testResults = [] } = JSON.parse(readFileSync(process.argv[2], 'utf8') || '{}');
const secondsOf = ({ startTime, endTime }) => Math.round((endTime - startTime) / 1000);

if (testResults.length > 0) {
  const seconds = secondsOf({ startTime, endTime: Math.max(...testResults.map(({ endTime }) => endTime)) });
  console.log(
    `== ${testResults.length} test files took ${Math.floor(seconds / 60)} min ${seconds % 60} s. The slowest:`,
  );
  for (const file of testResults.toSorted((a, b) => secondsOf(b) - secondsOf(a)).slice(0, SHOWN_COUNT))
    console.log(`${String(secondsOf(file)).padStart(5)} s  ${relative(root, file.name)}`);
}
