// Jest's Node environment, with an ordinary global object. Jest's own is a proxy, through which every mention of
// Math or Map goes: that makes the solvers' tests a third slower.
const { setFlagsFromString } = require('node:v8');
const vm = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

// As `tuneRuntime` does for Lull's own programs. Each test file compiles the linear solver anew.
setFlagsFromString('--wasm-tiering-budget=100000000');

module.exports = class extends TestEnvironment {
  constructor(config, context) {
    // The base class has no option for this.
    const { createContext } = vm;
    vm.createContext = () => createContext(vm.constants.DONT_CONTEXTIFY);
    try {
      super(config, context);
    } finally {
      vm.createContext = createContext;
    }
  }
};
