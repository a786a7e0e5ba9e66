import { fork, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import type { Socket } from 'node:net';
import { join } from 'node:path';

const MAX_IDLE_HOSTS = 3;
const MAX_IDLE_BYTES = 400 * 2 ** 20;

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** A process that runs one `lull` command after another; see lull-host.mjs. It ends with this process. */
class Host {
  isReusable = true;
  private readonly child: ChildProcess;
  private readonly endMark = randomUUID();
  private readonly output = { stdout: '', stderr: '' };
  private status?: number;
  private finish?: (outcome: Outcome) => void;

  constructor(
    script: string,
    readonly env: NodeJS.ProcessEnv,
  ) {
    this.child = fork(join(__dirname, 'lull-host.mjs'), [script, this.endMark], {
      env,
      execArgv: [],
      silent: true,
    });
    for (const name of ['stdout', 'stderr'] as const)
      this.child[name]?.setEncoding('utf8').on('data', (text) => {
        this.output[name] += text;
        this.finishIfWhole();
      });
    this.child.on('message', ({ status, memoryBytes }: { status: number; memoryBytes: number }) => {
      this.status = status;
      this.isReusable = memoryBytes < MAX_IDLE_BYTES;
      this.finishIfWhole();
    });
    // A command may end the process itself.
    this.child.on('close', (status) => {
      this.isReusable = false;
      this.finish?.({ status, ...this.output });
    });
  }

  async run(args: string[], cwd: string) {
    Object.assign(this.output, { stdout: '', stderr: '' });
    this.status = undefined;
    this.keepAwake('ref');
    // If the process has ended, its status says more than this error would.
    this.child.send({ args, cwd }, () => undefined);
    const outcome = await new Promise<Outcome>((resolve) => (this.finish = resolve));
    this.keepAwake('unref');
    return outcome;
  }

  stop() {
    this.child.kill('SIGKILL');
  }

  private keepAwake(method: 'ref' | 'unref') {
    const { stdio, channel } = this.child;
    for (const part of [this.child, channel, ...(stdio as unknown as Socket[])]) part?.[method]();
  }

  private finishIfWhole() {
    if (this.status === undefined) return;
    const [stdout, stderr] = [this.output.stdout, this.output.stderr].map((text) => text.split(this.endMark));
    if (stdout.length > 1 && stderr.length > 1)
      this.finish?.({ status: this.status, stdout: stdout[0], stderr: stderr[0] });
  }
}

/** The most recently used first. They lie on the global object, to serve the next test file too. */
const idle = ((globalThis as { idleLullHosts?: Host[] }).idleLullHosts ??= []);

const textOf = (env: NodeJS.ProcessEnv) => JSON.stringify(env, Object.keys(env).sort());

/** Runs a command in an idle host that was started with the same variables, or else in a new one. */
export async function runInHost(script: string, args: string[], cwd: string, env: NodeJS.ProcessEnv) {
  const index = idle.findIndex((host) => host.isReusable && textOf(host.env) === textOf(env));
  const host = index < 0 ? new Host(script, env) : idle.splice(index, 1)[0];
  const outcome = await host.run(args, cwd);
  if (host.isReusable) idle.unshift(host);
  else host.stop();
  idle.splice(MAX_IDLE_HOSTS).forEach((oldest) => oldest.stop());
  return outcome;
}
