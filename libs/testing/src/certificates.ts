import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { scratchFolder } from './lull-process';
import { ensureProgram } from './programs';

/** A new authority, and a certificate from it for some names. Gives the paths of the PEM files. */
export function makeCertificates(names = 'DNS:lull.test,IP:127.0.0.1') {
  const cwd = scratchFolder();
  const make = (name: string, ...more: string[]) => {
    const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${name}`;
    const args = [...request.split(' '), '-keyout', `${name}.key`, '-out', `${name}.pem`, ...more];
    execFileSync(ensureProgram('openssl'), args, { cwd, stdio: 'pipe' });
  };
  make('ca');
  const extensions = ['basicConstraints=CA:FALSE', `subjectAltName=${names}`];
  make('own', '-CA', 'ca.pem', '-CAkey', 'ca.key', ...extensions.flatMap((one) => ['-addext', one]));
  return { ca: join(cwd, 'ca.pem'), cert: join(cwd, 'own.pem'), key: join(cwd, 'own.key') };
}
