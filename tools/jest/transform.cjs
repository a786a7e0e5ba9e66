// Translates a module with swc, and then turns its exports into plain values. swc makes each one a getter, and adds
// another for every index.ts on the way, which V8 cannot inline into a hot loop.
const { createHash } = require('node:crypto');
const swc = require('@swc/jest').createTransformer({ jsc: { target: 'es2023' } });

/** V8 gives an object a fast layout once it has served as a prototype. */
const FLATTEN = `
module.exports = Object.defineProperty({ ...exports }, '__esModule', { value: true });
Object.create(module.exports).__esModule;`;

/** An export that may be assigned again must stay a getter. The linter rules out import circles, the other case. */
const canFlatten = (source, path) => path.endsWith('.ts') && !/^export (let|var) /m.test(source);

module.exports = {
  getCacheKey: (...args) =>
    createHash('sha1')
      .update(swc.getCacheKey(...args))
      .update(FLATTEN)
      .digest('hex'),
  process(source, path, options) {
    const result = swc.process(source, path, options);
    return canFlatten(source, path) ? { ...result, code: result.code + FLATTEN } : result;
  },
};
