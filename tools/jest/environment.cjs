// Jest's Node environment, made quicker.
const { setFlagsFromString } = require('node:v8');
const vm = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

// As `tuneRuntime` does for Lull's own programs. Each test file compiles the linear solver anew.
setFlagsFromString('--wasm-tiering-budget=100000000');

// Jest compiles every module anew for each test file. V8 can skip most of that, given its work from the first time.
const { compileFunction } = vm;
const compiledByFile = new Map();
vm.compileFunction = (source, parameters, options) => {
  const known = compiledByFile.get(options?.filename);
  if (known?.source === source)
    return compileFunction(source, parameters, { ...options, cachedData: known.cachedData });
  const compiled = compileFunction(source, parameters, { ...options, produceCachedData: true });
  compiledByFile.set(options?.filename, { source, cachedData: compiled.cachedData });
  return compiled;
};

module.exports = class extends TestEnvironment {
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
};
