// Checks the types of one project's source. A tsconfig.json in each project would do that too, but the linter
// would then check the libraries anew for each one, and take several times as long.
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { root } from './run.mjs';

const folder = join(root, process.argv[2]);
const isOwn = (file) => join(file).startsWith(join(folder, '/'));

function faultsUnder(configFile) {
  const { config } = ts.readConfigFile(configFile, ts.sys.readFile);
  const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, dirname(configFile));
  const own = fileNames.filter(isOwn);
  if (own.length === 0) throw new Error(`${configFile} has no source in ${folder}.`);
  const program = ts.createProgram(own, options);
  const sources = program.getSourceFiles().filter(({ fileName }) => isOwn(fileName));
  return [...errors, ...sources.flatMap((source) => ts.getPreEmitDiagnostics(program, source))];
}

const configFiles = [join(root, 'tsconfig.json'), join(folder, 'src/browser/tsconfig.json')];
const faults = configFiles.filter((file) => ts.sys.fileExists(file)).flatMap(faultsUnder);
process.stderr.write(ts.formatDiagnostics(faults, ts.createCompilerHost({})));
process.exitCode = faults.length > 0 ? 1 : 0;
