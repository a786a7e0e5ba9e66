// Jest runs this before each test file, so that V8 compiles the solvers as it does in Lull's own programs.
import { tuneRuntime } from '@lull/foundation';

tuneRuntime();
