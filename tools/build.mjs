// The whole build, without nx and its cache.
await import('./generate.mjs');
await import('./bundle.mjs');
