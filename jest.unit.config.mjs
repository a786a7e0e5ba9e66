import all from './jest.config.mjs';

export default { ...all, roots: ['apps', 'libs'], testPathIgnorePatterns: ['\\.slow\\.test\\.ts$'] };
