// Makes libs/contracts a package: its code and types in dist/, and a copy of the protos.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { makeContractsCompatible } from './compatible-contracts.mjs';
import { root, run } from './run.mjs';

const inPackage = (name) => join(root, 'libs/contracts', name);

for (const folder of ['dist', 'proto']) rmSync(inPackage(folder), { recursive: true, force: true });
run('tsc', ['-p', 'libs/contracts/tsconfig.package.json']);
makeContractsCompatible(inPackage('dist/generated'));
cpSync(join(root, 'proto'), inPackage('proto'), { recursive: true });
