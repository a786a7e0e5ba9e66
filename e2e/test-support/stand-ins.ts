// Stand-ins for the two base images, made of this machine's own programs, so that no image is pulled.
import { ensureProgram } from '@lull/testing';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { run, start } from './commands';

export const IMAGE_PATH = 'PATH=/usr/local/bin:/usr/bin:/bin';

export const copyInto = (root: string, from: string, to = from) =>
  cpSync(realpathSync(from), join(root, to), { recursive: true });

/** Copies programs, by their paths in the image, with the libraries that they load. */
async function writeRoot(root: string, programs: Record<string, string>) {
  for (const [to, from] of Object.entries(programs)) {
    copyInto(root, from, to);
    const { stdout } = await start(['ldd', from]).done;
    for (const library of stdout.match(/\/\S+/g) ?? []) copyInto(root, library);
  }
  for (const name of ['usr/local/bin', 'tmp', 'root', 'etc'])
    mkdirSync(join(root, name), { recursive: true });
  writeFileSync(
    join(root, 'etc/passwd'),
    'root:x:0:0::/root:/bin/sh\nnode:x:1000:1000::/home/node:/bin/sh\n',
  );
}

/** Node, npm, and the few commands that the Dockerfile, the compose file and the manifests call. */
export async function writeNodeRoot(root: string) {
  const commands = ['env', 'chmod', 'ln', 'install', 'bash', 'grep', 'sleep'];
  await writeRoot(root, {
    ...Object.fromEntries(commands.map((name) => [`/usr/bin/${name}`, ensureProgram(name)])),
    '/bin/sh': '/bin/sh',
    '/usr/bin/node': process.execPath,
  });
  // The native part of ts-proto's formatter needs these too.
  const libraries = dirname(/\/\S+\/libc\.so/.exec(await run(['ldd', '/bin/sh']))[0]);
  for (const name of ['librt.so.1', 'libdl.so.2', 'libpthread.so.0']) copyInto(root, join(libraries, name));
  copyInto(
    root,
    join(dirname(realpathSync(process.execPath)), '../lib/node_modules/npm'),
    '/usr/lib/node_modules/npm',
  );
  symlinkSync('../lib/node_modules/npm/bin/npm-cli.js', join(root, 'usr/bin/npm'));
}

/** The key of Lull's NATS configuration that this machine's server lacks, if any. Debian 12 has version 2.9. */
export const unknownNatsKey = () =>
  /v2\.9\./.test(execFileSync(ensureProgram('nats-server'), ['--version'], { encoding: 'utf8' }))
    ? 'sync_interval'
    : undefined;

/** nats-server and busybox. Its entry point, `/start`, takes the server's flags as the real image's does. */
export async function writeNatsRoot(root: string) {
  await writeRoot(root, {
    '/usr/bin/nats-server': ensureProgram('nats-server'),
    '/bin/busybox': ensureProgram('busybox', 'busybox-static'),
  });
  for (const name of ['sh', 'wget', 'grep']) symlinkSync('busybox', join(root, 'bin', name));
  const key = unknownNatsKey();
  const script = key
    ? `grep -v ${key} "\${1#--config=}" > /dev/shm/nats.conf && shift && exec nats-server --config=/dev/shm/nats.conf "$@"`
    : 'exec nats-server "$@"';
  writeFileSync(join(root, 'start'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}
