import type { Failure, Progress } from '@lull/contracts';
import type { Tasks } from './tasks';

/** To a worker thread. */
export type Order = { id: number; task: keyof Tasks; args: unknown[] } | 'stop' | 'abort';

/** From one. */
export type Reply = { id: number; result?: unknown; failure?: Failure } | { progress: Progress };
