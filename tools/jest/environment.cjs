// Jest's Node environment, made quicker. The files that one worker runs take turns in one sandbox, so that
// runtime.cjs can keep the libraries loaded, and V8 need not compile the solvers again for each file.
const { AsyncLocalStorage } = require('node:async_hooks');
const { readFileSync } = require('node:fs');
const vm = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

/** A file that replaces modules gets a sandbox, and so libraries, of its own. */
const REPLACES_MODULES = /\bjest\s*\.(mock|doMock|isolateModules|resetModules)/;

// Jest starts a storage for each file and never ends it, and every promise pays for every storage that was started.
const storages = new Set();
const { run } = AsyncLocalStorage.prototype;
AsyncLocalStorage.prototype.run = function (...args) {
  storages.add(this);
  return run.apply(this, args);
};

class Sandbox extends TestEnvironment {
  constructor(config, context) {
    // An ordinary global object, for which the base class has no option. Its own is a proxy, through which every
    // mention of Math or Map would go.
    const { createContext } = vm;
    vm.createContext = () => createContext(vm.constants.DONT_CONTEXTIFY);
    try {
      super(config, context);
    } finally {
      vm.createContext = createContext;
    }
  }

  async teardown() {
    storages.forEach((storage) => storage.disable());
    storages.clear();
    await this.clear();
  }

  clear() {
    return super.teardown();
  }
}

class SharedSandbox extends Sandbox {
  isShared = true;
  #env = { ...this.global.process.env };
  #exit = this.global.process.exit;

  /** Undoes what a file, or jest on its behalf, has done to the globals. */
  clear() {
    const { global } = this;
    this.fakeTimersModern.useRealTimers();
    for (const name of Object.keys(global.process.env)) Reflect.deleteProperty(global.process.env, name);
    Object.assign(global.process.env, this.#env);
    global.process.exit = this.#exit;
    // Jest keeps a file's tests and handlers under symbols such as EVENT_HANDLERS.
    for (const symbol of Object.getOwnPropertySymbols(global))
      if (/^[A-Z_]+$/.test(symbol.description)) Reflect.deleteProperty(global, symbol);
  }
}

let shared;

module.exports = function Environment(config, context) {
  // Watching needs the changed source, and coverage is counted for each file.
  const { watch, watchAll, collectCoverage } = config.globalConfig;
  if (watch || watchAll || collectCoverage || REPLACES_MODULES.test(readFileSync(context.testPath, 'utf8')))
    return new Sandbox(config, context);
  return (shared ??= new SharedSandbox(config, context));
};
