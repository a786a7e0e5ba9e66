// Loaded with --require, this makes a program take its time from the file that TEST_CLOCK_FILE names.
const { readFileSync } = require('node:fs');
const { env } = require('node:process');

Date.now = () => Date.parse(readFileSync(env.TEST_CLOCK_FILE, 'utf8'));
