// Jest's module loader, changed to load Lull's source and all dependencies once for each shared sandbox.
// Tests and their helpers are still loaded anew for each file, because they register hooks and hold state.
const { default: Runtime } = require('jest-runtime');
const { isBuiltin } = require('node:module');
const { dirname, join, relative } = require('node:path');

const TEST_CODE = /test-support|(^libs|^@lull)[/\\]testing|^e2e|\.test$/;

/** Holds the kept modules. No file's end tears it down. */
let keeper;

module.exports = class extends Runtime {
  #keeper;
  #rootDir;

  constructor(config, environment, ...rest) {
    super(config, environment, ...rest);
    this.#rootDir = config.rootDir;
    if (environment.isShared) this.#keeper = keeper ??= new Runtime(config, environment, ...rest);
  }

  requireModule(from, name, ...rest) {
    return this.#keeper && name && this.#isKept(from, name)
      ? this.#keeper.requireModule(from, name, ...rest)
      : super.requireModule(from, name, ...rest);
  }

  #isKept(from, name) {
    if (isBuiltin(name)) return false;
    return !TEST_CODE.test(name.startsWith('.') ? relative(this.#rootDir, join(dirname(from), name)) : name);
  }

  /** So that a stack names the right lines of the kept modules too. */
  getSourceMaps() {
    const maps = [super.getSourceMaps(), this.#keeper?.getSourceMaps() ?? new Map()];
    return {
      get: (path) => maps[0].get(path) ?? maps[1].get(path),
      [Symbol.iterator]: () => maps.flatMap((map) => [...map]).values(),
    };
  }
};
