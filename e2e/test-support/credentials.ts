import { scratchFolder } from '@lull/testing';
import { nkeys } from '@nats-io/transport-node';
import { join } from 'node:path';

function natsJwt(issuer, subject, nats: object) {
  const claims = {
    iat: 1,
    iss: issuer.getPublicKey(),
    sub: subject.getPublicKey(),
    nats: { ...nats, version: 2 },
  };
  const signed = [{ typ: 'JWT', alg: 'ed25519-nkey' }, claims]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString('base64url')}`;
}

/** A NATS operator with one account: the server's configuration, and the credentials file of a user who may do `permissions`. */
export function makeNatsOperator(permissions: object) {
  const [operator, system, account, user] = [
    nkeys.createOperator(),
    nkeys.createAccount(),
    nkeys.createAccount(),
    nkeys.createUser(),
  ];
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const limits = { ...unlimited, conn: -1, disk_storage: -1, streams: -1, consumer: -1 };
  const config = `
    operator: "${natsJwt(operator, operator, { type: 'operator' })}"
    system_account: ${system.getPublicKey()}
    resolver: MEMORY
    resolver_preload {
      ${system.getPublicKey()}: "${natsJwt(operator, system, { type: 'account' })}"
      ${account.getPublicKey()}: "${natsJwt(operator, account, { type: 'account', limits })}"
    }`;
  const block = (title: string, body: string) =>
    `-----BEGIN ${title}-----\n${body}\n------END ${title}------\n\n`;
  const creds =
    block('NATS USER JWT', natsJwt(account, user, { type: 'user', ...unlimited, ...permissions })) +
    block('USER NKEY SEED', Buffer.from(user.getSeed()).toString());
  return { config, credsFile: join(scratchFolder({ 'user.creds': creds }), 'user.creds') };
}
